// The file that `--save-fit` writes and `--from-fit` reads: JSON, with each value by name and with
// its unit, so that it outlasts a change of the network's units.

import type { Build } from "../../library/build.js";
import { located, StoichError } from "../../runtime/errors.js";

const FORMAT = "stoich-parameters";
const VERSION = 1;

export interface StoredValue {
  readonly value: number;
  readonly unit: string;
}

interface ParameterFile {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly network: string;
  readonly parameters: Readonly<Record<string, StoredValue>>;
}

export function printParameters(network: string, parameters: ParameterFile["parameters"]): string {
  const file: ParameterFile = { format: FORMAT, version: VERSION, network, parameters };
  return `${JSON.stringify(file, undefined, 2)}\n`;
}

/** The file's values as `--set` takes them, once it is known that `build` does. */
export function readParameters(build: Build, path: string, text: string): [string, string][] {
  const refuse = (message: string, help?: string) =>
    new StoichError("model", located(`${path}:1:1`, "error", message, help));
  const help = "write one with stoich fit --save-fit";
  let file: Partial<ParameterFile> | null;
  try {
    file = JSON.parse(text) as Partial<ParameterFile> | null;
  } catch (error) {
    throw refuse(
      `this is not a whole parameter file: ${(error as Error).message.split("\n")[0]}`,
      help,
    );
  }
  if (file?.format !== FORMAT) throw refuse("this is not a parameter file", help);
  if (file.version !== VERSION) {
    const version = JSON.stringify(file.version);
    throw refuse(
      `this parameter file has version ${version}, and this Stoich reads ${VERSION}`,
      "update Stoich",
    );
  }
  const { parameters } = file;
  if (typeof parameters !== "object" || parameters === null || Array.isArray(parameters))
    throw refuse('the field "parameters" of this parameter file is damaged');
  const values = Object.entries<Partial<StoredValue> | null>(parameters).map(
    ([name, stored]): [string, string] => {
      if (!Number.isFinite(stored?.value) || typeof stored?.unit !== "string")
        throw refuse(`${name} needs a number as its "value", and text as its "unit"`);
      return [name, `${stored.value} ${stored.unit}`.trim()];
    },
  );
  try {
    // A bare number would be read in the parameter's unit, which it did not have when it was saved.
    const { network } = build.configure(values).build;
    const changed = network.parameters.find(
      ({ name, unit }) => Object.hasOwn(parameters, name) && !parameters[name].unit && unit.label,
    );
    if (changed)
      throw refuse(
        `${changed.name} was saved as a plain number, but the network has it in ${changed.unit.label}`,
      );
  } catch (error) {
    throw error instanceof StoichError && error.kind === "usage" ? refuse(error.message) : error;
  }
  return values;
}
