import type { CompositionEntry, Phase } from "../../dsl/network.js";
import { columnOf } from "../canonical/conserved-sums.js";
import { DISSOLVED, type Form, type Forms } from "../invariants/forms.js";
import { tableauWith, type Group } from "../canonical/groups.js";
import type { Node } from "../graph/node.js";
import type { Lower } from "../mesh/mesh.js";
import type { Model } from "../model/model.js";
import { listOf } from "../../dsl/report.js";
import type { Conditions } from "../model/conditions.js";
import { solveConstraints, type Constraint } from "./constraints.js";
import { match, type Demand, type Mixture } from "./matching.js";
import type { GroupConstraints } from "./group.js";
import { isFoundAgain } from "./several-ph.js";
import { solve } from "./solution.js";

export interface Composed {
  readonly concentrations: readonly Node[];
  /** The groups that the entries bear on. */
  readonly groups: ReadonlySet<Group>;
  /** Whether every total is met, by concentrations that are numbers and not negative. */
  readonly physical: Node;
  /** What to say when it is not. */
  readonly complaint: string;
}

export interface Recipe extends Mixture {
  readonly entries: readonly CompositionEntry[];
  /** The phases that a water's totals count: the first so many entries, and those that it implies. */
  readonly water?: { readonly entries: number; readonly phases: readonly Phase[] };
  /** Lowers the entries' values. */
  readonly lower: Lower;
  /** The water that an event changes. */
  readonly before?: {
    readonly concentrations: readonly Node[];
    readonly constraints: readonly GroupConstraints[];
  };
}

/** A concentration may be negative by this share of all its group, which is rounding. */
const ROUNDING = 1e-12;
/** A total is met to this share of its terms, or to the trace that speciation adds to a zero. */
const MET = { share: 1e-8, trace: 1e-90 };
/** The most entries that a message names. */
const MAX_NAMED = 12;

/** The concentrations that a `water`, the `initial` state or an event asks for. */
export function compose(model: Model, forms: Forms, at: Conditions, recipe: Recipe): Composed {
  const { g, network, report } = model;
  const { water } = recipe;
  const demands = recipe.entries.map((entry, k) => {
    const phases = water && k < water.entries ? water.phases : recipe.phases;
    return demandOf(model, forms, at, { ...recipe, phases }, entry);
  });
  const texts = listOf(demands.slice(0, MAX_NAMED).map(({ text }) => text));
  const complaint = `${recipe.name} has no physical solution: no set of non-negative concentrations meets ${texts}`;
  const failed = {
    concentrations: network.species.map(() => g.zero),
    groups: new Set<Group>(),
    physical: g.one,
    complaint,
  };
  const matching = match(model, recipe, demands);
  if (!matching) return failed;

  const held = demands.flatMap(({ form, species }) =>
    form || species === undefined ? [] : [species],
  );
  const totals = demands.flatMap(({ constraint }) => constraint ?? []);
  const tableaux = [...matching.tableaux].map(([group, tableau]) => {
    for (const k of tableau.components) {
      if (matching.settled.has(k) || matching.absent.has(k)) continue;
      const whole = forms.weighted(at, columnOf(tableau, k), k);
      const phases = water?.phases.includes(network.species[k].phase)
        ? water.phases
        : recipe.phases;
      const value = recipe.before ? forms.valueOf(whole, recipe.before.concentrations) : g.zero;
      totals.push({ whole, phases, form: forms.within(whole, phases), value });
    }
    const absent = tableau.components.filter((k) => matching.absent.has(k));
    const wanted = [...absent, ...held, ...tableau.components];
    return group.equilibria.length ? tableauWith(network, group, wanted) : tableau;
  });
  const components = new Set(tableaux.flatMap((tableau) => tableau.components));
  const valuesOf = (kind: string) =>
    new Map(
      demands.filter(({ entry }) => entry.kind === kind).map((d) => [d.species ?? 0, d.value]),
    );
  const isHeld = new Set(held);
  const independent = isHeld.size === held.length && held.every((k) => components.has(k));
  const groups = new Set(matching.tableaux.keys());
  const solution = !independent
    ? "dependent"
    : solveConstraints(model, at, {
        tableaux,
        concentrations: valuesOf("free"),
        lnActivities: valuesOf("pH"),
        unknowns: [...components].filter((k) => !isHeld.has(k) && !matching.absent.has(k)),
        totals,
        bystanders: model.groups.flatMap((group, k) =>
          groups.has(group)
            ? []
            : [recipe.before?.constraints[k] ?? pureWater(model, group, recipe)],
        ),
      });
  if (solution === "dependent") {
    const message = `${recipe.name} has too many entries: ${texts} cannot all be chosen freely`;
    report.error("too-many-entries", message, recipe.at, {
      help: "each entry settles one total; remove one",
    });
    return failed;
  }
  const concentrations = solution.concentrations.map((value, k) =>
    recipe.phases.includes(network.species[k].phase) ? g.workedOut(value) : g.zero,
  );
  const conditions = [...groups].flatMap(({ species }) => {
    const doubtful = species.filter((k) => !solution.isChecked || components.has(k));
    const values = doubtful.map((k) => concentrations[k]);
    const before = doubtful.map((k) => g.min(recipe.before?.concentrations[k] ?? 0, 0));
    const least = g.sub(g.total(before), g.mul(ROUNDING, g.total(values.map(g.abs))));
    return values.map((value) => g.and(g.le(least, value), g.lt(value, Infinity)));
  });
  const floor = g.add(g.mul(ROUNDING, g.total(totals.map(({ value }) => g.abs(value)))), MET.trace);
  const met = (solution.isChecked ? [] : totals).map(({ form, value }) => {
    const terms = [...form].map(([k, count]) => g.mul(count, concentrations[k]));
    const slack = g.add(g.mul(MET.share, g.total(terms.map(g.abs))), floor);
    const miss = g.abs(g.sub(g.total(terms), value));
    return miss === g.zero ? g.one : g.le(miss, slack);
  });
  const open = [...conditions, ...met].filter((condition) => condition !== g.one);
  const physical = g.label(g.fold("and", open, 1), "is_physical");
  const found = isFoundAgain(model, at, concentrations, (all) => solve(model, at, all));
  if (!found) return { concentrations, groups, physical, complaint };
  const doubt = `${complaint}; or its totals also fit a pH nearer the initial one, through the database's -mass_balance`;
  return { concentrations, groups, physical: g.and(physical, found), complaint: doubt };
}

