import { ELEMENTS } from "../chemistry/elements.js";
import { readFormula } from "../chemistry/formula.js";
import {
  BALANCE_TOLERANCE,
  balancingAdditions,
  balancingHelp,
  isBalanced,
  tallyTable,
} from "../chemistry/imbalance.js";
import { rebalanced } from "../chemistry/rebalance.js";
import { isFixed, molarOf } from "../definitions/species.js";
import type { Expr } from "../expression.js";
import { apply, number, numberIn, sum, times, ZERO } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { ON } from "../expressions/dependence.js";
import { LIMITS } from "../limits.js";
import type { Network } from "../network.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import { anyField } from "../program/fields.js";
import { listOf } from "../report.js";
import type { Name } from "../source.js";
import { termsOf, type CheckedTerm, type Process } from "./equations.js";
import { chargeOf, elementsOf, hasNoFormula } from "./formulas.js";

/** The most species that are tried as the one missing from an equation. */
const MAX_CANDIDATES = 300;

class Conservation {
  private readonly counted = new Map<SpeciesDeclaration, Expr[] | undefined>();
  private readonly moieties: ReadonlySet<string>;
  private readonly found = new Set<string>(["charge"]);
  private imbalances = 0;

  constructor(
    private readonly context: Context,
    readonly conserved: readonly string[],
  ) {
    this.moieties = new Set(conserved.filter((name) => name !== "charge"));
  }

  /** One count for each of `conserved`; absent when the species has no readable formula. */
  countsOf(species: SpeciesDeclaration): Expr[] | undefined {
    if (!this.counted.has(species)) {
      const { context, moieties } = this;
      const elements =
        moieties.size > 0 ? elementsOf(context, species, moieties) : new Map<string, Expr>();
      for (const element of elements?.keys() ?? []) this.found.add(element);
      const count = (name: string) =>
        name === "charge" ? number(chargeOf(context, species)) : (elements?.get(name) ?? ZERO);
      this.counted.set(species, elements && this.conserved.map(count));
    }
    return this.counted.get(species);
  }

  /** A symbol that is no element and is in no formula is a slip. */
  checkListed({ text, at }: Name): void {
    if (ELEMENTS.has(text) || this.found.has(text)) return;
    const { report } = this.context;
    const help = "conserve lists elements, such as C or Fe, and charge";
    report.error(
      "unknown-name",
      `${text} is not an element`,
      at,
      report.offer(text, [...ELEMENTS, "charge"], at, help),
    );
  }

  reportUnreadable(species: SpeciesDeclaration, severity: "error" | "warn"): void {
    if (anyField(species.item, "formula") || species.item.damaged) return;
    const message = `conserve cannot read the name ${species.name} as a formula`;
    const help = `give it one, as in formula = CH2O, or formula = none`;
    this.context.report[severity]("formula", message, species.at, { help });
  }

  private isCountable({ species }: CheckedTerm): boolean {
    const { context } = this;
    if (!isFixed(species) && !hasNoFormula(species) && Number.isNaN(molarOf(context, species))) {
      context.report.error(
        "formula",
        `conserve counts moles, but ${species.name} is not counted in moles`,
        species.at,
      );
      return false;
    }
    if (!this.countsOf(species)) this.reportUnreadable(species, "error");
    return this.countsOf(species) !== undefined;
  }

  check(item: Process, terms: readonly CheckedTerm[]): void {
    const { context } = this;
    if (terms.map((term) => this.isCountable(term)).includes(false)) return;
    const title = `${item.head.kind} ${item.head.name.text}`;
    const { at } = item.head.equation;
    const tallies = this.conserved.flatMap((element, index) => {
      const [lefts, rights] = [-1, 1].map((side) =>
        terms.flatMap((term) => {
          const count = this.countsOf(term.species)?.[index] ?? ZERO;
          return term.side === side && numberIn(count) !== 0
            ? [apply("mul", term.coefficient.expr, count)]
            : [];
        }),
      );
      const residual = apply("sub", sum(lefts), sum(rights));
      const scale = sum([...lefts, ...rights].map((part) => apply("abs", part)));
      const holds = apply("le", apply("abs", residual), times(BALANCE_TOLERANCE, scale));
      const varies = context.dependence.of(holds) & ~ON.parameter;
      const fails = !varies && context.defaultOf(holds) === 0;
      if (!fails && holds.kind !== "number") {
        context.requirements.push({ holds, message: `${title} does not conserve ${element}`, at });
      }
      if (varies) return [];
      const [left, right] = [lefts, rights].map((parts) => context.defaultOf(sum(parts)));
      return [{ element, index, left, right, fails }];
    });
    const failed = tallies.filter((tally) => tally.fails && !isBalanced(tally));
    if (failed.length === 0) return;
    const listed = ++this.imbalances <= LIMITS.diagnostics;
    const message = `${title} does not conserve ${listOf(failed.map(({ element }) => element))}`;
    const additions = listed
      ? balancingAdditions(tallies, this.candidates(tallies.map(({ index }) => index)))
      : undefined;
    const help = additions && balancingHelp(additions);
    // What balances one pass of a loop need not balance the others.
    const mendable = additions && item.bindings.size === 0 && !item.generated;
    const fix = mendable ? { at, text: rebalanced(item.head.equation, additions) } : undefined;
    context.report.error("unbalanced", message, at, { details: tallyTable(failed), help, fix });
  }

  /** The declared species, and H+ and H2O in any case. */
  private candidates(indices: readonly number[]) {
    const { context } = this;
    const declared = [...context.names.species.values()]
      .slice(0, MAX_CANDIDATES)
      .flatMap((species) => {
        const counts = this.countsOf(species);
        return counts
          ? [
              {
                name: species.name,
                counts: indices.map((index) => context.defaultOf(counts[index])),
              },
            ]
          : [];
      });
    const usual = (
      [
        ["H+", "H", 1],
        ["H2O", "H2O", 0],
      ] as const
    ).map(([name, stem, charge]) => {
      const atoms = readFormula(stem, this.moieties)?.set("charge", charge);
      return { name, counts: indices.map((index) => atoms?.get(this.conserved[index]) ?? 0) };
    });
    return [...usual, ...declared.filter(({ name }) => name !== "H+" && name !== "H2O")];
  }
}

/** Checks every two-sided equation, and returns the counts of what `conserve` lists. */
export function checkConservation(context: Context): Network["elements"] {
  const { names } = context;
  const listed = names.all("conserve").flatMap((item) => item.head.names);
  if (listed.length === 0) return [];
  const conservation = new Conservation(context, [...new Set(listed.map(({ text }) => text))]);
  const reacting = new Set<SpeciesDeclaration>();
  for (const item of [...names.processes.values(), ...names.solubilities.values()]) {
    const { left, right } = item.head.equation;
    const terms = left.length > 0 && right.length > 0 ? termsOf(context, item) : undefined;
    for (const { species } of terms ?? []) reacting.add(species);
    if (terms) conservation.check(item, terms);
  }
  const counts = context.names.mobileSpecies.map((species) => {
    const own = conservation.countsOf(species);
    if (!own && !reacting.has(species)) conservation.reportUnreadable(species, "warn");
    return own;
  });
  for (const name of listed) conservation.checkListed(name);
  return conservation.conserved.map((name, index) => ({
    name,
    counts: counts.map((own) => own?.[index] ?? ZERO),
  }));
}
