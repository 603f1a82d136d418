import { reachable, type Node } from "../compiler/graph/node.js";
import { Model } from "../compiler/model/model.js";
import { System } from "../compiler/system/system.js";
import type { Expr, ProcessReadout } from "../dsl/expression.js";
import type { Network } from "../dsl/network.js";
import type { Snapshot } from "../runtime/snapshot.js";
import { basisOf, type Unknown } from "./analysis/basis.js";
import { eliminate } from "./analysis/elimination.js";
import { sampleOf, type Point } from "./analysis/sample.js";
import { only } from "./document.js";
import { LIMITS } from "./limits.js";
import { Notation } from "./notation.js";

/** A network, and all that the sections of its explanation share. */
export type Derivation = ReturnType<typeof derivationOf>;

type Source = Extract<ProcessReadout, { kind: "contribution" }>["source"];

/** The read-outs that the sections want, beyond the network's own expressions. */
function readoutsOf({ network, groups }: Model) {
  const { at, proton, species, equilibria, activity } = network;
  const inCycles = new Set(
    groups.flatMap(({ tableau }) => tableau.cycles.flatMap((c) => [...c.keys()])),
  );
  const determined = [...equilibria.keys()].filter((e) => !inCycles.has(e));
  const activities = species.map((_, k): Expr =>
    activity ? { kind: "activity", species: k, at } : { kind: "species", index: k },
  );
  const protons = (index: number) => {
    const of: Expr = { kind: "species", index };
    const by = (source: Source): Expr => ({ kind: "contribution", source, of, at });
    return {
      pH: { kind: "pH", at } as Expr,
      alkalinity: { kind: "alkalinity", at } as Expr,
      byTransport: by("transport"),
      byConditions: by("conditions"),
    };
  };
  return {
    activities,
    netRates: new Map<number, Expr>(
      determined
        .slice(0, LIMITS.netRates)
        .map((index) => [index, { kind: "equilibriumRate", index, at }]),
    ),
    protons: proton === undefined ? undefined : protons(proton),
  };
}

/** Whether [H+] can change while every total stays the same. */
function movesWithConditions({ model, concentrations }: System): boolean {
  const { proton } = model.network;
  const isCondition = (node: Node) =>
    node.kind === "load" &&
    (node.buffer === "clock" || (node.buffer === "state" && node.index >= model.components.length));
  return proton !== undefined && reachable([concentrations[proton]]).some(isCondition);
}

export function derivationOf(network: Network, start?: Snapshot) {
  const { species, reactions, equilibria, proton } = network;
  const model = new Model(network);
  const system = new System(model);
  const readouts = readoutsOf(model);
  const sample = sampleOf(network, {
    values: [
      ...[...species, ...reactions, ...equilibria].map(({ weight }) => weight),
      ...reactions.flatMap(({ rate, terms }) => [rate, ...terms.map((term) => term.coefficient)]),
      ...equilibria.map(({ lnK }) => lnK),
      ...readouts.activities,
      ...readouts.netRates.values(),
      ...Object.values(readouts.protons ?? {}),
      ...(network.fixedProton ? [network.fixedProton] : []),
    ],
    slopes: only<Expr>(
      proton !== undefined,
      { kind: "species", index: proton ?? 0 },
      readouts.activities[proton ?? 0],
    ),
    varied: [...species.keys()].filter((k) => !model.isKinetic(k)),
    start,
  });
  const basis = basisOf(system);
  const weight = (k: number, point: Point = sample) => point.value(species[k].weight);

  /** What one unit of a reaction adds to each unknown. */
  function effectsOf(reaction: number): Map<Unknown, number> {
    const effects = new Map<Unknown, number>();
    const per = sample.value(reactions[reaction].weight);
    for (const { species: k, coefficient } of reactions[reaction].terms) {
      for (const [unknown, count] of basis.partsOf(k)) {
        const effect = (count * sample.value(coefficient) * per) / weight(unknown.component);
        effects.set(unknown, (effects.get(unknown) ?? 0) + effect);
      }
    }
    return effects;
  }

  return {
    network,
    model,
    basis,
    sample,
    readouts,
    effectsOf,
    weight,
    hasMovingConstants: movesWithConditions(system),
    isSaved: start !== undefined,
    write: new Notation(system),
    eliminations: basis.groups.map((group) => ({ group, ...eliminate(network, group) })),
    /** The activity coefficient; 1 for a species that is absent, where it has no effect. */
    gamma: (k: number, point: Point = sample) =>
      point.value(readouts.activities[k]) / point.concentrations[k] || 1,
    valueOf({ counts, component }: Unknown, point: Point = sample): number {
      let amount = 0;
      for (const [k, count] of counts) amount += count * weight(k, point) * point.concentrations[k];
      return amount / weight(component, point);
    },
  };
}
