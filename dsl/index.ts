import { findCouplings } from "./check/coupling.js";
import { inferKinds } from "./check/inference.js";
import { checkNetwork } from "./check/network.js";
import { typedQuantity } from "./check/typed-quantity.js";
import { warnOfUnread } from "./check/unread.js";
import { Context } from "./expressions/context.js";
import { constant } from "./expressions/expect.js";
import { lower } from "./lowering/lower.js";
import type { Network } from "./network.js";
import { expand, type Expansion, type ExpansionInput } from "./program/expansion.js";
import { Files, sourceOf } from "./program/files.js";
import { isGiven } from "./program/given.js";
import type { BoundReader } from "./program/loops.js";
import type { Readers } from "./program/readers.js";
import type { Reading, ReadOptions } from "./reading.js";
import { Refusal, Report } from "./report.js";
import type { Source } from "./source.js";
import { PLAIN } from "./units/dimension.js";

export { formatDiagnostic } from "./diagnostics.js";
export { nearestName } from "./nearest-name.js";

/**
 * Loops declare names, yet their bounds may use parameters. So a bound is evaluated in a context
 * of its own, made of all that stands outside such loops.
 */
function expandLoops(input: Omit<ExpansionInput, "readBound">, options: ReadOptions) {
  const { files, report } = input;
  let outside: Context | undefined;
  const readBound: BoundReader = (bound, bindings, what) => {
    if (!outside) {
      const { items } = expand({ ...input, report: new Report(), readBound: () => undefined });
      // `use` may set a parameter that one of the loops is yet to declare.
      outside = report.without(
        ["unknown-name"],
        () => new Context({ items, files, options, lower }, report),
      );
    }
    return constant(outside, bound, { bindings }, what, PLAIN);
  };
  const expansion = expand({ ...input, readBound });
  return { expansion, outside };
}

/** A loop that depends on `given(name)` cannot see a name that only such a loop declares. */
function refuseLateNames(outside: Context, { names, report }: Context): void {
  for (const query of outside.givenQueries) {
    if (isGiven(outside.names, query) || !isGiven(names, query)) continue;
    const message = `statements depend on whether ${query.text} is given, so it cannot be declared under a condition or a computed bound`;
    report.error("loop", message, query.at);
  }
}

/** What a reading has found so far, which stands if a limit ends it early. */
interface Progress {
  expansion?: Expansion;
  context?: Context;
  network?: Network;
}

function read(
  source: Source,
  options: ReadOptions,
  files: Files,
  report: Report,
  progress: Progress,
): void {
  const { expansion, outside } = expandLoops(
    { source, files, report, scenario: options.scenario },
    options,
  );
  progress.expansion = expansion;
  if (expansion.incomplete) report.muted.add("unknown-name");
  const written = { items: expansion.items, files, options, lower };
  const input = { ...written, inferred: inferKinds(written) };
  const context = new Context({ ...input, couplings: findCouplings(input) }, report);
  for (const name of outside?.structural ?? []) context.structural.add(name);
  if (outside) refuseLateNames(outside, context);
  progress.network = checkNetwork(context, source);
  warnOfUnread(outside ? [context, outside] : [context]);
  progress.context = context;
}

/**
 * Reads and checks the text of a network. It never throws: every fault is a diagnostic. Beside the
 * reading it gives the checker's own state, which an editor asks about names even after errors.
 */
export function inspectNetwork(text: string, options: ReadOptions, readers: Readers) {
  const source = sourceOf(options.file ?? "network.rnet", text);
  const report = new Report();
  const progress: Progress = {};
  try {
    read(source, options, new Files(report, readers, options.files), report, progress);
  } catch (error) {
    report.muted.clear();
    const message = `Stoich failed while reading this file, which is a fault of its own: ${String(error)}`;
    report.refuse(
      error instanceof Refusal
        ? error
        : new Refusal("internal", message, { source, start: 0, end: 0 }),
    );
  }
  const { expansion, context, network } = progress;
  const reading: Reading = {
    network: report.failed ? undefined : network,
    diagnostics: report.diagnostics(),
    scenarios: expansion?.scenarios ?? [],
    quantity: (typed, of) =>
      context ? typedQuantity(context, source, typed, of) : { problem: "the network has errors" },
  };
  return { reading, context };
}
