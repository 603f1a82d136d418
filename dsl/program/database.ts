import { attempt, Refusal, Report } from "../report.js";
import { anyField, withValidFields } from "./fields.js";
import type { Files } from "./files.js";
import { isItem, nearest, spelt, type Item, type ItemOf } from "./item.js";
import { sitesOf } from "./sorbed.js";
import type { DatabaseRequest } from "./readers.js";

function requestOf(item: ItemOf<"database">, items: readonly Item[]): DatabaseRequest {
  const [components, phases = [], only, without] = ["components", "phases", "only", "without"].map(
    (key) => {
      const list = anyField(item, key);
      return list?.names?.map((name) => spelt(name, list.bindings));
    },
  );
  if (!components) {
    throw new Refusal("missing-field", "database needs its components", item.at, {
      help: "list them, as in components = Ca+2, CO3-2",
    });
  }
  if (only && without) throw new Refusal("field", "give only or without, not both", without[0].at);
  const sites = items
    .filter((one) => isItem(one, "exchanger", "surface"))
    .flatMap(sitesOf)
    .map(({ master, sorbent }) => ({ master, listed: sorbent.head.names }));
  return { components, phases, only, without: without ?? [], sites, item };
}

/** The items and what their `database` stands for; nothing if that has an error. */
export function withDatabase(items: readonly Item[], files: Files, report: Report) {
  const written = nearest(items, "database");
  if (!written) return items;
  // Its faulty fields are reported with those of all other statements.
  const item = withValidFields(written, new Report());
  if (item.damaged || !isItem(item, "database")) return undefined;
  return attempt(report, () => {
    if (!items.some(({ head }) => head.kind === "units" || head.kind === "broken")) {
      throw new Refusal("no-units", "a network that reads a database needs units", item.at, {
        help: "declare them, as in: units; time = d; concentration = mmol/kg",
      });
    }

    const request = requestOf(item, items);
    return files.database(item.head.name).expand(request, items, report);
  });
}
