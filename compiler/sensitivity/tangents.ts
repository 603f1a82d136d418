import type { ParameterDescription } from "../../runtime/kernel.js";
import { differentiator, NO_GRADIENT, type Gradient } from "../graph/derivative.js";
import type { Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import { clockRates } from "../system/time.js";
import type { Program, Store } from "../program/program.js";

/** The derivative of a node by each of the chosen parameters, in the coherent units. */
export type Tangent = (node: Node) => Node[];

/** Differentiates a program's values, and keeps the slots that their derivatives need. */
export class Tangents {
  /** To be fixed at the start of a run, after the program's own. */
  readonly latches: Store[] = [];
  /** After the program's own: each delay, then the derivatives of what events assign. */
  readonly parameters: ParameterDescription[] = [];
  /** The size of each chosen parameter. A derivative of the state is stored times this. */
  readonly scales: readonly Node[];
  /** At a fixed time. */
  readonly of: Tangent;
  /** At the time of an event, which moves with the parameters by their delays. */
  readonly atEvent: Tangent;
  private readonly assigned = new Map<number, number[]>();
  private readonly latched = new Map<Node, Node>();

  constructor(
    private readonly model: Model,
    private readonly program: Program,
    private readonly chosen: readonly number[],
  ) {
    const { g, network } = model;
    this.scales = chosen.map((k) => {
      const size = g.abs(model.parameter(k));
      return this.latch(g.select(g.lt(0, size), size, network.parameters[k].unit.scale));
    });
    const delays = chosen.map((k) => g.load("parameters", this.addParameter(k, 0)));
    for (const k of new Set(program.description.events.flatMap(({ parameters }) => parameters)))
      this.assigned.set(
        k,
        chosen.map((by) => this.addParameter(k, +(by === k))),
      );
    this.of = this.tangent(new Map());
    const moving = [...clockRates(model)].map(
      ([node, rate]) => [node, this.gradient(delays.map((delay) => g.mul(rate, delay)))] as const,
    );
    this.atEvent = this.tangent(new Map(moving));
  }

  /** The parameters that hold the derivatives of one that an event assigns. */
  slotsOf(parameter: number): readonly number[] {
    return this.assigned.get(parameter) ?? [];
  }

  private tangent(given: ReadonlyMap<Node, Gradient>): Tangent {
    const { model, chosen, program } = this;
    const { g, network } = model;
    const count = program.description.states.length;
    const following = new Map(chosen.map((k) => [model.parameter(k), k]));
    const unit = (k: number) => chosen.map((by) => g.node(+(by === k)));
    const ofGiven = (k: number) =>
      this.assigned.get(k)?.map((slot) => g.load("parameters", slot)) ?? unit(k);
    const slopes = (gradient: Gradient) => chosen.map((_, j) => gradient.get(j) ?? g.zero);
    const of = differentiator(g, (node, inner) => {
      if (node.kind !== "load") {
        // A chosen parameter that follows a formula also moves by itself.
        const k = following.get(node);
        if (k === undefined) return undefined;
        const formula = slopes(inner(model.constant(network.parameters[k].value)));
        const value = g.load("parameters", k);
        const isGiven = g.apply("eq", value, value);
        return this.gradient(
          ofGiven(k).map((slope, j) => g.select(isGiven, slope, g.add(formula[j], unit(k)[j]))),
        );
      }
      switch (node.buffer) {
        case "state":
          return this.gradient(
            this.scales.map((scale, j) =>
              g.mul(g.load("state", (1 + j) * count + node.index), g.div(1, scale)),
            ),
          );
        case "parameters":
          return this.gradient(ofGiven(node.index));
        case "shared":
          return this.gradient(
            slopes(inner(model.latched[node.index])).map((slope) => this.latch(slope)),
          );
        default:
          return given.get(node) ?? NO_GRADIENT;
      }
    });
    return (node) => slopes(of(node));
  }

  private gradient(slopes: readonly Node[]): Gradient {
    return new Map([...slopes.entries()].filter(([, slope]) => slope !== this.model.g.zero));
  }

  private latch(value: Node): Node {
    if (value.kind === "constant") return value;
    let node = this.latched.get(value);
    if (!node) {
      const { begin, prepare } = this.program.tasks;
      const index = begin.length + prepare.length + this.latches.length;
      this.latches.push({
        kind: "store",
        slot: { buffer: "shared", index },
        value,
        everyCell: false,
      });
      this.latched.set(value, (node = this.model.g.load("shared", index)));
    }
    return node;
  }

  private addParameter(like: number, value: number): number {
    const { parameters } = this.program.description;
    const { name, where } = parameters[like];
    this.parameters.push({
      name: `${name}'s derivative`,
      where,
      unit: "",
      scale: 1,
      offset: 0,
      value,
      structural: false,
    });
    return parameters.length + this.parameters.length - 1;
  }
}
