// What `total([X])` means. It follows from the equilibria and from `components`. Where those leave
// the zero level of protons open, the totals that the model itself names settle it, but never those
// that are only reported.

import { partsOf, type Expr } from "../../dsl/expression.js";
import type { Network } from "../../dsl/network.js";
import type { Span } from "../../dsl/source.js";
import { walk } from "../graph/node.js";
import { listOf, type Report } from "../../dsl/report.js";
import { columnOf, countingOnce, isCombinationOf, smallestSums } from "./conserved-sums.js";
import { isChosenBy, tableauWith, type Group } from "./groups.js";
import { sitesOf } from "./sites.js";
import type { Combination, Tableau } from "./tableau.js";

interface GroupedNetwork {
  readonly network: Network;
  readonly report: Report;
  readonly groupOf: readonly Group[];
}

/** The most sums, and terms of a sum, that a message spells out. */
const MAX_SHOWN = { sums: 3, terms: 6 };
const OFFER = "list the basis in `components`, or write the sum as an `invariant`";

interface Meaning {
  readonly counts: Combination;
  readonly doubt?: { severity: "error" | "warning"; code: string; message: string; help: string };
}

export class Totals {
  private readonly chosen: readonly number[];
  /** H+, the electron and the sites, which no other total counts. */
  private readonly carriers: readonly number[];
  private readonly proton: readonly number[];
  /** The species that totals name: in the model, and there or in the outputs. */
  private readonly named: readonly number[];
  private readonly reported: readonly number[];
  private readonly tableaux = new Map<Group, Tableau>();
  /** Each total that a file names asks for a basis and its sums, and most ask for the same. */
  private readonly bases = new Map<Group, Tableau[]>();
  private readonly sums = new Map<string, readonly Combination[]>();
  private readonly meanings = new Map<number, Meaning>();

  constructor(private readonly model: GroupedNetwork) {
    const { network, report, groupOf } = model;
    const { components, outputs, species } = network;
    const electron = species.findIndex(({ name }) => name === "e-");
    this.chosen = components?.species ?? [];
    this.proton = network.proton === undefined ? [] : [network.proton];
    this.carriers = [
      ...this.proton,
      ...(electron < 0 ? [] : [electron]),
      ...sitesOf(network).keys(),
    ];
    this.named = namedInTotals(network, []);
    this.reported = namedInTotals(network, outputs);
    for (const k of this.chosen) {
      const tableau = this.tableau(groupOf[k]);
      if (!components || tableau.components.includes(k)) continue;
      const others = this.list(tableau.formulas.get(k)?.keys() ?? []) || "fixed species";
      const message = `${this.nameOf(k)} cannot be a component: the equilibria form it from ${others}`;
      report.error("dependent-component", message, components.at, {
        help: "leave one of them out",
      });
    }
  }

  /** The basis that the file speaks in, for a derivation or a host's primary species. */
  tableau(group: Group): Tableau {
    if (group.equilibria.length === 0) return group.tableau;
    let tableau = this.tableaux.get(group);
    if (!tableau)
      this.tableaux.set(
        group,
        (tableau = this.basis(
          group,
          this.proton,
          this.carriers.filter((k) => k === this.model.network.electron),
          this.reported,
        )),
      );
    return tableau;
  }

  /** How much of the total of `species` each species holds. */
  countsOf(species: number, at: Span): Combination {
    let meaning = this.meanings.get(species);
    if (!meaning) this.meanings.set(species, (meaning = this.meaningOf(species)));
    const { counts, doubt } = meaning;
    const tell = doubt?.severity === "error" ? "error" : "warn";
    if (doubt) this.model.report[tell](doubt.code, doubt.message, at, { help: doubt.help });
    return counts;
  }

  private nameOf = (species: number) => this.model.network.species[species].name;

  private list = (species: Iterable<number>) => listOf([...species].map(this.nameOf));

  private basis(group: Group, ...wanted: (readonly number[])[]): Tableau {
    const [all, known] = [[...this.chosen, ...wanted.flat()], this.bases.get(group) ?? []];
    const same = known.find((tableau) => isChosenBy(this.model.network, tableau, group, all));
    if (same) return same;
    const tableau = tableauWith(this.model.network, group, all);
    this.bases.set(group, [...known, tableau]);
    return tableau;
  }

  private meaningOf(species: number): Meaning {
    const group = this.model.groupOf[species];
    if (group.equilibria.length === 0) return { counts: new Map([[species, 1]]) };
    const fixed = [...this.chosen, ...this.carriers];
    const formula = [...(this.basis(group, this.carriers).formulas.get(species)?.keys() ?? [])];
    if (!formula.every((k) => fixed.includes(k))) return this.ofComponent(group, species, species);
    const others = formula.filter((k) => !this.carriers.includes(k));
    if (others.length > 1 || formula.length === 0) {
      return this.refusal(
        species,
        `${this.nameOf(species)} has no total of its own: it is not a component, but is formed from ${this.list(others) || "fixed species"}`,
        "name it in `components`, or ask for the total of one of those",
      );
    }
    return others.length > 0
      ? this.ofComponent(group, species, others[0])
      : this.ofCarrier(group, species, formula.find((k) => k !== this.proton[0]) ?? formula[0]);
  }

