// The file that `--save-state` writes: JSON, with every quantity by name and in its own unit, so
// that it does not depend on the order of a network's statements or on its basis.

import type { Parameter, Unit } from "../dsl/network.js";
import { locationOf } from "../dsl/source.js";
import { readNetwork } from "../formats/index.js";
import { located, StoichError } from "../runtime/errors.js";
import type { Snapshot } from "../runtime/snapshot.js";
import type { Build } from "./build.js";
import { diskFiles } from "./files.js";

const FORMAT = "stoich-state";
const VERSION = 1;
/** Two grids are the same if their centres agree to this share of the length. */
const SAME_GRID = 1e-9;

interface Stored {
  readonly name: string;
  readonly unit: string;
  readonly values: readonly number[];
}

interface StateFile {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly network: string;
  readonly scenario?: string;
  readonly units: { readonly time: string; readonly length: string };
  readonly time: number;
  readonly afterEvents: boolean;
  readonly x?: readonly number[];
  readonly places?: readonly string[];
  readonly species: readonly Stored[];
  readonly variables: readonly Stored[];
  readonly parameters: readonly Stored[];
}

type Declared = { readonly name: string; readonly unit: Unit };

function stored({ name, unit }: Declared, values: Iterable<number>): Stored {
  return {
    name,
    unit: unit.label,
    values: Array.from(values, (value) => (value - unit.offset) / unit.scale),
  };
}

export function printState({ network, simulator, recipe }: Build, snapshot: Snapshot): string {
  const { cells, x, places } = simulator.problem.kernel;
  const byCell = (list: readonly Declared[], values: Float64Array) =>
    list.map((item, k) => stored(item, values.subarray(k * cells, (k + 1) * cells)));
  const file: StateFile = {
    format: FORMAT,
    version: VERSION,
    network: network.name,
    scenario: recipe.scenario,
    units: network.units,
    time: snapshot.time,
    afterEvents: snapshot.afterEvents,
    x,
    places,
    species: byCell(network.species, snapshot.species),
    variables: byCell(network.variables, snapshot.variables),
    parameters: [...snapshot.parameters].map(([k, value]) =>
      stored(network.parameters[k], [value]),
    ),
  };
  return `${JSON.stringify(file, undefined, 1)}\n`;
}

/** A parameter that the chosen scenario declares comes before what another run's events left in it. */
function setByScenario({ recipe }: Build): (parameter: Parameter) => boolean {
  const plain = readNetwork(recipe.text, {
    files: diskFiles,
    ...recipe,
    scenario: undefined,
    parameters: undefined,
  }).network;
  return ({ name, at }) =>
    !plain?.parameters.some(
      (other) => other.name === name && locationOf(other.at) === locationOf(at),
    );
}

const isNumbers = (value: unknown) => Array.isArray(value) && value.every(Number.isFinite);
const isStored = (list: unknown) =>
  Array.isArray(list) &&
  list.every(
    (item?: Partial<Stored>) =>
      typeof item?.name === "string" && typeof item.unit === "string" && isNumbers(item.values),
  );

function parse(text: string, refuse: (message: string, help?: string) => StoichError): StateFile {
  let file: Partial<StateFile> | null;
  try {
    file = JSON.parse(text) as Partial<StateFile> | null;
  } catch {
    throw refuse("this is not a whole state file", "write one with --save-state");
  }
  if (file?.format !== FORMAT)
    throw refuse("this is not a state file", "write one with --save-state");
  if (file.version !== VERSION)
    throw refuse(
      `this state file has version ${JSON.stringify(file.version)}, and this Stoich reads ${VERSION}`,
      "update Stoich",
    );
  const sound = {
    time: Number.isFinite(file.time),
    afterEvents: typeof file.afterEvents === "boolean",
    units: typeof file.units?.time === "string" && typeof file.units.length === "string",
    x: file.x === undefined || isNumbers(file.x),
    species: isStored(file.species),
    variables: isStored(file.variables),
    parameters: isStored(file.parameters),
  };
  const [damaged] = Object.entries(sound).find(([, holds]) => !holds) ?? [];
  if (damaged) throw refuse(`the field "${damaged}" of this state file is damaged`);
  for (const list of [file.species, file.variables, file.parameters]) {
    const names = (list ?? []).map(({ name }) => name);
    const twice = names.find((name, k) => names.indexOf(name) < k);
    if (twice !== undefined) throw refuse(`${twice} is in this state file twice`);
  }
  return file as StateFile;
}

