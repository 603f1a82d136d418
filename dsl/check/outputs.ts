import { readSpeciesName } from "../chemistry/species-name.js";
import { definitionValue } from "../definitions/definitions.js";
import { deltaOf } from "./deltas.js";
import { atomsIn } from "./isotopes/atoms.js";
import { isNeverFree, redoxLevel } from "./standard-states.js";
import { isElectron, isFixed, speciesValue } from "../definitions/species.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect, nameAt } from "../expressions/expect.js";
import { inUnit, unitOf } from "../expressions/literals.js";
import type { Scope, Value } from "../expressions/value.js";
import type { Output } from "../network.js";
import type { Span } from "../source.js";
import { textOf, type OutputItem } from "../syntax/tree.js";

function outputOf(context: Context, name: string, value: Value, at: Span): Output {
  const unit = unitOf(context, value);
  return { name, unit: unit.label, value: inUnit(value.expr, unit), at };
}

/** An output with no name of its own is called by its text, a species without its brackets. */
function keyOf(context: Context, { name, value }: OutputItem, scope: Scope): string | undefined {
  if (name) return nameAt(context, name, scope)?.text;
  const inner = value.kind === "in" ? value.of : value;
  if (inner.kind === "name" || inner.kind === "species") {
    const text = nameAt(context, inner, scope)?.text;
    return text && inner.kind === "species" ? (readSpeciesName(text)?.name ?? text) : text;
  }
  if (inner.kind === "call" && (inner.args.length < 2 || inner.name.text === "delta")) {
    return nameAt(context, { text: textOf(inner.at), at: inner.at }, scope)?.text;
  }
  context.report.error("output", "this output needs a name", value.at, {
    help: "write output name = expression",
  });
  return undefined;
}

function defaultOutputs(context: Context): Output[] {
  const { names } = context;
  const outputs = [
    ...names.mobileSpecies
      .filter((one) => !isNeverFree(context, one))
      .map((one) => outputOf(context, one.name, speciesValue(context, one), one.at)),
    ...[...names.defined("variable"), ...names.defined("invariant")].map((item) => {
      const { text, at } = item.head.name;
      return outputOf(context, text, definitionValue(context, item), at);
    }),
  ];
  const [proton, electron] = ["H+", "e-"].map((name) => names.species.get(name));
  const levels: Output[] = [];
  if (proton && !isFixed(proton)) {
    const { at } = proton;
    levels.push({ name: "pH", unit: "", value: { kind: "pH", at }, optional: true, at });
  }
  if (electron && isElectron(electron)) {
    const { at } = electron;
    levels.push(outputOf(context, "pe", redoxLevel({ context, scope: electron.item, at }), at));
  }
  const deltas = [...names.isotopes.values()].flatMap((item, isotope) =>
    names.mobileSpecies.flatMap((one) => {
      const name = `delta(${item.head.name.text}, [${one.name}])`;
      const value = deltaOf(context, isotope, speciesValue(context, one).expr, one.at);
      return atomsIn(context, item, one) ? outputOf(context, name, value, one.at) : [];
    }),
  );
  return [
    ...outputs,
    ...levels.filter(({ name }) => !outputs.some((one) => one.name === name)),
    ...deltas,
  ];
}

export function checkOutputs(context: Context): Output[] {
  const { names, report } = context;
  const written = names.all("output").flatMap((item) =>
    item.head.items.flatMap((output) => {
      const key = keyOf(context, output, item);
      const value = expect(context, output.value, item, {
        what: `output ${key ?? ""}`.trim(),
        may: MAY.output,
      });
      return key === undefined
        ? []
        : [outputOf(context, key, value, output.name?.at ?? output.value.at)];
    }),
  );
  const chosen = names.all("output").length > 0 || names.brokenKeywords.has("output");
  const outputs = chosen ? written : defaultOutputs(context);
  const help = chosen
    ? "give it another name: output name = expression"
    : "choose what to report, with output name = expression";
  const seen = new Map<string, Span>();
  for (const { name, at } of outputs) {
    const first = seen.get(name);
    if (name === "time" || name === "x") {
      report.error(
        "output",
        `an output cannot be called ${name}, which is a column of every result`,
        at,
        { help },
      );
    } else if (first) {
      const related = [{ at: first, message: "the first is here" }];
      report.error("duplicate", `two outputs are called ${name}`, at, { related, help });
    }
    seen.set(name, first ?? at);
  }
  return outputs;
}
