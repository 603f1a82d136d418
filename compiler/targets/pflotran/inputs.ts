import type { Graph } from "../../graph/graph.js";
import { reachable, type Node, type Slot } from "../../graph/node.js";
import { printBody, stepsFor } from "../body.js";
import { atom } from "../dialect.js";
import { declarationsOf } from "../fortran/dialect.js";
import type { Library } from "../library.js";
import type { Step } from "../usage.js";

/** What a sandbox reads of PFLOTRAN: each a load in the graph, and the Fortran that fetches it. */
export class Inputs {
  private readonly codes: string[] = [];

  constructor(private readonly g: Graph) {}

  add(code: string, name?: string): Node {
    const node = this.g.load("state", this.codes.push(code) - 1);
    return name === undefined ? node : this.g.label(node, name);
  }

  /** The declarations and statements that make each list of assignments in turn. */
  body(library: Library, ...sections: readonly (readonly Step[])[]) {
    const memory = { address: ({ index }: Slot) => atom(this.codes[index]) };
    const source = { library, labels: this.g.labels, memory };
    const { locals, lines } = printBody(source, stepsFor(memory, ...sections));
    return { declarations: declarationsOf(locals), statements: lines };
  }
}

export function inputsOf(roots: readonly Node[]): Node[] {
  return reachable(roots).filter(({ kind }) => kind === "load");
}
