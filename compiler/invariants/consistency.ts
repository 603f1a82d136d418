import type { Model } from "../model/model.js";
import { listOf } from "../../dsl/report.js";
import type { Conditions } from "../model/conditions.js";
import { exemptionsOf, type Form, type Forms } from "./forms.js";

/** Redundant constants agree when the product around their cycle is this close to 1. */
const CYCLE_TOLERANCE = 1e-6;
const INVARIANCE_TOLERANCE = 1e-9;

/** Equilibria that follow from others must have the constant that those imply. */
export function checkCycles(model: Model, at: Conditions): void {
  const { g, network, report } = model;
  for (const { name, terms, at: span } of network.equilibria) {
    if (terms.length > 0) continue;
    report.error("empty-equilibrium", `equilibrium ${name} changes no species`, span);
  }
  for (const cycle of model.groups.flatMap((group) => group.tableau.cycles)) {
    const steps = [...cycle].sort(([a], [b]) => a - b);
    const members = steps.map(([e]) => network.equilibria[e]);
    const gap = g.total(steps.map(([, times], k) => g.mul(times, at.lower(members[k].lnK))));
    const last = members[members.length - 1];
    const names = listOf(members.map(({ name }) => name));
    const message = `the equilibria ${names} form a cycle, and their constants disagree`;
    const factor = Math.exp(Math.abs(model.estimate(gap)));
    if (factor > 1 + CYCLE_TOLERANCE) {
      const help = `they differ by a factor of ${+factor.toPrecision(7)}; remove one, since the others imply it`;
      report.error("inconsistent-cycle", message, last.at, { help });
    }
    model.require(g.le(g.abs(gap), CYCLE_TOLERANCE), last.at, message);
  }
}

/** Each named invariant must be linear, and no equilibrium may change it. */
export function checkInvariants(model: Model, forms: Forms, at: Conditions): void {
  const { g, network, report } = model;
  for (const invariant of network.invariants) {
    const form = forms.linear(at, invariant.value);
    if (!form) {
      const message = `invariant ${invariant.name} is not a linear combination of concentrations`;
      report.error("nonlinear-invariant", message, invariant.at, {
        help: "use `let` for other expressions",
      });
      continue;
    }
    const isExempt = exemptionsOf(network, invariant, form);
    for (const { name, terms } of network.equilibria.filter(({ across }) => !across)) {
      if (terms.some(({ species }) => isExempt(species))) continue;
      const holds = unchanged(model, at, form, terms);
      const message = `${invariant.name} is not an invariant: equilibrium ${name} changes it`;
      const size = (cell: number) => model.estimate(holds.size, cell);
      if ([0, g.cells - 1].some((cell) => !model.estimate(holds.node, cell) && size(cell) >= 0)) {
        const help = "total([X]) adds up all the forms of X, each with its weight";
        report.error("not-invariant", message, invariant.at, { help });
      }
      model.require(holds.node, invariant.at, message);
    }
  }
}

function unchanged(
  { g }: Model,
  at: Conditions,
  form: Form,
  terms: readonly { species: number; coefficient: number }[],
) {
  const changes = terms.map(({ species, coefficient }) =>
    g.mul(g.mul(coefficient, form.get(species) ?? 0), at.weightRatio(terms[0].species, species)),
  );
  const size = g.total(changes.map(g.abs));
  return { size, node: g.le(g.abs(g.total(changes)), g.mul(INVARIANCE_TOLERANCE, size)) };
}
