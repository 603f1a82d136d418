import type { KernelDescription } from "../../../runtime/kernel.js";
import { BUFFERS, type Buffer, type Slot } from "../../graph/node.js";
import { HostSolver } from "./host-solver.js";
import type { Address, Code } from "./instructions.js";
import { scalarLanes, vectorLanes, type Lanes } from "./lanes.js";
import type { Locals, Module } from "./module.js";

/** A link that only ever leads to the next cell, or to the last, is read as a shifted load. */
export type LinkLayout = { readonly shift: number } | { readonly table: number };

/** Where a kernel's arrays lie in a module's memory. Neighbouring cells share a vector. */
export class Layout {
  readonly cells: number;
  readonly scalar: Lanes;
  readonly vector: Lanes;
  /** What loops over the cells use. */
  readonly wide: Lanes;
  readonly links: readonly LinkLayout[];
  readonly solver: HostSolver;
  private readonly regions = new Map<Buffer, { start: number; length: number; stride: number }>();

  constructor(
    readonly module: Module,
    readonly kernel: KernelDescription,
    simd: boolean,
  ) {
    const { cells, sizes, states } = kernel;
    this.cells = cells;
    this.solver = new HostSolver(module);
    this.scalar = scalarLanes(module);
    this.vector = vectorLanes(module);
    this.wide = simd && cells > 1 ? this.vector : this.scalar;
    const counts = {
      ...sizes,
      parameters: kernel.parameters.length,
      clock: 1 + 2 * kernel.forcings.length,
      state: states.length,
      change: states.length,
      species: kernel.species.length,
      place: kernel.place.length,
    };
    for (const [buffer, count] of Object.entries(counts)) this.reserve(buffer as Buffer, count);
    this.links = kernel.links.map((targets) => {
      const shift = [-1, 1].find((step) =>
        targets.every((target, cell) => target === cell || target === cell + step),
      );
      return shift ? { shift } : { table: module.allocate(cells) };
    });
  }

  /** A shifted load reads past the last cell, so zeros part the intermediate values, which need not be finite. */
  reserve(buffer: Buffer, count: number): void {
    const stride = !BUFFERS[buffer].byCell
      ? 1
      : this.cells + (buffer === "scratch" && this.cells > 1 ? 2 : 0);
    this.regions.set(buffer, {
      start: this.module.allocate(count * stride),
      length: count * stride,
      stride,
    });
  }

  /** `at` is 8 times the cell. */
  address({ buffer, index }: Slot, at?: Code, shift = 0): Address {
    const { start = 0, stride = 0 } = this.regions.get(buffer) ?? {};
    return {
      offset: start + 8 * (index * stride + shift),
      at: BUFFERS[buffer].byCell ? at : undefined,
    };
  }

  view(memory: ArrayBuffer, buffer: Buffer): Float64Array {
    const region = this.regions.get(buffer);
    return new Float64Array(memory, region?.start, region?.length);
  }

  /** Runs `body` once for each of `count` neighbouring numbers, as many at a time as `lanes` takes. */
  sweep(locals: Locals, count: number, lanes: Lanes, body: (lanes: Lanes, at: Code) => Code): Code {
    const whole = 8 * (count - (count % lanes.count));
    return [
      locals.count(0, whole, 8 * lanes.count, (at) => body(lanes, at)),
      locals.count(whole, 8 * count, 8, (at) => body(this.scalar, at)),
    ];
  }
}
