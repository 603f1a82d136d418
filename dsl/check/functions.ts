import { lookUpOf } from "../definitions/look-up.js";
import { pathIn } from "../definitions/table-fields.js";
import { named, ZERO } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import type { Value } from "../expressions/value.js";
import type { ItemOf } from "../program/item.js";

/** Finds the faults of a function that nothing calls, as far as they show without arguments. */
export function checkFunction(context: Context, item: ItemOf<"function">): void {
  const { name, formals, value } = item.head;
  const args = new Map<string, Value>();
  for (const { text, at } of formals) {
    if (args.has(text))
      context.report.error("duplicate", `${name.text} has two arguments called ${text}`, at);
    args.set(text, { expr: named(text, ZERO, at) });
  }
  if (pathIn(value)) return void lookUpOf(context, item);
  for (const { at } of item.fields.slice(0, 1)) {
    context.report.error("field", 'only a function that is a table("file.csv") takes fields', at);
  }
  if (context.called.has(item)) return;
  const unused = { name: name.text, args, inPrelude: false, unused: true, at: name.at };
  const scope = { bindings: item.bindings, call: unused };
  context.report.without(["dimension", "domain"], () => context.lower(value, scope));
}
