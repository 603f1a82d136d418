// The two approaches that make use of [H+] settling all other species: direct substitution, which
// integrates it, and the iteration of Follows et al. (2006), as Hofmann et al. (2008) give it in
// their equations 11 and 12.

import { along, slopeOf } from "../graph/derivative.js";
import type { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";
import { overHolders } from "../model/holders.js";
import type { Model } from "../model/model.js";
import { clockRates } from "../system/time.js";
import type { Conditions } from "../model/conditions.js";
import { distribute, splitComponents, type Split } from "../speciation/mass-action.js";
import { solveSpecialised } from "../speciation/specialised.js";
import { storedTotals, type Formulate } from "./formulation.js";
import { suddenShift } from "./sudden-shifts.js";

/** The iteration converges linearly, so it must go on until [H+] moves by less than this share. */
const FOLLOWS = { tolerance: 1e-12, steps: 500 };
/** While the guess is poor, the acid's mean number of protons is kept this far inside 0 to 2. */
const MARGIN = 1e-6;

const amountsAt = (g: Graph, split: Split, proton: Node) =>
  distribute(g, split, [{ value: proton, log: g.ln(proton) }]).amounts;

/** The concentrations, with [H+] as `protonOf` finds it; or why that is not enough to settle them. */
function speciated(
  model: Model,
  at: Conditions,
  protonOf: (split: Split) => Node | string,
): readonly Node[] | string {
  const { g, network, components, groups } = model;
  const totals = storedTotals(model);
  const constraints = groups.map(({ tableau }) => ({
    tableau,
    totals: new Map(tableau.components.map((k) => [k, totals[components.indexOf(k)]])),
  }));
  if (groups.some(({ tableau }) => tableau.massAction))
    return "it needs a total of H+ that rises with [H+], which a -mass_balance here does not promise";
  let obstacle: string | undefined;
  let hasAcids = false;
  const { concentrations } = solveSpecialised(model, at, constraints, (_, problem) => {
    const split = splitComponents(problem);
    const other = split.masters.find(({ key }) => key !== network.proton);
    if (other)
      obstacle ??= `it solves acid-base systems, and [H+] alone does not settle the species of ${network.species[other.key].name}`;
    if (other || split.masters.length === 0)
      return [
        ...distribute(
          g,
          split,
          split.masters.map(() => ({ value: g.one, log: g.zero })),
        ).amounts,
      ];
    hasAcids = true;
    const proton = protonOf(split);
    if (typeof proton === "string") obstacle ??= proton;
    return [...amountsAt(g, split, typeof proton === "string" ? g.one : proton)];
  });
  return (
    obstacle ?? (hasAcids ? concentrations : "it solves for [H+], which no acid here exchanges")
  );
}

export const directSubstitution: Formulate = (model, at) => {
  const { g, network, components } = model;
  const { proton = -1 } = network;
  const place = components.indexOf(proton);
  const stored = storedTotals(model);
  const concentrations = suddenShift(model, at) ?? speciated(model, at, () => stored[place]);
  if (typeof concentrations === "string") return concentrations;
  const total = overHolders(model, at, (k, weight) => g.mul(weight, concentrations[k]))[place];
  return {
    concentrations,
    totals: stored.with(place, total),
    species: new Map([[place, proton]]),
    change({ change }) {
      const rates = clockRates(model);
      change.forEach((rate, k) => k === place || rates.set(g.load("state", k), rate));
      const unexplained = g.sub(change[place], along(g, rates)(total));
      return change.with(place, g.div(unexplained, slopeOf(g, total, stored[place])));
    },
  };
};

/** The three forms of the first diprotic acid, from the fewest protons to the most. */
function diproticAcid({ linear, counts }: Split, isPreferred: (total: Node) => boolean) {
  const acids = linear.flatMap(({ total, members }) => {
    const forms = members.toSorted((a, b) => counts[a][0] - counts[b][0]);
    const least = counts[forms[0]][0];
    return forms.length === 3 && forms.every((i, n) => counts[i][0] === least + n)
      ? [{ total, forms, least }]
      : [];
  });
  return acids.find(({ total }) => isPreferred(total)) ?? acids.at(-1);
}

export const follows: Formulate = (model, at) => {
  const { g, network, components } = model;
  const totals = storedTotals(model);
  const isCarbonate = (total: Node) =>
    /^(CO2|H2CO3|HCO3|CO3)\b/.test(network.species[components[totals.indexOf(total)]]?.name ?? "");
  const concentrations = speciated(model, at, (split) => {
    const acid = diproticAcid(split, isCarbonate);
    if (!acid)
      return "it needs carbonate, or another acid with just three forms, as the main buffer";
    const [{ total, cold = 0 }] = split.masters;
    const held = (proton: Node, counted: (i: number) => boolean) =>
      g.total(
        amountsAt(g, split, proton).map((amount, i) =>
          g.mul(counted(i) ? split.counts[i][0] : 0, amount),
        ),
      );
    const [k0, k1, k2] = acid.forms.map((i) => g.exp(split.problem.species[i].lnK));
    const loop = g.loop({
      name: "solve_H_by_follows",
      summary: "[H+] by the iteration of Follows et al. (2006).",
      start: [["H", Math.exp(cold)]],
      results: 1,
      limit: FOLLOWS.steps,
      step([last]) {
        const left = g.sub(
          total,
          held(last, (i) => !acid.forms.includes(i)),
        );
        const mean = g.sub(g.div(left, acid.total), acid.least);
        const n = g.clamp(mean, MARGIN, 2 - MARGIN);
        // The positive root of a H² + b H - c, in the form that does not cancel.
        const [a, b, c] = [g.mul(g.sub(2, n), k2), g.mul(g.sub(1, n), k1), g.mul(n, k0)];
        const root = g.apply("sqrt", g.add(g.mul(b, b), g.mul(4, g.mul(a, c))));
        const next = g.select(
          g.lt(0, b),
          g.div(g.mul(2, c), g.add(b, root)),
          g.div(g.sub(root, b), g.mul(2, a)),
        );
        const isStill = g.lt(g.abs(g.sub(next, last)), g.mul(FOLLOWS.tolerance, next));
        return { next: [next], done: g.and(isStill, g.apply("eq", n, mean)) };
      },
    });
    const [proton] = loop.results;
    const residual = g.sub(
      held(proton, () => true),
      total,
    );
    const slope = slopeOf(g, residual, proton);
    loop.equations = { residuals: [residual], solve: ([right]) => [g.div(right, slope)] };
    model.require(
      g.apply("eq", proton, proton),
      network.at,
      "the method follows does not converge here, since carbonate is not the main buffer",
    );
    return proton;
  });
  return typeof concentrations === "string"
    ? concentrations
    : { concentrations, totals, species: new Map(), change: ({ change }) => [...change] };
};
