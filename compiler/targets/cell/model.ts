import type { Network, Output } from "../../../dsl/network.js";
import { stretchAt } from "../../../math/table.js";
import { argsOf, walk, type Node } from "../../graph/node.js";
import { lowering } from "../../model/lowering.js";
import { Model } from "../../model/model.js";
import { detach, type Input } from "./inputs.js";

/** The model of one cell of a host, whose last parameters are the inputs. */
export class CellModel extends Model {
  readonly inputs: readonly Input[];
  readonly outputs: readonly Output[];
  /** The network in its own domain. */
  readonly home: Model;

  constructor(network: Network) {
    const home = new Model(network);
    const { batch, inputs, outputs } = detach(network);
    const atOrigin = lowering(home, home.mesh.origin, () => home.g.node(NaN));
    const given = inputs.map(({ name, unit, at, formula }) => {
      const value = { kind: "number", value: home.estimate(atOrigin(formula)) } as const;
      return { name, unit, at, value, structural: false };
    });
    super({ ...batch, parameters: [...batch.parameters, ...given] }, home);
    this.inputs = inputs;
    this.outputs = outputs;
    this.home = home;
  }

  /** The file's value of each input, at a position in the place with the given index. */
  inputsAt(position: Node, region: Node): Node[] {
    const lower = lowering(this, { position, region }, () => this.g.node(NaN));
    return this.inputs.map(({ formula }) => lower(formula));
  }

  /** A host's routines keep nothing, so they work it out anew, for the file's first cell and time. */
  override latch(value: Node): Node {
    const { g, network, home } = this;
    const start = network.run.from ? this.constant(network.run.from.value) : g.zero;
    const time = this.estimate(start);
    const known = new Map([[g.load("clock", 0), start]]);
    network.forcings.forEach((forcing, k) => {
      const { value, slope, start } = stretchAt(forcing, time);
      known.set(g.load("clock", 1 + 2 * k), g.node(value + slope * (time - start)));
    });
    const substituted = (root: Node) => {
      const done = (node: Node) => known.get(node) ?? node;
      const rebuild = (node: Node) =>
        known.set(
          node,
          node.kind === "apply" ? g.apply(node.operator, ...node.args.map(done)) : node,
        );
      walk(root, argsOf, (node) => known.has(node), rebuild);
      return done(root);
    };
    const first = network.parameters.length - this.inputs.length;
    this.inputsAt(g.node(home.estimate(home.mesh.origin.position)), g.zero).forEach((input, k) =>
      known.set(this.parameter(first + k), substituted(input)),
    );
    return substituted(value);
  }
}
