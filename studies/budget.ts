import type { BudgetQuantity, BudgetTerm } from "../compiler/system/budget.js";
import type { Network } from "../dsl/network.js";
import type { Build } from "../library/build.js";
import { engineFor, translate, unknownName } from "../library/pipeline.js";
import { located, StoichError } from "../runtime/errors.js";
import { DEFAULT_RTOL } from "../runtime/options.js";
import { Simulator, type Request } from "../runtime/simulator.js";
import { takeSnapshot, type Snapshot } from "../runtime/snapshot.js";

/** A reaction that conserves the subject is left out, unless its term is above this share of the largest. */
const ROUNDING = 1e-12;

/** The stock has jumped at a stop if it differs by this share. */
const JUMP = 1e-11;
/** A closure error above this many times `rtol` is more than the integration's. */
const OPEN = 1000;

/** Each term is what it adds to the stock: an amount over a run, or per time at a steady state. */
export interface BudgetResult {
  readonly subject: string;
  readonly unit: string;
  readonly stock: { readonly unit: string; readonly start: number; readonly end: number };
  readonly storage: number;
  readonly terms: readonly (BudgetTerm & { readonly value: number })[];
  /** The storage less all the terms, and that as a share of the largest of them. */
  readonly closure: number;
  readonly relativeClosure: number;
}

/** Where hardly anything moves, rounding is measured against this share of the stock instead. */
const STILL = 1e-6;

type Named = BudgetQuantity & { readonly name: string };

function allSubjects({ elements, invariants, species }: Network): Named[] {
  const named = (kind: BudgetQuantity["kind"], names: readonly string[]) =>
    names.map((name, index) => ({ kind, index, name }));
  return [
    ...named(
      "element",
      elements.map(({ name }) => name),
    ),
    ...named(
      "invariant",
      invariants.map(({ name }) => name),
    ),
    ...named(
      "species",
      species.map(({ name }) => `[${name}]`),
    ),
  ];
}

/** A bare name is an element or an invariant if there is one, else a species. None means a default set. */
export function subjectsNamed(network: Network, names: readonly string[]): Named[] {
  const all = allSubjects(network);
  const combined = all.filter(({ kind }) => kind !== "species");
  if (names.length === 0) return combined.length > 0 ? combined : all;
  return names.map((wanted) => {
    const found = all.filter(({ name }) => name === wanted);
    if (found.length > 1)
      throw new StoichError(
        "usage",
        `${wanted} is both an element and an invariant; rename the invariant`,
      );
    const subject = found[0] ?? all.find(({ name }) => name === `[${wanted}]`);
    if (subject) return subject;
    const error = unknownName(
      "species, invariant or conserved element",
      wanted,
      all.map(({ name }) => name.replace(/^\[|\]$/g, "")),
    );
    throw /^[A-Z][a-z]?$/.test(wanted)
      ? new StoichError("usage", `${error.message} (an element must be listed in \`conserve\`)`)
      : error;
  });
}

/** The budgets over a run, after its spin-up and its first events, or at the steady state. */
export function budgetsOf(
  build: Build,
  subjects: readonly Named[],
  request: Request,
  steady: boolean,
): { from: number; until?: number; budgets: BudgetResult[] } {
  const { simulator } = build;
  const { problem } = simulator;
  const { from } = simulator.begin(request);
  const given = problem.workspace.parameters.slice();
  const until = steady ? undefined : simulator.run(request).times.until;
  // A course's own snapshot is of its furthest step, which a spin-up takes past `from`.
  const start = steady
    ? simulator.steady(request).snapshot()
    : takeSnapshot(problem, from, true, given);
  const budgets = subjects.map((subject) => {
    const { result, warnings } = budgetFrom(build, subject, { ...request, until }, start, steady);
    problem.warnings.push(...warnings);
    return result;
  });
  return { from, until, budgets };
}

function budgetFrom(
  build: Build,
  subject: Named,
  request: Request,
  start: Snapshot,
  steady: boolean,
) {
  const { network, recipe } = build;
  const { program, budget } = translate(network, { budget: { ...subject, integrated: !steady } });
  const simulator = new Simulator(engineFor(program, recipe.engine));
  const { workspace, kernel, routines } = simulator.problem;
  const own = { invariant: network.invariants, element: network.elements, species: [] }[
    subject.kind
  ];
  const { label, scale } =
    own.at(subject.index)?.amount ?? network.species[budget?.reference ?? 0].amount;
  const read = () => {
    routines.outputs();
    return kernel.outputs.map((_, k) => workspace.values[k * kernel.cells] / scale);
  };
  // Parameters that the first events changed are in the state, and come before those given.
  const parameters = new Map([...request.parameters, ...start.parameters]);
  const resumed = { ...request, parameters, start, from: start.time };
  // The rate of a reaction that holds its reactant at zero follows from a solve, not from the state.
  const isHeld = steady && build.simulator.problem.workspace.bands.some((width) => width > 0);
  if (isHeld) simulator.steady(resumed);
  else simulator.begin(resumed);
  const [first, ...offsets] = read();
  let [before, jumps] = [[first, ...offsets], 0];
  const atStop = (side: "before" | "after") => {
    const now = read();
    if (side === "after") {
      if (Math.abs(now[0] - before[0]) > JUMP * Math.abs(now[0])) jumps += now[0] - before[0];
      offsets.forEach((_, k) => (offsets[k] += now[k + 1] - before[k + 1]));
    }
    before = now;
  };
  if (!steady) {
    const course = simulator.run({ ...resumed, every: Number.MAX_VALUE, atStop });
    course.reach(course.times.count - 1);
  }
  const [last, ...ends] = read();
  const values = steady ? ends : ends.map((value, k) => value - offsets[k]);
  const storage = last - first;
  const closure = values.reduce((rest, value) => rest - value, storage - jumps);
  const still = steady ? 0 : STILL * last;
  const largest = Math.max(...[storage, still, jumps, ...values].map(Math.abs));
  const result: BudgetResult = {
    subject: subject.name,
    unit: steady && network.units.time ? `${label}/${network.units.time}` : label,
    stock: { unit: label, start: first, end: last },
    storage,
    terms: [
      ...(budget?.terms ?? []).flatMap(({ kind, name, cancels }, k) =>
        cancels && Math.abs(values[k]) <= ROUNDING * largest
          ? []
          : [{ kind, name, value: values[k] }],
      ),
      ...(jumps === 0 ? [] : [{ kind: "events", name: "events", value: jumps } as const]),
    ],
    closure,
    relativeClosure: largest > 0 ? Math.abs(closure) / largest : 0,
  };
  const { warnings } = simulator.problem;
  if (result.relativeClosure > OPEN * Math.max(request.rtol ?? 0, DEFAULT_RTOL)) {
    const message = `the budget of ${subject.name} is open by ${result.relativeClosure.toExponential(1)} of its largest term`;
    warnings.push(
      located(
        kernel.where,
        "warning",
        message,
        "try a smaller --rtol; a constant or a volume that jumps with the state moves an amount that no term holds",
      ),
    );
  }
  return { result, warnings };
}
