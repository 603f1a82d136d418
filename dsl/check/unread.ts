import type { Context } from "../expressions/context.js";
import { nearestName } from "../nearest-name.js";
import { isGiven } from "../program/given.js";
import type { Span } from "../source.js";

/**
 * Where `given` finds nothing, a mistyped name switches a process off in silence. So this warns of a
 * parameter that nothing reads, if it is such a name in another case or in a table of the main file.
 * `contexts` are all that have read the network's text, the final one first.
 */
export function warnOfUnread(contexts: readonly Context[]): void {
  const [{ names, report, input }] = contexts;
  const givenQueries = contexts.flatMap((context) => context.givenQueries);
  const lacking = givenQueries.filter((one) => one.kind === "name" && !isGiven(names, one));
  if (lacking.length === 0 || report.failed) return;
  const wanted = new Map(lacking.map(({ text }) => [text.toLowerCase(), text]));
  const read = new Set(contexts.flatMap((context) => [...context.read]));
  for (const { text } of givenQueries) read.add(text);
  const unread = names.defined("param").filter(({ head }) => !read.has(head.name.text));
  const tables = new Set<Span>();
  for (const { head, table, depth } of unread) {
    const { text, at } = head.name;
    const recased = wanted.get(text.toLowerCase());
    // A scenario, or a file that uses this one, may leave some of a table's groups out.
    const ownTable = table && depth === 0 && input.options.scenario === undefined;
    if ((!recased && !ownTable) || (table && tables.has(table))) continue;
    if (table) tables.add(table);
    const near = recased ?? nearestName(text, wanted.values());
    const nearest = near ? `; of the names that given(...) misses, ${near} is nearest` : "";
    const help = `check its spelling against the lists and the library${nearest}`;
    report.warn("unread", `nothing reads ${text}`, at, { help });
  }
}
