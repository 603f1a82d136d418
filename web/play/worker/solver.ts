// Checks a network and solves it. It keeps the last kernel, so that a slider never compiles again.

import { compileNetwork } from "../../../compiler/compile.js";
import { wasmEngine } from "../../../compiler/targets/wasm/engine.js";
import { formatDiagnostic, type Diagnostic } from "../../../dsl/diagnostics.js";
import type { Network, Parameter } from "../../../dsl/network.js";
import type { Span } from "../../../dsl/source.js";
import { StoichError } from "../../../runtime/errors.js";
import { Simulator, type Request } from "../../../runtime/simulator.js";
import type { Failed, Solution } from "../../../studies/report/data.js";
import { attempt, Observer } from "../../../studies/report/observer.js";
import type { Checked, Mode, Note, Solved, NetworkInput, Values } from "../protocol.js";
import { coherent, read, refusal } from "./reading.js";

/** Converting a parameter to its own unit disturbs the digits after these. */
const DIGITS = 12;

interface Compiled {
  readonly key: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly scenarios: readonly string[];
  readonly files: Checked["files"];
  /** Absent when there is an error. */
  readonly observer?: Observer;
  /** With the file's values. */
  readonly references: Map<Mode, Solution | Failed>;
  compileMs?: number;
}

function noteOf(diagnostic: Diagnostic, file: string): Note {
  const { severity, at, details = [], help, fix } = diagnostic;
  const printed = formatDiagnostic(diagnostic);
  if (at.source.file !== file) return { severity, printed };
  const range = ({ start, end }: Span) => ({ from: start, to: end });
  const message = [diagnostic.message, ...details, ...(help ? [`help: ${help}`] : [])].join("\n");
  const mend = fix?.at.source.file === file ? { ...range(fix.at), text: fix.text } : undefined;
  return { severity, printed, inline: { ...range(at), message, fix: mend } };
}

function compile(input: NetworkInput, key: string): Compiled {
  const started = performance.now();
  const { network, scenarios, ...reading } = read(input);
  let ofCompiler: readonly Diagnostic[] = [];
  const simulatorOf = (shown: Network) => {
    const { program, diagnostics } = compileNetwork(shown);
    ofCompiler = diagnostics;
    if (!program) throw refusal(diagnostics);
    return new Simulator(wasmEngine(program));
  };
  const observe = (checked: Network) => {
    const observer = new Observer(checked, simulatorOf);
    void observer.simulator;
    return observer;
  };
  const observer = network && attempt(() => observe(network));
  if (observer && "failure" in observer && !ofCompiler.some(({ severity }) => severity === "error"))
    throw new StoichError("model", observer.failure);
  return {
    key,
    scenarios,
    files: reading.used,
    diagnostics: [...reading.diagnostics, ...ofCompiler],
    observer: observer instanceof Observer ? observer : undefined,
    references: new Map(),
    compileMs: performance.now() - started,
  };
}

/** Every parameter in its own unit, as a run with these values would start. */
function valuesOf({ problem }: Simulator, given: Request["parameters"]): Map<string, number> {
  const { parameters } = problem.reset(given);
  return new Map(
    problem.kernel.parameters.map(({ name, scale, offset }, k) => [
      name,
      Number(((parameters[k] - offset) / scale).toPrecision(DIGITS)),
    ]),
  );
}

let last: Compiled | undefined;

function compiled(input: NetworkInput): Compiled {
  const key = JSON.stringify([input.model, input.scenario]);
  if (last?.key !== key) last = compile(input, key);
  return last;
}

export function check(input: NetworkInput): Checked {
  const { diagnostics, scenarios, files, observer } = compiled(input);
  const notes = diagnostics.map((diagnostic) => noteOf(diagnostic, input.model.file));
  if (!observer) return { notes, scenarios, files };
  const values = valuesOf(observer.simulator, new Map());
  const isOwn = ({ at }: Parameter) => Number(at.source.file === input.model.file);
  const ownFirst = observer.network.parameters.toSorted((a, b) => isOwn(b) - isOwn(a));
  const controls = ownFirst.map(({ name, description, unit, structural }) => {
    return { name, description, unit: unit.label, value: values.get(name) ?? NaN, structural };
  });
  return { notes, scenarios, files, controls };
}

export function solve(input: NetworkInput, values: Values, mode: Mode): Solved {
  const current = compiled(input);
  const { observer, references, compileMs } = current;
  if (!observer) throw refusal(current.diagnostics);
  const { network, simulator } = observer;
  const solveWith = (parameters: Request["parameters"]) =>
    observer.solve({ command: mode, request: { parameters }, share: 1 });
  const parameters = coherent(network, values);
  const started = performance.now();
  const solution = solveWith(parameters);
  const solveMs = performance.now() - started;
  const plain = parameters.size === 0;
  const reference = plain
    ? solution
    : (references.get(mode) ?? attempt(() => solveWith(new Map())));
  references.set(mode, reference);
  current.compileMs = undefined;
  return {
    mode,
    units: network.units,
    solution,
    reference: plain || "failure" in reference ? undefined : reference,
    values: valuesOf(simulator, parameters),
    solveMs,
    compileMs,
  };
}