/** Adds to `warnings` for what only one of the file and the network has. */
export function readState(build: Build, path: string, text: string, warnings: string[]): Snapshot {
  const { network } = build;
  const { cells, x, places } = build.simulator.problem.kernel;
  const where = `${path}:1:1`;
  const refuse = (message: string, help?: string) =>
    new StoichError("model", located(where, "error", message, help));
  const file = parse(text, refuse);
  const sameUnit = (what: string, saved: string, now: string) => {
    if (saved !== now)
      throw refuse(
        `${what} was saved in ${saved || "plain numbers"}, but the network has it in ${now || "plain numbers"}`,
      );
  };
  sameUnit("the time", file.units.time, network.units.time);
  if (x && file.x) sameUnit("x", file.units.length, network.units.length);
  const reach = SAME_GRID * Math.max(Math.abs(x?.[0] ?? 0), Math.abs(x?.at(-1) ?? 0));
  const sameGrid =
    x?.length === file.x?.length &&
    (x ?? []).every((centre, k) => Math.abs(centre - (file.x?.[k] ?? NaN)) <= reach);
  if (!sameGrid || String(places) !== String(file.places)) {
    const count = file.species[0]?.values.length ?? 1;
    throw refuse(
      "this state was saved on another grid",
      count === cells
        ? "the domain must be the same"
        : `it has ${count} cells, and the network ${cells}`,
    );
  }

  const coherent = ({ name, unit }: Declared, saved: Stored, count: number) => {
    sameUnit(name, saved.unit, unit.label);
    if (saved.values.length !== count)
      throw refuse(`${name} has ${saved.values.length} values, where ${count} are needed`);
    return saved.values.map((value) => value * unit.scale + unit.offset);
  };
  const warn = (names: readonly Declared[] | readonly Stored[], what: string) => {
    if (names.length > 0)
      warnings.push(
        located(where, "warning", `${what}: ${names.map(({ name }) => name).join(", ")}`),
      );
  };
  const missingFrom = <T extends { name: string }>(
    list: readonly { name: string }[],
    items: readonly T[],
  ) => items.filter(({ name }) => !list.some((other) => other.name === name));
  const byCell = (list: readonly Declared[], saved: readonly Stored[]) => {
    const values = new Float64Array(list.length * cells).fill(NaN);
    list.forEach((item, k) => {
      const found = saved.find(({ name }) => name === item.name);
      if (found) values.set(coherent(item, found, cells), k * cells);
    });
    warn(missingFrom(saved, list), "these are not in the saved state, and start from `initial`");
    warn(missingFrom(list, saved), "these are not in the network, and are left out");
    return values;
  };
  const [species, variables] = [
    byCell(network.species, file.species),
    byCell(network.variables, file.variables),
  ];
  if (species.every(Number.isNaN) && variables.every(Number.isNaN))
    throw refuse(`this state is of ${file.network}, which shares nothing with ${network.name}`);
  warn(
    missingFrom(network.parameters, file.parameters),
    "these parameters are not in the network, and are left out",
  );
  const isOwn =
    file.parameters.length > 0 && file.scenario !== build.recipe.scenario
      ? setByScenario(build)
      : () => false;
  const parameters = network.parameters.flatMap((parameter, k) =>
    file.parameters
      .filter(({ name }) => name === parameter.name && !isOwn(parameter))
      .map((saved) => [k, coherent(parameter, saved, 1)[0]] as const),
  );
  return {
    time: file.time,
    afterEvents: file.afterEvents,
    species,
    variables,
    parameters: new Map(parameters),
  };
}
