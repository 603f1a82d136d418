import type { BudgetResult } from "../../studies/budget.js";
import type { ReportData } from "../../studies/report/data.js";
import { element } from "../dom.js";
import { drawChart } from "../plots/draw.js";
import { colourOf } from "../plots/index.js";
import { numeral } from "../plots/scales.js";
import { grid, note, notice, section } from "./layout.js";
import { labelOf, withUnit } from "./view.js";

const COLOURS = { gain: colourOf(0), loss: colourOf(1), storage: "#52606d" };
const DIGITS = { stock: 6, closure: 2 };
const MAX_BARS = 12;

/** The terms in their order, less those that are zero, and with the smallest added into one. */
function largestOf(terms: BudgetResult["terms"]): { name: string; value: number }[] {
  const active = terms.filter(({ value }) => value !== 0);
  if (active.length <= MAX_BARS) return active;
  const bySize = active.toSorted((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const small = bySize.slice(MAX_BARS - 1);
  const value = small.reduce((total, term) => total + term.value, 0);
  const rest = { name: `${small.length} others`, value };
  return [...active.filter((term) => !small.includes(term)), rest];
}

function budgetFigure(budget: BudgetResult, steady: boolean): HTMLElement {
  const { subject, unit, stock, terms, storage, closure } = budget;
  const bars = [
    ...largestOf(terms).map(({ name, value }) => ({
      label: name,
      value,
      colour: value < 0 ? COLOURS.loss : COLOURS.gain,
    })),
    ...(steady ? [] : [{ label: "change in stock", value: storage, colour: COLOURS.storage }]),
  ];
  const figure =
    bars.length === 0
      ? element("figure", { className: "plot" }, note(`Nothing adds or removes ${subject}.`))
      : drawChart({
          kind: "bars",
          title: subject,
          quantity: withUnit(steady ? "Rate" : "Amount", unit),
          bars,
        });
  const stocks = (steady ? [stock.end] : [stock.start, stock.end])
    .map((value) => numeral(value, DIGITS.stock))
    .join(" → ");
  const lines = [
    `Stock: ${stocks} ${stock.unit}`,
    `Closure error: ${numeral(closure, DIGITS.closure)} ${unit}`,
  ];
  figure.append(element("figcaption", {}, ...lines.map((text) => element("div", {}, text))));
  return figure;
}

export function budgetSection({ budgets, cases, command }: ReportData): HTMLElement[] {
  const { ofElements, results, leftOut } = budgets;
  if (results.length === 0) return [];
  const steady = command === "steady";
  const sentences = [
    `What each term adds to the whole domain ${steady ? "at the steady state" : "over the run"}` +
      (cases.length > 1 ? ` (${labelOf(cases[0])}).` : "."),
    ofElements
      ? "A reaction appears where it trades the element with the outside, or with a fixed species such as water."
      : "The file conserves no elements, so these are of its invariants or species.",
    ...(leftOut.length > 0 ? [`The command stoich budget gives the other ${leftOut.length}.`] : []),
  ];
  const failures = results.flatMap((one) =>
    "failure" in one ? notice("failure", `No budget of ${one.subject}`, [one.failure]) : [],
  );
  const figures = results.flatMap((one) => ("failure" in one ? [] : budgetFigure(one, steady)));
  const heading = ofElements ? "Element budgets" : "Budgets";
  return [section(heading, note(sentences.join(" ")), ...failures, grid(figures))];
}
