// Reads the table of `--cases`: a row for each case, and a column for each parameter.

import { isDate } from "../../dsl/dates.js";
import { Refusal, type Report } from "../../dsl/report.js";
import type { Source } from "../../dsl/source.js";
import { countsRows, isCounter } from "../../formats/tables/counter.js";
import type { Heading } from "../../formats/tables/csv.js";
import { RowReader } from "../../formats/tables/rows.js";
import { loose, readTable } from "../../formats/tables/table.js";
import type { Build } from "../../library/build.js";
import { checked } from "../../library/pipeline.js";
import type { Axis, Cases } from "./design.js";
import { inUnit } from "./units.js";

/** A column with such a heading names the cases, even if with numbers. */
const LABEL = /^(case|name|label|id|site|station)$/i;
const NO_HEADINGS = "a row above the numbers must name the parameters";

function parameterOf({ name }: Heading, { network: { parameters } }: Build) {
  const alike = parameters.filter((other) => loose(other.name) === loose(name));
  // `K` and `k` are often both there, so a short name must be exact.
  const fits = alike.length === 1 && name.length > 2 && !LABEL.test(name);
  return alike.find((other) => other.name === name) ?? (fits ? alike[0] : undefined);
}

/** A column of numbers under another heading is more likely a parameter that is misspelt. */
function isLabel({ name, text }: Heading, column: number, texts: readonly string[]): boolean {
  // R and pandas write the rows' names under an empty first heading.
  if (LABEL.test(name) || (column === 0 && text === "")) return true;
  return !texts.some((cell) => /^[-+−]?[.,]?\d/.test(cell) && !isDate(cell));
}

function read(source: Source, build: Build, report: Report): Cases {
  const table = readTable(source, (heading) => parameterOf(heading, build) !== undefined);
  const { headings = [], rows } = table;
  const names = build.network.parameters.map(({ name }) => name);
  const parameters = headings.map((heading) => parameterOf(heading, build));
  const numeric = [...parameters.keys()].filter((k) => parameters[k]);
  if (numeric.length === 0) {
    const { name, at } = headings.at(-1) ?? { ...rows[0][0], name: "" };
    const advice = report.offer(name, names, at, NO_HEADINGS);
    throw new Refusal("table", "no column is named after a parameter", at, advice);
  }
  const reader = new RowReader(table, numeric, report);
  const numbers = reader.map((row) =>
    numeric.map((k) => reader.number(row, k, { what: headings[k].name })),
  );
  const columns: Axis[] = [];
  const labels: Cases["labels"][number][] = [];
  for (const [k, heading] of headings.entries()) {
    const { text, unit = "", at } = heading;
    const parameter = parameters[k];
    const texts = rows.map((row) => row[k]?.text ?? "");
    if (parameter) {
      const { name } = parameter;
      const varied = inUnit(parameter, unit === "-" ? "" : unit, build);
      if (parameters.indexOf(parameter) < k) report.error("table", `two columns give ${name}`, at);
      else if (typeof varied === "string")
        report.error("table", `cannot read the unit of ${name}: ${varied}`, at);
      else columns.push({ ...varied, values: numbers.map((row) => row[numeric.indexOf(k)]) });
    } else if (!isLabel(heading, k, texts) && !(isCounter(table, k) && countsRows(table, k))) {
      const advice = report.offer(heading.name, names, at, "head a column of names with case");
      report.error(
        "table",
        `there is no parameter ${heading.name || "without a name"}`,
        at,
        advice,
      );
    } else if ([text, ...texts].some(Boolean)) labels.push({ name: text || "case", texts });
  }
  return { count: rows.length, columns, labels };
}

/** Throws with all the faults of the file. */
export function readCases(source: Source, build: Build): Cases {
  return checked((report) => read(source, build, report));
}
