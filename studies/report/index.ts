// Solves a file in each of its scenarios, and gathers all that a report shows.

import { basename } from "node:path";
import type { Network } from "../../dsl/network.js";
import { Build, type ParameterValues } from "../../library/build.js";
import { diskFiles } from "../../library/files.js";
import { engineFor, translate, type Recipe } from "../../library/pipeline.js";
import { readState } from "../../library/state-file.js";
import { StoichError } from "../../runtime/errors.js";
import { Simulator, type Request } from "../../runtime/simulator.js";
import { budgetsOf, subjectsNamed } from "../budget.js";
import type { Budgets, Case, Command, ReportData, Solution } from "./data.js";
import { attempt, Observer } from "./observer.js";
import { settingsOf, type Task } from "./settings.js";

export interface ReportRequest {
  readonly command: Command;
  readonly recipe: Recipe;
  /** As typed, since each scenario may give a parameter another place or unit. */
  readonly set?: ParameterValues;
  readonly options?: Omit<Request, "parameters" | "start">;
  readonly state?: { readonly file: string; readonly text: string };
}

/** Each budget takes a run of its own. Those of elements are all made, of other things this many. */
const MAX_BUDGETS = 8;

function solve({ build, request, warnings }: Task, command: Command, share: number): Solution {
  const { engine, method } = build.recipe;
  const compile = (network: Network) =>
    new Simulator(engineFor(translate(network, { method }).program, engine));
  const solution = new Observer(build.network, compile).solve({ command, request, share });
  return { ...solution, warnings: [...warnings, ...solution.warnings] };
}

function budgetsFor({ build, request }: Task, command: Command): Budgets {
  const all = subjectsNamed(build.network, []);
  const elements = all.filter(({ kind }) => kind === "element");
  const subjects = elements.length > 0 ? elements : all.slice(0, MAX_BUDGETS);
  const of = (some: typeof all) =>
    attempt(() => budgetsOf(build, some, request, command === "steady").budgets);
  // Together they share one spin-up. Apart, one that fails does not cost the others.
  const together = of(subjects);
  const apart = (subject: (typeof all)[number]) => {
    const one = of([subject]);
    return "failure" in one ? { subject: subject.name, ...one } : one[0];
  };
  return {
    ofElements: elements.length > 0,
    results: "failure" in together ? subjects.map(apart) : together,
    leftOut: elements.length > 0 ? [] : all.slice(MAX_BUDGETS).map(({ name }) => name),
  };
}

/**
 * Reads the network's files now, so that a later edit of them cannot reach the report, and returns
 * the function that solves. That throws only if the chosen scenario fails.
 */
export function planReport({
  command,
  recipe,
  set = [],
  options,
  state,
}: ReportRequest): () => ReportData {
  const found = new Map<string, { file: string; text: string }>();
  const read = (path: string, from: string) => {
    const key = JSON.stringify([path, from]);
    const file = found.get(key) ?? (recipe.files ?? diskFiles).read(path, from);
    found.set(key, file);
    return file;
  };
  const configure = (scenario: string | undefined) =>
    new Build({ ...recipe, files: { read }, parameters: undefined, scenario }).configure(set);
  const taskOf = ({ build, parameters }: ReturnType<typeof configure>): Task => {
    void build.simulator;
    const warnings = [...build.warnings];
    const start = state && readState(build, state.file, state.text, warnings);
    return { build, request: { ...options, parameters, start }, warnings };
  };

  const chosen = configure(recipe.scenario);
  const { network, reading } = chosen.build;
  const others = [undefined, ...reading.scenarios].filter((name) => name !== recipe.scenario);
  const share = 1 / (others.length + 1);
  const solveOther = (scenario: string | undefined) => {
    const other = configure(scenario);
    const { time, length } = other.build.network.units;
    if (time !== network.units.time || length !== network.units.length)
      throw new StoichError("model", "its units of time or length differ, so it shares no axis");
    return solve(taskOf(other), command, share);
  };

  return () => {
    const task = taskOf(chosen);
    const cases: Case[] = [
      { scenario: recipe.scenario, ...solve(task, command, share) },
      ...others.map((scenario) => ({ scenario, ...attempt(() => solveOther(scenario)) })),
    ];
    const used = new Map([...found.values()].map(({ file, text }) => [file, text]));
    return {
      name: network.name,
      description: network.description,
      command,
      units: network.units,
      cases,
      budgets: budgetsFor(task, command),
      ...settingsOf(task, command),
      files: [
        { name: basename(recipe.file ?? "network.rnet"), text: recipe.text },
        ...[...used].map(([file, text]) => ({
          name: basename(file),
          text: /\.rnet$/i.test(file) ? text : undefined,
        })),
      ],
    };
  };
}
