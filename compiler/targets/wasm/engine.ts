import { OPERATORS } from "../../../math/operators.js";
import type { BoundRoutines, Engine } from "../../../runtime/engine.js";
import { Stage, type Buffer } from "../../graph/node.js";
import { readsOf, type Block, type Program } from "../../program/program.js";
import { schedule } from "../../program/schedule.js";
import { defineBdf } from "./bdf.js";
import { defineRoutine, HOST, WASM_BLOCK_SIZE } from "./block.js";
import { defineChainSolver } from "./chain-solver.js";
import { SOLVE } from "./host-solver.js";
import { Layout } from "./layout.js";
import { Module } from "./module.js";
import { defineRosenbrock } from "./rosenbrock.js";
import { defineSparseLu } from "./sparse-lu.js";

export interface WasmOptions {
  /** False makes every loop take one cell at a time, to measure what SIMD gains. */
  readonly simd?: boolean;
}

const readsTime = (block: Block) =>
  block.kind === "code" &&
  block.statements.some((statement) =>
    readsOf(statement).some(({ stage }) => stage === Stage.time),
  );

/** A program as one WebAssembly module, with its linear algebra and its integrator's arithmetic. */
export function wasmEngine(program: Program, { simd = true }: WasmOptions = {}): Engine {
  const plan = schedule(program, WASM_BLOCK_SIZE);
  const kernel = plan.description;
  const module = new Module({ ...HOST, [SOLVE]: (site) => layout.solver.solve(site) });
  const layout: Layout = new Layout(module, kernel, simd);
  const indices = new Map(
    Object.entries(plan.routines).map(([name, blocks]) => [
      name,
      defineRoutine(layout, blocks, plan.guesses, name),
    ]),
  );
  plan.events.forEach((blocks, k) => defineRoutine(layout, blocks, plan.guesses, `event${k}`));
  const single = kernel.cells === 1;
  const solver = single ? defineSparseLu(layout) : defineChainSolver(layout);
  const setTime = plan.routines.rates.some(readsTime) ? indices.get("setTime") : undefined;
  const rosenbrock =
    single && solver && !kernel.tangents
      ? defineRosenbrock(layout, { ...solver, rates: indices.get("rates") ?? 0, setTime })
      : undefined;
  const bdf = single && !kernel.tangents ? undefined : defineBdf(layout);

  const { exports, buffer } = module.instantiate();
  layout.solver.numbers = new Float64Array(buffer);
  const view = (name: Buffer) => layout.view(buffer, name);
  kernel.place.forEach((column, k) => view("place").set(column, k * kernel.cells));
  layout.links.forEach((link, k) => {
    if ("table" in link)
      new Int32Array(buffer, link.table).set(kernel.links[k].flatMap((target) => [8 * target, 0]));
  });
  const named = Object.fromEntries([...indices.keys()].map((name) => [name, exports[name]]));
  const factor = exports.factor as (shift: number) => number;
  return {
    name: "wasm",
    kernel,
    workspace: {
      parameters: view("parameters"),
      clock: view("clock"),
      state: view("state"),
      change: view("change"),
      jacobian: view("jacobian"),
      species: view("species"),
      values: view("values"),
      place: view("place"),
      guesses: view("guesses").fill(NaN),
      bands: view("bands"),
      scratch: view("scratch"),
      shared: view("shared"),
      links: kernel.links.map((targets) => Int32Array.from(targets)),
      special: OPERATORS,
    },
    routines: {
      ...named,
      events: plan.events.map((_, k) => exports[`event${k}`]),
    } as unknown as BoundRoutines,
    solver: solver && {
      factor: (shift) => factor(shift) === 1,
      solve: exports.solve as () => void,
    },
    rosenbrock: rosenbrock?.(buffer, exports),
    bdf: bdf?.(buffer, exports),
  };
}
