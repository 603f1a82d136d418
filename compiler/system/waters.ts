import { porousPlaces, usesWater } from "../../dsl/domain.js";
import type { Composition } from "../../dsl/network.js";
import { ALL_PHASES, DISSOLVED, Forms, SUSPENDED, type Pool } from "../invariants/forms.js";
import type { Node } from "../graph/node.js";
import { compose, type Composed } from "../speciation/composition.js";
import { conditionsAt, type Conditions } from "../model/conditions.js";
import type { Place } from "../mesh/mesh.js";
import type { Model } from "../model/model.js";

const phasesIn = (porous: boolean) => (porous ? DISSOLVED : SUSPENDED);

/** The initial state and the named waters, each worked out once for each place that uses it. */
export class Waters {
  readonly forms: Forms;
  /** The conditions in every cell at the start. */
  readonly start: Conditions;
  private readonly known = new Map<string, readonly Node[]>();

  constructor(private readonly model: Model) {
    const { network, mesh, components } = model;
    this.start = this.initialConditions(mesh.centres);
    this.forms = new Forms(model, () => this.initialConditions(mesh.origin));
    model.initialGuess = (state) =>
      state < components.length
        ? this.given(network.initial, this.start, components[state])
        : this.start.variable(state - components.length);
  }

  initial(): Composed {
    const { model, forms, start } = this;
    const { mesh, network } = model;
    const { entries, deltas, water, at } = network.initial;
    const composed = (phases: readonly Pool[]) =>
      compose(model, forms, start, {
        name: "the initial state",
        entries,
        deltas,
        at,
        lower: start.lower,
        fromNothing: true,
        phases: ALL_PHASES,
        water: water && { ...water, phases: this.counted(phases) },
      });
    if (!water?.flows) {
      this.warnOfSorbed();
      return composed(ALL_PHASES);
    }
    const [first, ...others] = [...new Set(water.porous)].map((porous) =>
      composed(phasesIn(porous)),
    );
    if (others.length === 0) return first;
    const inPlace = (part: (composed: Composed) => Node) =>
      mesh.byRegion(
        mesh.centres,
        water.porous.map((porous) => part(porous === water.porous[0] ? first : others[0])),
      );
    return {
      ...first,
      concentrations: network.species.map((_, k) => inPlace((one) => one.concentrations[k])),
      physical: inPlace(({ physical }) => physical),
    };
  }

  /** What flows in at a place: pore water where it is porous, and else a water with its solids. */
  water(index: number, place: Place): readonly Node[] {
    const key = `${index} ${place.position.id} ${place.region.id}`;
    const cached = this.known.get(key);
    if (cached) return cached;
    const { g, mesh, network } = this.model;
    const { domain, waters } = network;
    const porous = porousPlaces(domain);
    const fed = porous.filter(
      (_, k) =>
        domain.kind !== "boxes" || usesWater({ ...domain, boxes: [domain.boxes[k]] }, index),
    );
    const kinds = new Map(
      [...new Set(fed)].map((kind) => [kind, this.composed(index, place, phasesIn(kind))]),
    );
    const [first] = kinds.values();
    const concentrations = this.model.shortNames.map((name, k) => {
      const values = porous.map((kind) => (kinds.get(kind) ?? first)[k]);
      const value = mesh.byRegion(place, values);
      return value.kind === "load" ? value : g.alias(value, `${waters[index].name}_${name}`);
    });
    this.known.set(key, concentrations);
    return concentrations;
  }

  /** Works out the waters that nothing has used, so that their faults are reported too. */
  checkUnused(): void {
    const used = new Set([...this.known.keys()].map((key) => parseInt(key)));
    const { network, mesh } = this.model;
    network.waters.forEach(
      (_, index) => used.has(index) || this.composed(index, mesh.origin, ALL_PHASES),
    );
  }

