import { lookUp } from "../definitions/look-up.js";
import { pathIn } from "../definitions/table-fields.js";
import { named } from "../expressions/build.js";
import type { Site } from "../expressions/context.js";
import { nameAt } from "../expressions/expect.js";
import { PRELUDE_LINES, preludeFunction } from "../expressions/prelude.js";
import { TWO_COLDER } from "../expressions/temperature.js";
import { BROKEN, type Call, type Value } from "../expressions/value.js";
import type { ItemOf } from "../program/item.js";
import type { Name } from "../source.js";
import type { Syntax } from "../syntax/tree.js";
import { chemicalReadouts } from "./chemical-readouts.js";
import { mathematicalFunctions, type BuiltIn } from "./functions.js";
import { textualConditions } from "./given.js";
import { spatialReadouts } from "./spatial-readouts.js";

const NOT_FUNCTIONS = new Map([
  ["log", "write ln for the natural logarithm, or log10"],
  ["pow", "write a^b"],
  ["sum", "a sum is written sum(i in 1..12, [G{i}])"],
  [
    "table",
    'a table is read by a statement of its own: forcing Temp = table("temp.csv"), or function f(a, b) = table("grid.csv")',
  ],
]);

let builtIns: ReadonlyMap<string, BuiltIn> | undefined;

export function builtInFunctions(): ReadonlyMap<string, BuiltIn> {
  return (builtIns ??= new Map([
    ...mathematicalFunctions(),
    ...chemicalReadouts(),
    ...spatialReadouts(),
    ...textualConditions(),
  ]));
}

function wrongCount(site: Site, name: string, usage: string, args: readonly Syntax[]): Value {
  const commaInNumber = args.some(
    (arg, index) =>
      arg.kind === "number" &&
      args[index - 1]?.kind === "number" &&
      args[index - 1].at.end + 1 === arg.at.start,
  );
  const message = `${name} is called as ${usage}, not with ${args.length} argument${args.length === 1 ? "" : "s"}`;
  const help = commaInNumber ? "a number takes a decimal point, not a comma" : undefined;
  return site.context.fail(site.scope, "arguments", message, site.at, { help });
}

/** `monod_O2` for `monod([O2], K)`. */
function nameOfCall({ context, scope }: Site, name: string, [first]: readonly Syntax[]): string {
  const subject =
    first?.kind === "species" || first?.kind === "name" ? nameAt(context, first, scope) : undefined;
  return subject ? `${name}_${subject.text.replace(/[+-].*|[()]/g, "")}` : name;
}

function inline(site: Site, item: ItemOf<"function">, inPrelude: boolean, args: readonly Syntax[]) {
  const { context, scope, at } = site;
  const { name, formals, value: body } = item.head;
  const usage = `${name.text}(${formals.map(({ text }) => text).join(", ")})`;
  const values = args.map((arg) => context.lower(arg, scope));
  if (args.length !== formals.length) return wrongCount(site, name.text, usage, args);
  if (values.includes(BROKEN)) return BROKEN;
  if (pathIn(body)) return lookUp(site, item, args, values);
  if (inPrelude && name.text === "arrhenius" && values.some(({ heat }) => heat === "difference")) {
    const message = "arrhenius takes temperatures, not a difference of them";
    return context.fail(scope, "temperature", message, at, { help: TWO_COLDER });
  }
  const cycle = [name.text];
  for (let outer = scope.call; outer && !inPrelude; outer = outer.caller) {
    cycle.unshift(outer.name);
    if (outer.name !== name.text) continue;
    context.report.error("cycle", `${name.text} calls itself: ${cycle.join(" -> ")}`, at);
    return BROKEN;
  }
  context.called.add(item);
  const inner: Call = {
    name: inPrelude
      ? (PRELUDE_LINES.get(name.text)?.slice("function ".length) ?? usage)
      : name.text,
    args: new Map(formals.map(({ text }, index) => [text, values[index]])),
    inPrelude,
    unused: scope.call?.unused,
    caller: scope.call,
    at,
  };
  const value = context.lower(body, { bindings: item.bindings, call: inner, place: scope.place });
  if (value === BROKEN) return BROKEN;
  return { ...value, expr: named(nameOfCall(site, name.text, args), value.expr, at) };
}

export function call(site: Site, name: Name, args: readonly Syntax[]): Value {
  const { context, scope } = site;
  const { functions, definitions, poisoned } = context.names;
  const own = scope.call?.inPrelude ? undefined : functions.get(name.text);
  if (!own && !scope.call?.inPrelude && poisoned.has(name.text)) return BROKEN;
  const item = own ?? preludeFunction(name.text);
  if (item) return inline(site, item, !own, args);
  const builtIns = builtInFunctions();
  const builtIn = builtIns.get(name.text);
  if (builtIn) {
    const [least, most] = builtIn.arity;
    const fits = args.length >= least && args.length <= most;
    return fits ? builtIn.lower(site, args) : wrongCount(site, name.text, builtIn.usage, args);
  }
  const help =
    NOT_FUNCTIONS.get(name.text) ??
    (definitions.has(name.text)
      ? `${name.text} is a value; to multiply, write ${name.text} * (...)`
      : undefined);
  const known = help ? [] : [...functions.keys(), ...PRELUDE_LINES.keys(), ...builtIns.keys()];
  context.unknown("function", name, known, help);
  return BROKEN;
}
