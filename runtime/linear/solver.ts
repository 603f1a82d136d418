import { coupledBlocks, ownStatesOf } from "../../math/structure.js";
import type { Engine, LinearSolver } from "../engine.js";
import { BlockElimination } from "./blocks.js";
import { withFeedback } from "./feedback.js";
import { withMass } from "./mass.js";
import { orderCells } from "./ordering.js";
import { withTangents } from "./tangents.js";
import { withExactZeros } from "./zeros.js";

/** The solver that suits any kernel. */
export function pivotingSolver({ kernel, workspace }: Engine): LinearSolver {
  const ordering = orderCells(kernel.cells, kernel.links);
  const blocks = coupledBlocks(ownStatesOf(kernel), kernel.pattern.entries).map(
    (coupled) => new BlockElimination(kernel, workspace, coupled, ordering),
  );
  return {
    factor: (shift) => blocks.every((block) => block.factor(shift)),
    solve: () => blocks.forEach((block) => block.solve()),
  };
}

const generalSolver = (engine: Engine) => withExactZeros(pivotingSolver(engine), engine);

/** An engine's own solver does not pivot, so it gives way whenever it meets a poor pivot. */
class WithFallback implements LinearSolver {
  private fallback?: LinearSolver;
  private fellBack = false;

  constructor(
    private readonly own: LinearSolver,
    private readonly engine: Engine,
  ) {}

  factor(shift: number): boolean {
    this.fellBack = !this.own.factor(shift);
    return !this.fellBack || (this.fallback ??= generalSolver(this.engine)).factor(shift);
  }

  solve(): void {
    if (this.fellBack) this.fallback?.solve();
    else this.own.solve();
  }
}

export function solverFor(engine: Engine): LinearSolver {
  const { kernel, workspace } = engine;
  if (kernel.pattern.mass) return withMass(pivotingSolver(engine), kernel.pattern, workspace);
  const local = engine.solver ? new WithFallback(engine.solver, engine) : generalSolver(engine);
  const size = ownStatesOf(kernel) * kernel.cells;
  const own = { ...workspace, change: workspace.change.subarray(0, size) };
  const whole = kernel.pattern.sums.length > 0 ? withFeedback(local, kernel, own) : local;
  return kernel.tangents ? withTangents(whole, workspace.change, size) : whole;
}
