import { stronglyConnected } from "../../math/components.js";
import { Context, type ContextInput, type Coupling } from "../expressions/context.js";
import { ON } from "../expressions/dependence.js";
import { partsFirst } from "../expressions/walk.js";
import { hasValue } from "../program/fields.js";
import { isItem } from "../program/item.js";
import { Report } from "../report.js";

/**
 * An unknown's equation reads the unknown itself, so what it depends on must be known before the
 * equation is checked. A trial context finds that. Each coupling comes after those that it reads.
 */
export function findCouplings(input: ContextInput): Coupling[] {
  if (!input.items.some((item) => isItem(item, "unknown"))) return [];
  const trial = new Context(input, new Report());
  const items = trial.names.defined("unknown");
  const written = items.map((item) => [
    trial.lower(item.head.value, item).expr,
    ...item.fields.filter(hasValue).map((field) => trial.lower(field.value, field).expr),
  ]);
  const indices = new Map(items.map(({ head }, k) => [trial.unknowns.get(head.name.text), k]));
  const edges = written.map((roots) =>
    roots
      .flatMap((root) => partsFirst(root))
      .flatMap((part) => (part.kind === "unknown" ? (indices.get(part) ?? []) : [])),
  );
  const found: number[] = [];
  return stronglyConnected(edges).map((members) => {
    let bits: number = ON.unknown;
    for (const k of members) {
      for (const root of written[k]) bits |= trial.dependence.of(root);
      for (const other of edges[k]) bits |= found[other] ?? 0;
    }
    for (const k of members) found[k] = bits;
    return { names: members.map((k) => items[k].head.name.text), bits };
  });
}
