import type { ChemicalReadout, Expr, SpatialReadout } from "../../dsl/expression.js";
import type { Form } from "../invariants/forms.js";
import { along } from "../graph/derivative.js";
import type { Node } from "../graph/node.js";
import { ionicStrengthOf, waterActivityOf } from "../speciation/activity.js";
import { beyond } from "../mesh/beyond.js";
import { deltaIn, heavyFormOf } from "../isotopes/deltas.js";
import { ratio } from "../model/conditions.js";
import { centreOf } from "../mesh/mesh.js";
import type { Equations } from "./equations.js";
import { equilibriumTurnover } from "./turnover.js";
import { clockRates } from "./time.js";

/** In mol/L. Below it there is only the trace that speciation adds to a total of zero. */
const NO_PROTONS = 1e-90;

/** The value of a species, a variable or a read-out in the integrated state. */
export function readState(system: Equations, expr: Expr): Node {
  const { g, components } = system.model;
  switch (expr.kind) {
    case "species":
      return system.concentrations[expr.index];
    case "variable":
      return system.state[components.length + expr.index];
    case "total":
    case "activity":
    case "alkalinity":
    case "delta":
    case "pH":
    case "ionicStrength":
    case "waterActivity":
      return chemical(system, expr);
    case "equilibriumRate":
      return g.div(
        equilibriumTurnover(system.equilibrated, expr.index, expr.at),
        system.lower(system.model.network.equilibria[expr.index].weight),
      );
    case "contribution": {
      // A total that is a function of other unknowns stays as it is, unless the process moves it.
      const held = system.state
        .filter(({ kind }) => kind !== "load")
        .map((total) => [total, g.zero] as const);
      const direction = new Map([...held, ...directionOf(system, expr.source)]);
      const { source } = expr;
      const { reactions } = system.model.network;
      const process = typeof source === "number" ? reactions[source].name : source;
      return along(g, direction, `t_by_${process}`)(system.equilibrated.lower(expr.of));
    }
    case "flux":
    case "integral":
    case "beyond":
    case "sample":
      return spatial(system, expr);
    default:
      return system.lower(expr);
  }
}

function chemical(system: Equations, expr: ChemicalReadout): Node {
  const { model, conditions, concentrations } = system;
  const { g, network } = model;
  const { forms } = system.waters;
  const activity = (k: number) => g.mul(concentrations[k], g.exp(system.solution.lnGamma[k]));
  switch (expr.kind) {
    case "total": {
      const form = forms.total(conditions, expr);
      const isConserved = model.groupOf[expr.species].equilibria.every(
        (e) => !network.equilibria[e].across,
      );
      if (expr.dissolved || !isConserved || [...form.keys()].some((k) => model.sites.has(k)))
        return forms.valueOf(form, concentrations);
      const parts = [...form].filter(([k]) => system.stateOf.has(k));
      return g.total(parts.map(([k, count]) => g.mul(count, system.totalOf(k))));
    }
    case "delta":
      return deltaIn(
        model,
        heavyFormOf(model, forms, conditions, expr),
        expr.isotope,
        concentrations,
      );
    case "activity":
      return activity(expr.species);
    case "alkalinity":
      return g.label(forms.valueOf(forms.alkalinity(conditions), concentrations), "alkalinity");
    case "ionicStrength":
      return system.solution.ionicStrength ?? ionicStrengthOf(model, conditions, concentrations);
    case "waterActivity":
      return system.solution.waterActivity ?? waterActivityOf(model, concentrations);
    case "pH": {
      const proton = network.proton ?? 0;
      const molar = g.mul(activity(proton), 1 / network.species[proton].molar);
      return g.label(g.select(g.lt(NO_PROTONS, molar), g.neg(g.apply("log10", molar)), NaN), "pH");
    }
  }
}

