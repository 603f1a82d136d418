import type { KernelDescription, OutputDescription } from "../../runtime/kernel.js";
import type { Problem } from "../../runtime/problem.js";
import type { RowTimes } from "../../runtime/time/rows.js";
import { memberCount, membersOf, variedIn, type Design, type Member } from "./design.js";
import { unpackModel, type PackedModel, type Setup, type UnpackedModel } from "./model.js";
import { findAnchors, warmStarter, type Anchor } from "./warm-start.js";

/** All that decides a sweep's numbers, as plain data. */
export interface Study {
  readonly model: PackedModel;
  readonly design: Design;
  readonly steady: boolean;
  /** By default, all. */
  readonly outputs?: readonly string[];
  readonly anchors: readonly Anchor[];
}

/** One member, solved as its rows are asked for. A steady state has one row and no times. */
export interface Solution {
  readonly problem: Problem;
  readonly times?: RowTimes;
  /** The values of the row that was reached last, and where each of the study's outputs starts. */
  readonly row: Float64Array;
  readonly starts: readonly (number | undefined)[];
  reach(row: number): void;
}

export function isSameGrid(a: KernelDescription, b: KernelDescription): boolean {
  return a === b || String([a.cells, a.x, a.places]) === String([b.cells, b.x, b.places]);
}

/** Solves the members of a study, in any order, with the same results. */
export class Ensemble {
  readonly count: number;
  readonly member: (index: number) => Member;
  readonly model: UnpackedModel;
  /** With no parameter varied. It sets the columns of the results. */
  readonly kernel: KernelDescription;
  readonly outputs: readonly OutputDescription[];
  private readonly warmStart: ReturnType<typeof warmStarter>;

  constructor(readonly study: Study) {
    const { model, design, outputs, anchors } = study;
    this.count = memberCount(design);
    this.member = membersOf(design);
    this.model = unpackModel(model, variedIn(design));
    this.kernel = this.model.base.simulator.problem.kernel;
    const all = this.kernel.outputs;
    this.outputs = outputs?.flatMap((name) => all.filter((one) => one.name === name)) ?? all;
    this.warmStart = warmStarter(this.model.setupAt, anchors);
  }

  /** Boxes have none: they settle quickly, and often keep totals or have several steady states. */
  findAnchors(): Anchor[] {
    const { study, model, member, count } = this;
    const { x, cells, spinup } = this.kernel;
    const settles = study.steady || spinup === "steady";
    const suits = x && cells > 1 && settles && !study.model.state && !model.recompiles;
    return suits ? findAnchors(model.setupAt, member, count) : [];
  }

  solve({ values }: Member): Solution {
    const settled = this.warmStart(values);
    const setup = this.model.setupAt(values);
    const { simulator, request } = setup;
    const { problem } = simulator;
    const { times, reporter, reach } = this.study.steady
      ? { ...(settled ?? simulator.steady(request)), times: undefined, reach: () => true }
      : simulator.run(settled ? { ...request, start: settled.snapshot() } : request);
    const columns = this.outputs.map(({ name, unit, perCell }) =>
      reporter.columns.find(
        (other) => other.name === name && other.unit === unit && other.perCell === perCell,
      ),
    );
    if (problem.kernel !== this.kernel) this.warnOfChanges(setup, columns);
    return { problem, times, row: reporter.row, starts: columns.map((one) => one?.start), reach };
  }

  /** A member that is compiled anew may have faults and outputs of its own. */
  private warnOfChanges({ build, simulator }: Setup, columns: readonly unknown[]): void {
    const { kernel, warnings } = simulator.problem;
    const known = this.model.base.build.warnings;
    warnings.push(...build.warnings.filter((warning) => !known.includes(warning)));
    const names = new Set(this.kernel.outputs.map(({ name }) => name));
    const extra = this.study.outputs ? [] : kernel.outputs.filter(({ name }) => !names.has(name));
    const absent = this.outputs.filter((_, k) => !columns[k]);
    const warn = (what: string, some: readonly OutputDescription[]) =>
      some.length > 0 && warnings.push(`${what}: ${some.map(({ name }) => name).join(", ")}`);
    warn("this member has outputs that the sweep has no column for", extra);
    warn("this member lacks the outputs", absent);
  }
}
