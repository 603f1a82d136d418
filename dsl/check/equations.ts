import { readSpeciesName } from "../chemistry/species-name.js";
import { findSpecies } from "../definitions/species.js";
import { ONE } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect, nameAt } from "../expressions/expect.js";
import { BROKEN, plain, type Scope, type Value } from "../expressions/value.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import type { ItemOf } from "../program/item.js";
import type { Span } from "../source.js";
import { textOf, type Term } from "../syntax/tree.js";
import { PLAIN } from "../units/dimension.js";

export type Process = ItemOf<"reaction" | "equilibrium" | "solubility">;

export interface CheckedTerm {
  readonly species: SpeciesDeclaration;
  /** -1 on the left, 1 on the right. */
  readonly side: number;
  readonly coefficient: Value;
  readonly at: Span;
}

export function coefficientOf(
  context: Context,
  { coefficient }: Term,
  scope: Scope,
  may: number,
): Value {
  if (!coefficient) return plain(ONE);
  const { names } = context;
  if (coefficient.kind === "name" && !names.definitions.has(coefficient.text)) {
    const { text, at } = coefficient;
    if (names.species.has(text) || /[+-]/.test(text.replace(/\{.*?\}/g, ""))) {
      return context.fail(scope, "syntax", `a "+" is missing after ${text}`, at, {
        help: "the + between two species needs a space on each side",
      });
    }
  }
  // Only a kinetic reaction can convert between moles and mass.
  const dimension = may === MAY.state ? undefined : PLAIN;
  return expect(context, coefficient, scope, { what: "a coefficient", dimension, may });
}

/** The mineral of a solubility needs no declaration; it then stands for itself. */
function undeclaredMineral(
  context: Context,
  item: Process,
  term: Term,
): SpeciesDeclaration | undefined {
  const { kind, equation } = item.head;
  if (kind !== "solubility" || term !== equation.left[0]) return undefined;
  const written = nameAt(context, term.species, item);
  const name = written && readSpeciesName(written.text);
  if (!name || context.names.species.has(name.name)) return undefined;
  const head = { kind: "fixed", names: [term.species] } as const;
  return { ...name, item: { ...item, head, fields: [] }, at: term.species.at };
}

function checkTerms(context: Context, item: Process): CheckedTerm[] | undefined {
  const { kind, name, equation } = item.head;
  const { left, right, arrow } = equation;
  const kinetic = kind === "reaction";
  const { report } = context;
  if (kinetic !== ["->", "→"].includes(arrow.text)) {
    const [text, help] = kinetic
      ? ["->", "its rate may be negative; for an instantaneous one, write equilibrium"]
      : ["<=>", "for one that takes time, write reaction"];
    const message = `${kind} ${name.text} is written with ${text}`;
    report.error("equation", message, arrow.at, { help, fix: { at: arrow.at, text } });
  }
  if (left.length + right.length === 0 || (!kinetic && (left.length === 0 || right.length === 0))) {
    const message = `${kind} ${name.text} needs a species on ${kinetic ? "one" : "each"} side`;
    report.error("equation", message, equation.at);
    return undefined;
  }
  const terms = [...left, ...right].map((term, index) => {
    const written = nameAt(context, term.species, item);
    const species =
      undeclaredMineral(context, item, term) ?? (written && findSpecies(context, written));
    const coefficient = coefficientOf(context, term, item, kinetic ? MAY.state : MAY.constant);
    const side = index < left.length ? -1 : 1;
    return species && coefficient !== BROKEN
      ? { species, side, coefficient, at: term.species.at }
      : undefined;
  });
  return terms.every((term) => term !== undefined) ? terms : undefined;
}

/** Absent when any term is wrong. */
export function termsOf(context: Context, item: Process): readonly CheckedTerm[] | undefined {
  const { kind, name } = item.head;
  const key = context.keyFor(`${kind} ${name.text}`);
  return context.resolver.resolve(key, name, () => checkTerms(context, item), undefined);
}

export function equationText(context: Context, item: Process): string {
  const { at } = item.head.equation;
  const text = item.head.equation.text ?? textOf(at);
  // A slot of a `sum` inside a coefficient has no value out here, and stays as it is.
  return text.replace(/\{([^{}+-]*)[^{}]*\}/g, (slot, variable: string) =>
    item.bindings.has(variable.trim())
      ? (nameAt(context, { text: slot, at }, item)?.text ?? slot)
      : slot,
  );
}

/** A net coefficient this small is what rounding leaves of a species that cancels. */
const CANCELLED = 1e-12;

export type NetTerms = ReadonlyMap<SpeciesDeclaration, number>;

export function netTerms(context: Context, terms: readonly CheckedTerm[]): NetTerms {
  const net = new Map<SpeciesDeclaration, number>();
  for (const { species, side, coefficient, at } of terms) {
    const value = context.buildIn(coefficient.expr);
    if (!Number.isFinite(value))
      context.report.error("not-finite", "this coefficient is not a finite number", at);
    net.set(species, (net.get(species) ?? 0) + side * value);
  }
  return new Map([...net].filter(([, coefficient]) => Math.abs(coefficient) > CANCELLED));
}

/** How much of each other species of an equation makes one of `species`. */
export function othersIn(
  context: Context,
  item: Process,
  species: SpeciesDeclaration,
): [SpeciesDeclaration, number][] | undefined {
  const net = netTerms(context, termsOf(context, item) ?? []);
  const own = net.get(species);
  return own
    ? [...net].flatMap(([other, count]) => (other === species ? [] : [[other, -count / own]]))
    : undefined;
}
