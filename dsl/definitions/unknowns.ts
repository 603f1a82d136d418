import type { Expr, ImplicitUnknown, Solved } from "../expression.js";
import { alike } from "../expressions/arithmetic.js";
import type { Context } from "../expressions/context.js";
import { MAY, ON } from "../expressions/dependence.js";
import { BROKEN, type Value } from "../expressions/value.js";
import type { Definition } from "../program/declarations.js";
import { valueField } from "../program/fields.js";
import { PLAIN } from "../units/dimension.js";

/** A system whose expressions are filled in after its unknowns have been read by name. */
export interface Draft {
  readonly unknowns: ImplicitUnknown[];
  readonly inputs: Expr[];
}

export function draftOf(context: Context, names: readonly string[]): Draft {
  return context.once(`system ${names[0]}`, () => ({ unknowns: [], inputs: [] }));
}

/** An unknown has the dimension of its start or its bounds. It is plain if they are all a bare 0. */
export function unknownValue(context: Context, item: Definition): Value {
  const { name, value } = item.head;
  const bounds = ["min", "max"].flatMap((key) => valueField(item, key) ?? []);
  const values = [
    context.lower(value, item),
    ...bounds.map((one) => context.lower(one.value, one)),
  ];
  const site = { context, scope: item, at: item.at };
  const kind = alike(site, `the start and bounds of ${name.text}`, values);
  if (kind === BROKEN) return BROKEN;
  const coupling = context.input.couplings?.find(({ names }) => names.includes(name.text));
  const { names, bits } = coupling ?? { names: [name.text], bits: ON.unknown };
  const system = draftOf(context, names);
  const expr: Solved = {
    kind: "unknown",
    system,
    part: names.indexOf(name.text),
    args: system.inputs,
  };
  context.dependence.mark(expr, bits & MAY.state);
  context.unknowns.set(name.text, expr);
  return { ...kind, dimension: kind.dimension ?? PLAIN, expr };
}
