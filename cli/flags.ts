import { InvalidArgumentError, Option, type Command } from "commander";
import type { Method } from "../compiler/methods/index.js";
import { Build } from "../library/build.js";
import type { EngineName } from "../library/pipeline.js";
import { readParameters } from "../studies/fit/parameter-file.js";
import { networkFile, readInput } from "./network-file.js";

export interface NetworkFlags {
  readonly scenario?: string;
  readonly set?: readonly (readonly [name: string, value: string])[];
  readonly cells?: number;
  /** Its values are at the head of `set` by the time a command starts. */
  readonly fromFit?: string;
}

export interface SolveFlags extends NetworkFlags {
  readonly from?: string;
  readonly until?: string;
  readonly every?: string;
  readonly rtol?: number;
  readonly atol?: number;
  readonly engine?: EngineName;
  readonly integrator?: "rosenbrock" | "bdf";
  readonly method?: Method;
  readonly fromState?: string;
  readonly out?: string;
  readonly json?: boolean;
}

export interface ResultFlags extends SolveFlags {
  readonly saveState?: string;
  readonly refine?: boolean;
  readonly report?: string;
}

function decimal(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) return Number(text);
  throw new InvalidArgumentError(
    text.includes(",") ? "Use a decimal point." : "It must be a number.",
  );
}

export function whole(least: number, most = Number.MAX_SAFE_INTEGER) {
  return (text: string) => {
    const value = decimal(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most < Number.MAX_SAFE_INTEGER ? `to ${most}` : "up";
    throw new InvalidArgumentError(`It must be a whole number from ${least} ${range}.`);
  };
}

function assignment(text: string, earlier: NetworkFlags["set"] = []): NetworkFlags["set"] {
  const [, name, value] = /^\s*([^=\s]+)\s*=(.+)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write it as name=value.");
  return [...earlier, [name, value.trim()]];
}

function onlyScenario(name: string, earlier?: string): string {
  if (earlier === undefined || earlier === name) return name;
  throw new InvalidArgumentError(`Only one scenario can be chosen, and ${earlier} already is.`);
}

function takeFit(command: Command): void {
  const { fromFit, scenario, cells, set = [] } = command.opts<NetworkFlags>();
  if (fromFit === undefined) return;
  const build = new Build({ ...networkFile(command.args[0]), scenario, cells });
  const fitted = readParameters(build, fromFit, readInput(fromFit));
  command.setOptionValue("set", [...new Map([...fitted, ...set])]);
}

export function withNetworkFlags(command: Command): Command {
  return command
    .argument("<file>", "a .rnet file, or the name of a shipped network")
    .option("--scenario <name>", "one of the file's scenarios", onlyScenario)
    .option("--set <name=value>", "a parameter, with a unit or in its own; repeatable", assignment)
    .option("--cells <n>", "the number of cells of a column or a channel", decimal)
    .option("--from-fit <file>", "parameters from `stoich fit --save-fit`; --set overrides them")
    .hook("preAction", takeFit);
}

export function withSolveFlags(command: Command): Command {
  return withNetworkFlags(command)
    .option("--from <time>", "the time at the start")
    .option("--until <time>", "the time at the end")
    .option("--every <time>", "the time between rows")
    .option("--rtol <number>", "the relative tolerance (default: 1e-6)", decimal)
    .option(
      "--atol <number>",
      "the absolute tolerance, in the declared concentration unit",
      decimal,
    )
    .addOption(
      new Option("--engine <name>", "what runs the kernels")
        .choices(["wasm", "js"])
        .default("wasm"),
    )
    .addOption(
      new Option(
        "--integrator <name>",
        "by default, rosenbrock in one cell and bdf in several",
      ).choices(["rosenbrock", "bdf"]),
    )
    .option("--from-state <file>", "start from a saved state, with no spin-up")
    .option("--out <file>", "write the results here, not to standard output")
    .option("--json", "write one JSON object, not CSV");
}

export function withResultFlags(command: Command): Command {
  return withSolveFlags(command)
    .option("--save-state <file>", "save the last state, for --from-state")
    .option("--report <file>", "also write a page of plots, as one HTML file")
    .addOption(
      new Option("--refine", "report how far each output moves on a grid twice as fine").conflicts(
        "fromState",
      ),
    );
}

export interface DerivativeFlags extends SolveFlags {
  readonly params: readonly string[];
  readonly steady?: boolean;
}

function names(text: string, earlier: readonly string[] = []): string[] {
  const listed = text.split(/[\s,]+/).filter((name) => name !== "");
  if (listed.length === 0 || text.includes("="))
    throw new InvalidArgumentError("List names with commas between them; --set gives values.");
  return [...earlier, ...listed];
}

export const paramsOption = (purpose: string) =>
  new Option("--params <a,b>", `the parameters ${purpose}`).argParser(names).makeOptionMandatory();
