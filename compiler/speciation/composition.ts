import { withDeltas } from "../isotopes/composition.js";
import { takesSites } from "../canonical/sites.js";
import type { CompositionEntry, DeltaEntry } from "../../dsl/network.js";
import { columnOf } from "../canonical/conserved-sums.js";
import {
  DISSOLVED,
  exemptionsOf,
  type Form,
  type Forms,
  poolOf,
  type Pool,
} from "../invariants/forms.js";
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
  readonly deltas: readonly DeltaEntry[];
  /** The phases that a water's totals count: the first so many entries, and those that it implies. */
  readonly water?: {
    readonly entries: number;
    readonly deltas: number;
    readonly phases: readonly Pool[];
  };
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
  const complaint = `${recipe.name} has no physical solution: no set of non-negative concentrations meets ${texts}${hintFor(model, recipe)}`;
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
      const sites = model.sites.get(k);
      if ((matching.settled.has(k) && !sites) || matching.absent.has(k)) continue;
      const whole = forms.weighted(at, columnOf(tableau, k), k);
      const phases = water?.phases.includes(poolOf(network.species[k]))
        ? water.phases
        : recipe.phases;
      const kept = recipe.before ? forms.valueOf(whole, recipe.before.concentrations) : g.zero;
      const value = sites ? g.max(at.lower(sites), 0) : kept;
      totals.push({ whole, phases, form: forms.within(whole, phases), value });
    }
    const absent = tableau.components.filter((k) => matching.absent.has(k));
    const wanted = [...absent, ...held, ...tableau.components];
    return group.equilibria.length ? tableauWith(network, group, wanted) : tableau;
  });
  const components = new Set(tableaux.flatMap((tableau) => tableau.components));
  const valuesOf = (...kinds: string[]) =>
    new Map(
      demands
        .filter(({ entry, form }) => !form && kinds.includes(entry.kind))
        .map((d) => [d.species ?? 0, d.value]),
    );
  const isHeld = new Set(held);
  const independent = isHeld.size === held.length && held.every((k) => components.has(k));
  const groups = new Set(matching.tableaux.keys());
  const solution = !independent
    ? "dependent"
    : solveConstraints(model, at, {
        tableaux,
        concentrations: valuesOf("free"),
        lnActivities: valuesOf("pH", "pe"),
        unknowns: [...components].filter((k) => !isHeld.has(k) && !matching.absent.has(k)),
        totals,
        bystanders: model.closed.groups.flatMap((group, k) =>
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
    recipe.phases.includes(poolOf(network.species[k])) ? g.workedOut(value) : g.zero,
  );
  const conditions = [...groups].flatMap(({ species }) => {
    const doubtful = species.filter((k) => !solution.isChecked || components.has(k));
    const values = doubtful.map((k) => concentrations[k]);
    const before = doubtful.map((k) => g.min(recipe.before?.concentrations[k] ?? 0, 0));
    const least = g.sub(g.total(before), g.mul(ROUNDING, g.total(values.map(g.abs))));
    return values.map((value) => g.and(g.le(least, value), g.lt(value, Infinity)));
  });
  const floor = g.add(g.mul(ROUNDING, g.total(totals.map(({ value }) => g.abs(value)))), MET.trace);
  const met = (solution.isChecked ? [] : totals.filter(({ saturation }) => !saturation)).map(
    ({ form, value }) => {
      const terms = [...form].map(([k, count]) => g.mul(count, concentrations[k]));
      const slack = g.add(g.mul(MET.share, g.total(terms.map(g.abs))), floor);
      const miss = g.abs(g.sub(g.total(terms), value));
      return miss === g.zero ? g.one : g.le(miss, slack);
    },
  );
  const open = [...conditions, ...met].filter((condition) => condition !== g.one);
  const physical = g.label(g.fold("and", open, 1), "is_physical");
  const found = isFoundAgain(model, at, concentrations, (all) => solve(model, at, all));
  const whole = withDeltas(model, forms, at, recipe, { concentrations, groups });
  if (!found) return { ...whole, physical, complaint };
  const doubt = `${complaint}; or its totals also fit a pH nearer the initial one, through the database's -mass_balance`;
  return { ...whole, physical: g.and(physical, found), complaint: doubt };
}

/** The usual conflict of an entry that gives no number, which a long list of entries may not show. */
function hintFor({ network }: Model, { entries }: Recipe): string {
  const hints = entries.flatMap((entry) => {
    if (entry.kind !== "total" || !entry.by) return [];
    const { name, charge } = network.species[entry.species];
    return entry.by.kind === "saturated"
      ? `; total([${name}]) may be unable to saturate ${entry.by.name}`
      : `; total([${name}]) can balance the charge only if the other entries leave it ${charge < 0 ? "positive" : "negative"}`;
  });
  return hints.join("");
}

/** A group that no entry bears on has totals of zero, which still leaves H+ and OH-. */
function pureWater({ g, network }: Model, { tableau }: Group, recipe: Recipe): GroupConstraints {
  const present = new Set(
    tableau.components.filter((k) => recipe.phases.includes(poolOf(network.species[k]))),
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
  const levelOf = ({ kind }: CompositionEntry) =>
    (kind === "pe" ? network.electron : network.proton) ?? 0;
  if (entry.by) {
    const species = entry.kind === "total" ? entry.species : levelOf(entry);
    const name = entry.kind === "total" ? `total([${network.species[species].name}])` : entry.kind;
    const { by } = entry;
    const own = total(
      `${name} by ${by.kind === "balance" ? by.kind : by.name}`,
      forms.total(at, { species, at: entry.at }),
    );
    const charges = by.kind === "balance" ? forms.charge(at) : new Map();
    const constraint = {
      whole: charges,
      phases: DISSOLVED,
      form: charges,
      value: by.kind === "balance" ? g.zero : g.one,
      isSought: true,
      settles: species,
      saturation: by.kind === "saturated" ? by : undefined,
    };
    // The value tells the matching that the total is not simply zero.
    return {
      ...own,
      entry: { kind: "total", species, value: entry.value, at: entry.at },
      value: g.one,
      constraint,
    };
  }
  switch (entry.kind) {
    case "free": {
      const { species } = entry;
      const text = `[${network.species[species].name}]`;
      if (!takesSites(network, species)) return { entry, value, text, species };
      const { constraint, ...demand } = total(text, new Map([[species, g.one]]));
      return { ...demand, constraint: { ...constraint, isSought: true } };
    }
    case "total": {
      const { species, dissolved } = entry;
      const text = `${dissolved ? "dissolved" : "total"}([${network.species[species].name}])`;
      const whole = forms.total(at, { species, at: entry.at });
      return total(text, whole, dissolved ? DISSOLVED : undefined);
    }
    case "invariant": {
      const invariant = network.invariants[entry.invariant];
      const form: Form = forms.linear(at, invariant.value) ?? new Map();
      const { constraint, ...demand } = total(invariant.name, form);
      const exempt = [...network.species.keys()].filter(exemptionsOf(network, invariant, form));
      const whole = new Map([...form, ...exempt.map((k) => [k, g.zero] as const)]);
      return {
        ...demand,
        constraint: { ...constraint, whole, isSought: exempt.includes(network.electron ?? -1) },
      };
    }
    case "pH":
    case "pe": {
      const species = levelOf(entry);
      const { molar, standard } = network.species[species];
      const lnActivity = g.sub(
        standard ? g.ln(at.lower(standard)) : Math.log(molar),
        g.mul(Math.LN10, value),
      );
      return { entry, value: lnActivity, text: entry.kind, species };
    }
  }
}
