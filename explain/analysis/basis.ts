// The kernel picks its components for accuracy. A reader is better served by those of the textbooks,
// in which the total of H+ is minus the alkalinity. Both span the same invariants.

import type { Form } from "../../compiler/invariants/forms.js";
import { tableauWith, type Group } from "../../compiler/canonical/groups.js";
import { countIn, type Combination, type Tableau } from "../../compiler/canonical/tableau.js";
import type { System } from "../../compiler/system/system.js";

/** A kinetic species, or the total of a component: what one differential equation is for. */
export interface Unknown {
  readonly component: number;
  readonly isKinetic: boolean;
  /** It is the component's column of the tableau times this, which is 1 or -1. */
  readonly sign: number;
  /** How much of it each species holds. */
  readonly counts: Combination;
  readonly isAlkalinity: boolean;
  /** The name that the file gives it. */
  readonly name?: string;
}

export interface Basis {
  /** The groups that have equilibria, each with the tableau that is shown. */
  readonly groups: readonly Group[];
  readonly unknowns: readonly Unknown[];
  /** The unknowns that a species is part of, each with its count. */
  partsOf(species: number): (readonly [Unknown, number])[];
  /** Each of the file's invariants as a combination of the unknowns. */
  readonly named: readonly { name: string; parts: ReadonlyMap<Unknown, number> }[];
}

const near = (a: number, b: number) => Math.abs(a - b) < 1e-12;

export function basisOf(system: System): Basis {
  const { model, conditions } = system;
  const { network } = model;
  const { forms } = system.waters;
  const numbers = (form?: Form) =>
    new Map([...(form ?? [])].map(([k, count]) => [k, model.estimate(count)]));
  const alkalinity = numbers(
    network.proton === undefined ? undefined : forms.alkalinity(conditions),
  );
  const all = model.groups.map((group) =>
    group.equilibria.length > 0
      ? { ...group, tableau: familiarTableau(system, group, alkalinity) }
      : group,
  );
  const tableaux = new Map(all.flatMap(({ species, tableau }) => species.map((k) => [k, tableau])));
  const components = new Set(all.flatMap(({ tableau }) => tableau.components));
  // An invariant holds each total as often as it holds that total's component.
  const invariants = network.invariants.map(({ name, value }) => ({
    name,
    parts: [...numbers(forms.linear(conditions, value))].filter(
      ([k, count]) => components.has(k) && !near(count, 0),
    ),
  }));

  function unknownOf({ species, equilibria, tableau }: Group, component: number): Unknown {
    const isKinetic = equilibria.length === 0;
    const isAlkalinity =
      !isKinetic &&
      component === network.proton &&
      species.every((k) => near(alkalinity.get(k) ?? 0, -countIn(tableau, k, component)));
    const sign = isAlkalinity ? -1 : 1;
    const isIt = ({ parts }: (typeof invariants)[number]) =>
      parts.length === 1 && parts[0][0] === component && near(parts[0][1], sign);
    const holders = species.filter((k) => countIn(tableau, k, component) !== 0);
    const counts = new Map(holders.map((k) => [k, sign * countIn(tableau, k, component)]));
    const name = isKinetic ? undefined : invariants.find(isIt)?.name;
    return { component, isKinetic, sign, counts, isAlkalinity, name };
  }

  const rank = ({ isKinetic, component }: Unknown) =>
    isKinetic ? 0 : component === network.proton ? 2 : 1;
  const unknowns = all
    .flatMap((group) => group.tableau.components.map((k) => unknownOf(group, k)))
    .sort((a, b) => rank(a) - rank(b) || a.component - b.component);
  const byComponent = new Map(unknowns.map((unknown) => [unknown.component, unknown]));
  const inUnknowns = (parts: Iterable<readonly [number, number]>) =>
    [...parts].flatMap(([k, count]) => {
      const unknown = byComponent.get(k);
      return unknown ? [[unknown, count * unknown.sign] as const] : [];
    });
  return {
    groups: all.filter(({ equilibria }) => equilibria.length > 0),
    unknowns,
    partsOf: (k) => inUnknowns(tableaux.get(k)?.formulas.get(k) ?? []),
    named: invariants.map(({ name, parts }) => ({ name, parts: new Map(inUnknowns(parts)) })),
  };
}

/** The file's `components`, then H+, then each other component at the zero level of protons. */
function familiarTableau(system: System, group: Group, alkalinity: Combination): Tableau {
  const { network } = system.model;
  const { proton } = network;
  const given = system.waters.forms.totals.tableau(group);
  if (proton === undefined) return given;
  const atZeroLevel = (component: number) =>
    group.species.find((k) => {
      const others = [...(given.formulas.get(k) ?? [])].filter(([j]) => j !== proton);
      const isForm = others.length === 1 && countIn(given, k, component) === 1;
      return isForm && alkalinity.get(k) === 0;
    }) ?? component;
  return tableauWith(network, group, [
    ...(network.components?.species ?? []),
    proton,
    ...given.components.filter((k) => k !== proton).map(atZeroLevel),
  ]);
}