/** The rate at which one process moves each state. */
function directionOf(
  system: Equations,
  source: (Expr & { kind: "contribution" })["source"],
): Map<Node, Node> {
  const { g, network, components } = system.model;
  if (source === "conditions") {
    const variables = network.variables.map(
      ({ rate }, k) => [system.state[components.length + k], system.lower(rate)] as const,
    );
    return new Map([...clockRates(system.model), ...variables]);
  }
  if (source === "transport")
    return new Map(system.carried().map((rate, k) => [system.state[k], rate]));
  const rate = system.chemistry.rate(source);
  return new Map(
    system.chemistry
      .effects(source)
      .map(({ component, count, ratio }) => [
        system.totalOf(component),
        g.mul(g.mul(count, ratio), rate),
      ]),
  );
}

function spatial(system: Equations, expr: SpatialReadout): Node {
  const { g, mesh, report } = system.model;
  switch (expr.kind) {
    case "integral":
      return g.sumOverCells(
        g.mul(
          system.lower(expr.of),
          mesh.attribute("dx", ({ start, end }) => end - start),
        ),
      );
    case "beyond":
      return beyond(system.model, expr.side, system.lower(expr.of), system.lower);
    case "sample": {
      const weight = sampleWeight(system, expr);
      return g.sumOverCells(
        g.select(g.apply("eq", weight, 0), 0, g.mul(weight, system.lower(expr.of))),
      );
    }
    case "flux": {
      const form = system.waters.forms.linear(system.conditions, expr.of);
      if (!form) {
        report.error("nonlinear-flux", "a flux is of a species, a total or an invariant", expr.at);
        return g.zero;
      }
      const inward = [...amountCounts(system, form)].flatMap(([k, count]) =>
        system
          .movement(k)
          .boundaries.filter(({ end }) => end === expr.end)
          .map(({ amount }) => g.mul(count, amount)),
      );
      return g.mul(expr.end === "start" ? 1 : -1, g.sumOverCells(g.total(inward)));
    }
  }
}

/** Turns a combination of concentrations into one of amounts, counted like its leading species. */
export function amountCounts(system: Equations, form: Form): Form {
  const { g } = system.model;
  const keys = [...form.keys()];
  const reference =
    keys.find((k) => form.get(k) === g.one) ??
    keys.find((k) => form.get(k)?.kind === "constant") ??
    keys[0];
  return new Map(
    [...form].map(([k, count]) => [
      k,
      g.mul(
        count,
        ratio(system.model, system.conditions.weight(reference), system.conditions.weight(k)),
      ),
    ]),
  );
}

/** Linear interpolation between the cells' centres. At a column's top the line goes on; other ends take the nearest cell. */
function sampleWeight(system: Equations, expr: SpatialReadout & { kind: "sample" }): Node {
  const { model } = system;
  const { g, mesh } = model;
  const inside = g.apply("eq", mesh.centres.region, expr.place);
  if (!expr.position) return inside;
  const cells = mesh.cells.filter(({ region }) => region === expr.place);
  const [first, last] = [cells[0], cells[cells.length - 1]];
  const asked = system.uniform(system.lower(expr.position), expr.at, "the position of a sample");
  const slack = 1e-9 * (last.end - first.start);
  const message = `this sample lies outside the domain, which runs from ${first.start} to ${last.end} ${model.network.units.length}`;
  model.require(
    g.and(g.le(first.start - slack, asked), g.le(asked, last.end + slack)),
    expr.at,
    message.trim(),
  );
  const offset = g.sub(g.clamp(asked, centreOf(first), centreOf(last)), mesh.centres.position);
  const gap = (name: string, step: number, end: "first" | "last") =>
    mesh.attribute(name, (cell, k) =>
      cell[end] ? 1 : Math.abs(centreOf(mesh.cells[k + step]) - centreOf(cell)),
    );
  const reach = g.select(
    g.lt(offset, 0),
    gap("gap_before", -1, "first"),
    gap("gap_after", 1, "last"),
  );
  const weight = g.mul(inside, g.max(0, g.sub(1, g.div(g.abs(offset), reach))));
  if (model.network.domain.kind !== "column" || cells.length < 2) return weight;
  const beyond = g.div(
    g.max(0, g.sub(centreOf(first), asked)),
    centreOf(cells[1]) - centreOf(first),
  );
  return g.add(
    weight,
    g.mul(
      beyond,
      mesh.attribute("top_slope", (_, k) => [1, -1][k] ?? 0),
    ),
  );
}
