// Solves a network with the outputs that a page shows of it. This also runs in a browser.

import { variesInSpace } from "../../compiler/program/describe.js";
import { inUnit } from "../../dsl/expressions/literals.js";
import type { Network, Output } from "../../dsl/network.js";
import { StoichError } from "../../runtime/errors.js";
import type { Reporter } from "../../runtime/reporting.js";
import type { Request, Simulator } from "../../runtime/simulator.js";
import { acidityOutputs, acidityRecorder } from "./acidity.js";
import type { Command, Failed, Solution } from "./data.js";
import { placesOf } from "./places.js";
import { trackRecorders } from "./tracks.js";

/** The work's result, or why the model or the solver did not allow it. */
export function attempt<Result>(work: () => Result): Result | Failed {
  try {
    return work();
  } catch (error) {
    if (error instanceof StoichError) return { failure: error.message };
    throw error;
  }
}

export interface SolutionRequest {
  readonly command: Command;
  readonly request: Request;
  /** This solution's share of the page. */
  readonly share: number;
}

interface Rows {
  readonly reporter: Reporter;
  readonly count: number;
  /** Puts the row in the reporter, and gives its time. */
  readonly reach: (row: number) => number;
}

function rowsOf(simulator: Simulator, request: Request, command: Command): Rows {
  if (command === "steady") {
    const { reporter, time } = simulator.steady(request);
    return { reporter, count: 1, reach: () => time };
  }
  const course = simulator.run(request);
  const reach = (row: number) => {
    course.reach(row);
    return course.times.at(row);
  };
  return { reporter: course.reporter, count: course.times.count, reach };
}

/** The file's outputs, and every species where a column or a channel would have no profile. */
function shownOutputs({ outputs, species, domain }: Network): readonly Output[] {
  const hasGrid = domain.kind === "column" || domain.kind === "channels";
  if (!hasGrid || outputs.some(({ value }) => variesInSpace(value))) return outputs;
  const profiles = species.map(({ name, unit, at }, index) => {
    const value = inUnit({ kind: "species", index }, unit);
    return { name: `[${name}]`, unit: unit.label, value, at };
  });
  return [...outputs, ...profiles];
}

/** The last `terms` of the simulator's outputs are those of the pH budget. */
function record(
  network: Network,
  simulator: Simulator,
  terms: number,
  question: SolutionRequest,
): Solution {
  const { request, command, share } = question;
  const { reporter, count, reach } = rowsOf(simulator, request, command);
  const { kernel } = simulator.problem;
  const places = placesOf(network, kernel);
  const extent = { rows: count, steady: command === "steady", share };
  const own = reporter.columns.length - terms;
  const tracks = trackRecorders(reporter.columns.slice(0, own), places, extent);
  const stacks =
    terms > 0 ? acidityRecorder(reporter.columns.slice(own), places, extent) : undefined;
  let time = NaN;
  for (let row = 0; row < count; row++) {
    time = reach(row);
    for (const track of tracks) track.add(time, reporter.row);
    stacks?.add(time, reporter.row);
  }
  const recorded = tracks.map((track) => track.finish());
  const acidity = stacks?.finish();
  return {
    downward: kernel.x && network.domain.kind === "column",
    until: extent.steady ? undefined : time,
    tracks: recorded.map(({ result }) => result),
    acidity: acidity?.result,
    thinned: [...recorded, acidity].some((part) => part?.thinned),
    warnings: [...new Set(simulator.problem.warnings)],
  };
}

/** Compiles once, however often it is asked. A pH budget that fails costs no other result. */
export class Observer {
  private readonly terms: readonly Output[];
  private readonly whole: Simulator | Failed;
  private plain?: Simulator;

  /** `compile` throws a `StoichError` if it cannot. */
  constructor(
    readonly network: Network,
    private readonly compile: (network: Network) => Simulator,
  ) {
    const terms = (this.terms = acidityOutputs(network));
    this.whole = terms.length > 0 ? attempt(() => this.compiled(terms)) : this.compiled([]);
  }

  get simulator(): Simulator {
    return "failure" in this.whole ? this.withoutTerms() : this.whole;
  }

  solve(question: SolutionRequest): Solution {
    const { network, terms, whole } = this;
    if (terms.length === 0) return record(network, this.simulator, 0, question);
    const solution =
      "failure" in whole ? whole : attempt(() => record(network, whole, terms.length, question));
    if (!("failure" in solution)) return solution;
    return { ...record(network, this.withoutTerms(), 0, question), acidity: solution };
  }

  private withoutTerms(): Simulator {
    return (this.plain ??= this.compiled([]));
  }

  private compiled(terms: readonly Output[]): Simulator {
    return this.compile({ ...this.network, outputs: [...shownOutputs(this.network), ...terms] });
  }
}
