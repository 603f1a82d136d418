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
import { molarMassOf } from "../definitions/species.js";
import { apply, numberIn, sum, times, ZERO } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { ON } from "../expressions/dependence.js";
import { LIMITS } from "../limits.js";
import type { Network } from "../network.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import { anyField } from "../program/fields.js";
import { listOf } from "../report.js";
import type { Name } from "../source.js";
import { termsOf, type CheckedTerm, type Process } from "./equations.js";
import { Contents } from "./contents.js";

/** The most species that are tried as the one missing from an equation. */
const MAX_CANDIDATES = 300;

class Conservation extends Contents {
  private imbalances = 0;

  /** A symbol that is no element and is in no formula is a slip. */
  checkListed({ text, at }: Name): void {
    if (ELEMENTS.has(text) || this.found.has(text)) return;
    const { report } = this.context;
    const help =
      "conserve lists elements, such as C or Fe, charge, COD, and what some species contains";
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
    if (this.lacksMoles(species)) {
      const message = `${species.name} is not counted in moles, so conserve must be told what it holds`;
      const help =
        "give it fields such as contains COD = 1 and contains N = 0.08 g/g, or a molar_mass";
      context.report.error("formula", message, species.at, { help });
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
          // An equilibrium's coefficients are moles, and a reaction's are in each species' own unit.
          const perMole =
            item.head.kind === "reaction" ? 1 : (molarMassOf(context, term.species) ?? 1);
          return term.side === side && numberIn(count) !== 0
            ? [apply("mul", term.coefficient.expr, times(perMole, count))]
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
    amount: names.mobileSpecies
      .filter((_, k) => numberIn(counts[k]?.[index] ?? ZERO) !== 0)
      .map((holder) => conservation.stockUnitOf(name, holder))
      .find(Boolean),
  }));
}