  /** A total of protons or electrons has either sign, and counts from the species that are named. */
  private ofCarrier(group: Group, species: number, carrier: number): Meaning {
    const [basis, shown] = [this.named, this.reported].map((named) =>
      this.basis(group, this.proton, [carrier], named),
    );
    const [counts, other] = [basis, shown].map((tableau) =>
      countingOnce(columnOf(tableau, carrier), species),
    );
    if (String([...counts]) === String([...other])) return { counts };
    const levels = basis.components.filter((k) => !shown.components.includes(k));
    const message = `total([${this.nameOf(species)}]) is counted from ${this.list(levels)}, whatever totals are output`;
    const help = "choose its zero level with `components`";
    return { counts, doubt: { severity: "warning", code: "zero-level", message, help } };
  }

  private ofComponent(group: Group, species: number, component: number): Meaning {
    const name = `total([${this.nameOf(species)}])`;
    const excluded = [...this.chosen, ...this.carriers].filter((k) => k !== component);
    const basis = this.basis(group, this.carriers, [component], this.named);
    const isNamed = basis.components.every(
      (k) => k === component || excluded.includes(k) || this.named.includes(k),
    );
    const ofBasis = { counts: countingOnce(columnOf(basis, component), species) };
    if (isNamed && basis.components.some((k) => this.chosen.includes(k))) return ofBasis;

    const key = `${basis.components.join()} ${excluded.join()}`;
    const all = this.sums.get(key) ?? this.withoutNormalities(smallestSums(basis, excluded));
    this.sums.set(key, all);
    const sums = all.filter((sum) => sum.has(component));
    if (sums.length === 1) return { counts: countingOnce(sums[0], species) };
    if (sums.length === 0) {
      const message = `${name} depends on the basis, since every conserved sum that counts ${this.nameOf(species)} has a negative weight`;
      return isNamed ? ofBasis : this.refusal(species, message, OFFER);
    }
    // A sum that is another species' only total is no candidate. So NaX counts sites, not sodium.
    const isOwnedBy = (k: number) => all.filter((sum) => sum.has(k)).length === 1;
    const free = sums.filter((sum) => ![...sum.keys()].some(isOwnedBy));
    const spelt = (some: readonly Combination[]) =>
      some
        .map((sum) => this.spell(countingOnce(sum, species)))
        .sort()
        .slice(0, MAX_SHOWN.sums)
        .join(", or ");
    if (free.length !== 1)
      return this.refusal(species, `${name} is ambiguous: it could be ${spelt(sums)}`, OFFER);
    const others = sums.filter((sum) => sum !== free[0]);
    const message = `${name} is taken as ${spelt(free)}, though it could be ${spelt(others)}`;
    return {
      counts: countingOnce(free[0], species),
      doubt: { severity: "warning", code: "ambiguous-total", message, help: OFFER },
    };
  }

  /** Ion exchange also keeps the charge of the dissolved cations, but that is the total of none of them. */
  private withoutNormalities(sums: readonly Combination[]): Combination[] {
    const { species } = this.model.network;
    const sorbing = sums.filter((sum) => [...sum.keys()].some((k) => species[k].phase !== "water"));
    return sums.filter((sum) => sorbing.includes(sum) || !isCombinationOf(sorbing, sum));
  }

  private refusal(species: number, message: string, help: string): Meaning {
    const doubt = { severity: "error", code: "no-total", message, help } as const;
    return { counts: new Map([[species, 1]]), doubt };
  }

  private spell(sum: Combination): string {
    const terms = [...sum].map(
      ([k, count]) => `${count === 1 ? "" : `${+count.toPrecision(4)} `}[${this.nameOf(k)}]`,
    );
    const { terms: most } = MAX_SHOWN;
    return [...terms.slice(0, most), ...(terms.length > most ? ["..."] : [])].join(" + ");
  }
}

/** The species that any `total(...)` in the model or in `outputs` names, in the order of their names. */
function namedInTotals(network: Network, outputs: Network["outputs"]): number[] {
  if (network.equilibria.length === 0) return [];
  const named = new Set<number>();
  const compositions = [network.initial, ...network.waters, ...network.events];
  const entries = compositions.flatMap((composition) => composition.entries);
  for (const entry of entries) if (entry.kind === "total") named.add(entry.species);
  const roots = [
    ...[...network.invariants, ...outputs, ...entries].map(({ value }) => value),
    ...[...network.reactions, ...network.variables].map(({ rate }) => rate),
    ...network.events
      .flatMap((e) => [e.trigger, ...e.parameters, ...e.variables])
      .map((a) => a.value),
  ];
  const seen = new Set<Expr>();
  const visit = (expr: Expr) => {
    seen.add(expr);
    if (expr.kind === "total") named.add(expr.species);
  };
  for (const root of roots) walk(root, partsOf, (expr) => seen.has(expr), visit);
  return [...named].sort((a, b) => (network.species[a].name < network.species[b].name ? -1 : 1));
}
