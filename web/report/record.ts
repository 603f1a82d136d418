// The parts of the page that say how the results came about, and what went wrong.

import type { ReportData } from "../../studies/report/data.js";
import { element } from "../dom.js";
import { numeral } from "../plots/scales.js";
import { card, cards, note, notice, section, table } from "./layout.js";
import { labelOf, solvedCases } from "./view.js";

const PARAMETER_DIGITS = 12;

export function notices(data: ReportData): HTMLElement[] {
  const solved = solvedCases(data);
  const failures = data.cases.flatMap((one) => {
    const name =
      one.scenario === undefined ? "The file with no scenario" : `Scenario ${one.scenario}`;
    return "failure" in one
      ? notice("failure", `${name} failed, and is in none of the plots`, [one.failure])
      : [];
  });
  // A warning that several scenarios draw is given once.
  const byCases = new Map<string, string[]>();
  for (const warning of new Set(solved.flatMap(({ warnings }) => warnings))) {
    const drawn = solved.filter(({ warnings }) => warnings.includes(warning));
    const labels = drawn.map(({ label }) => label).join(", ");
    const heading = drawn.length === data.cases.length ? "Warnings" : `Warnings (${labels})`;
    byCases.set(heading, [...(byCases.get(heading) ?? []), warning]);
  }
  return [
    ...failures,
    ...[...byCases].map(([heading, warnings]) => notice("warning", heading, warnings)),
  ];
}

export function settingsSection({ settings, parameters, cases }: ReportData): HTMLElement {
  const givenFirst = parameters.toSorted((a, b) => Number(b.given) - Number(a.given));
  const rows = givenFirst.map(({ name, value, unit, description = "", given }) => [
    element("code", {}, name),
    element(
      "span",
      {},
      `${numeral(value, PARAMETER_DIGITS)} ${unit} `,
      given ? element("mark", {}, "--set") : "",
      element("small", {}, description),
    ),
  ]);
  const listed = element("div", { className: "long", tabIndex: 0 }, table(rows));
  const scope = `These are for ${labelOf(cases[0])}. The other scenarios were given the same flags.`;
  return section(
    "Settings",
    ...(cases.length > 1 ? [note(scope)] : []),
    cards(
      card("Solver", table(settings)),
      ...(rows.length > 0 ? [card("Parameters at the start", listed)] : []),
    ),
  );
}

export function networkSection({ files }: Pick<ReportData, "files">): HTMLElement {
  const listings = files.flatMap(({ name, text }, k) => {
    if (text === undefined) return [];
    const lines = text.trimEnd().split(/\r\n?|\n/);
    const numbers = lines.map((_, line) => line + 1).join("\n");
    const listing = element(
      "div",
      { className: "listing" },
      element("pre", { ariaHidden: "true" }, numbers),
      element("pre", { tabIndex: 0 }, lines.join("\n")),
    );
    return element("details", { open: k === 0 }, element("summary", {}, name), listing);
  });
  const unlisted = files.filter(({ text }) => text === undefined).map(({ name }) => name);
  const rest = unlisted.length > 0 ? [note(`It also reads ${unlisted.join(", ")}.`)] : [];
  return section("Network", ...listings, ...rest);
}