/** A group that no entry bears on has totals of zero, which still leaves H+ and OH-. */
function pureWater({ g, network }: Model, { tableau }: Group, recipe: Recipe): GroupConstraints {
  const present = new Set(
    tableau.components.filter((k) => recipe.phases.includes(network.species[k].phase)),
  );
  for (let before = Infinity; present.size < before;) {
    before = present.size;
    const formulas = [...tableau.formulas.values()].filter((f) =>
      [...f.keys()].every((k) => present.has(k)),
    );
    for (const k of present)
      if (formulas.every((formula) => (formula.get(k) ?? 0) >= 0)) present.delete(k);
  }
  return { tableau, totals: new Map([...present].map((k) => [k, g.zero])) };
}

function demandOf(
  model: Model,
  forms: Forms,
  at: Conditions,
  recipe: Recipe,
  entry: CompositionEntry,
): Demand & { readonly constraint?: Constraint } {
  const { g, network } = model;
  const value = recipe.lower(entry.value);
  const total = (text: string, whole: Form, phases = recipe.phases) => {
    const form = forms.within(whole, phases);
    return { entry, value, text, form, constraint: { whole, phases, form, value } };
  };
  switch (entry.kind) {
    case "free":
      return {
        entry,
        value,
        text: `[${network.species[entry.species].name}]`,
        species: entry.species,
      };
    case "total": {
      const { species, dissolved } = entry;
      const text = `${dissolved ? "dissolved" : "total"}([${network.species[species].name}])`;
      const whole = forms.total(at, { species, at: entry.at });
      return total(text, whole, dissolved ? DISSOLVED : undefined);
    }
    case "invariant": {
      const { name, value: sum } = network.invariants[entry.invariant];
      return total(name, forms.linear(at, sum) ?? new Map());
    }
    case "pH": {
      const species = network.proton ?? 0;
      const lnActivity = g.sub(Math.log(network.species[species].molar), g.mul(Math.LN10, value));
      return { entry, value: lnActivity, text: "pH", species };
    }
  }
}