  /** A pore water, and what is sorbed in equilibrium with it on the given solids. */
  loaded(index: number, place: Place, solids: (species: number) => Node): readonly Node[] {
    return this.composed(index, place, [...DISSOLVED, "sorbed"], solids);
  }

  /** What exchangers, surfaces and isotherms hold is loaded on top of a water's totals. */
  private counted(phases: readonly Pool[]): readonly Pool[] {
    const hasSorbed = this.model.network.species.some(({ isSorbed }) => isSorbed);
    return hasSorbed ? phases.filter((phase) => phase !== "sorbed") : phases;
  }

  /** A water's equilibria feel the variables, such as temperature, of the cell that it meets. */
  private composed(
    index: number,
    place: Place,
    phases: readonly Pool[],
    solids?: (species: number) => Node,
  ): readonly Node[] {
    const { model } = this;
    const water = model.network.waters[index];
    const conditions: Conditions = conditionsAt(model, place, {
      variable: (k) => model.g.load("state", model.components.length + k),
      species: (k) =>
        solids && model.network.species[k].phase === "solid"
          ? solids(k)
          : this.given(water, conditions, k),
    });
    const { concentrations, physical, complaint } = compose(model, this.forms, conditions, {
      ...water,
      name: `water ${water.name}`,
      lower: conditions.lower,
      fromNothing: true,
      phases,
      water: {
        entries: water.entries.length,
        deltas: water.deltas.length,
        phases: this.counted(phases),
      },
    });
    model.require(physical, water.at, complaint);
    return concentrations;
  }

  /** A water that only `initial` uses shares its totals with the solids, as no pore water does. */
  private warnOfSorbed(): void {
    const { model, forms, start } = this;
    const { entries, water } = model.network.initial;
    const { species, invariants } = model.network;
    if (!water?.porous.includes(true)) return;
    for (const entry of entries.slice(0, water.entries)) {
      if (entry.kind !== "total" && entry.kind !== "invariant") continue;
      const [text, form] =
        entry.kind === "total"
          ? [`total([${species[entry.species].name}])`, forms.total(start, entry)]
          : [
              invariants[entry.invariant].name,
              forms.linear(start, invariants[entry.invariant].value),
            ];
      const members = [...(form?.keys() ?? [])].filter(
        (k) => !model.closed.isKinetic(k) && !species[k].isSorbed,
      );
      const [solute, sorbed] = [true, false].map((dissolved) =>
        members.find((k) => (species[k].phase === "water") === dissolved),
      );
      if (solute === undefined || sorbed === undefined) continue;
      const named = entry.kind === "total" ? entry.species : solute;
      if (species[named].phase !== "water" || start.lower(entry.value) === model.g.zero) continue;
      model.report.warn(
        "shared-with-solids",
        `${text} includes the sorbed ${species[sorbed].name}, since only initial uses water ${water.name}`,
        entry.at,
        {
          help: `write dissolved([${species[named].name}]) for the pore water alone, or give ${text} under initial`,
        },
      );
    }
  }

  private initialConditions(place: Place): Conditions {
    const { network } = this.model;
    const conditions: Conditions = conditionsAt(this.model, place, {
      variable: (k) => conditions.lower(network.variables[k].initial),
      species: (k) => this.given(network.initial, conditions, k),
    });
    return conditions;
  }

  /** A kinetic species' concentration, unless an invariant of the composition may settle it. */
  private given({ entries }: Composition, at: Conditions, species: number): Node | undefined {
    const { g, network } = this.model;
    if (!this.model.closed.isKinetic(species) || network.species[species].heavy) return undefined;
    const entry = entries.find((other) => "species" in other && other.species === species);
    if (entry) return entry.by ? undefined : at.lower(entry.value);
    const counted = entries.some((other) =>
      other.kind === "invariant"
        ? this.forms.linear(at, network.invariants[other.invariant].value)?.has(species)
        : other.kind === "pH" && species === network.proton,
    );
    return counted ? undefined : g.zero;
  }
}
