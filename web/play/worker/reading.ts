import type { Diagnostic } from "../../../dsl/diagnostics.js";
import { formatDiagnostic } from "../../../dsl/index.js";
import type { Network } from "../../../dsl/network.js";
import type { FileAccess, Reading } from "../../../dsl/reading.js";
import { readNetwork } from "../../../formats/index.js";
import { StoichError } from "../../../runtime/errors.js";
import { filesOf } from "../model.js";
import type { NetworkInput, Values } from "../protocol.js";

export function read(input: NetworkInput, parameters?: ReadonlyMap<string, number>) {
  const { model, shipped, scenario } = input;
  const access = filesOf(model, shipped);
  const used = new Map<string, string>();
  const files: FileAccess = {
    read(path, from) {
      const found = access.read(path, from);
      used.set(found.file, found.text);
      return found;
    },
  };
  return { ...readNetwork(model.text, { file: model.file, files, scenario, parameters }), used };
}

export function refusal(diagnostics: readonly Diagnostic[]): StoichError {
  return new StoichError("model", diagnostics.map(formatDiagnostic).join("\n"));
}

/** The given values by the parameter's index, in the coherent units. */
export function coherent({ parameters }: Network, values: Values): Map<number, number> {
  return new Map(
    parameters.flatMap(({ name, unit }, index) => {
      const value = values.get(name);
      return value === undefined ? [] : [[index, value * unit.scale + unit.offset] as const];
    }),
  );
}

/** The network with these values in place of the file's. */
export function networkWith(input: NetworkInput, values: Values): Network {
  const checked = ({ network, diagnostics }: Reading) => {
    if (!network) throw refusal(diagnostics);
    return network;
  };
  const network = checked(read(input));
  if (values.size === 0) return network;
  const named = [...coherent(network, values)].map(
    ([index, value]) => [network.parameters[index].name, value] as const,
  );
  return checked(read(input, new Map(named)));
}
