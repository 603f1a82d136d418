import { readFormula } from "../../dsl/chemistry/formula.js";
import { readSpeciesName } from "../../dsl/chemistry/species-name.js";
import type { BoundField, Item } from "../../dsl/program/item.js";
import type { Span } from "../../dsl/source.js";
import type { Decomposition } from "./basis.js";
import type { Database, Entry } from "./database.js";
import { combined } from "./log-k.js";
import type { Selection } from "./selection.js";
import { drummondFields, logKText, withinText } from "./temperature.js";
import { identifier } from "./words.js";
import { dissociation, expression, field, statement, terms, type Amounts } from "./writer.js";

/** The species, equilibria and solubilities of a selection, as ordinary statements. */

export type SpeciesKind = "species" | "solid" | "bed" | "fixed" | "electron";

export interface StatementContext {
  /** How the network's own files declare a species, by its name. */
  readonly declared: ReadonlyMap<string, SpeciesKind>;
  diffusionOf(entry: Entry): BoundField | undefined;
  /** Of the `database` statement, and of the temperature that it takes. */
  readonly at: Span;
  readonly temperatureAt: Span;
}

function amountsOf({ parts }: Decomposition): Amounts {
  return [...parts].map(([{ name }, count]) => [name, count] as const).reverse();
}

/** For `conserve`, where the name is no formula. */
function formulaOf(name: string, decomposition: Decomposition | undefined, at: Span): BoundField[] {
  const readable = readFormula(readSpeciesName(name)?.stem ?? "", new Set());
  return readable || !decomposition
    ? []
    : [field("formula", terms(amountsOf(decomposition), at), at)];
}

function declaration(kind: SpeciesKind, text: string, fields: BoundField[], at: Span): Item {
  return statement({ kind, names: [{ text, at }] }, fields, at);
}

function solute(
  entry: Entry,
  decomposition: Decomposition | undefined,
  own: [string, string][],
  around: StatementContext,
): Item[] {
  const { name, charge, at } = entry;
  if (around.declared.get(name) === "fixed") return [];
  if (name === "H2O") return [declaration("fixed", name, [], at)];
  if (name === "e-") return [declaration("electron", name, [], at)];
  const diffusion = around.diffusionOf(entry);
  const fields = [
    ...formulaOf(name, decomposition, at),
    ...coefficientFields(entry, charge),
    ...own.map(([key, text]) => field(key, text, at)),
    ...(diffusion ? [diffusion] : []),
  ];
  return [declaration("species", name, fields, at)];
}

function coefficientFields({ size, bdot, at }: Entry, charge: number): BoundField[] {
  return [
    ...(charge === 0 ? [] : [field("size", size === undefined ? "none" : `${size} angstrom`, at)]),
    ...(bdot === undefined ? [] : [field("bdot", String(bdot), at)]),
  ];
}

/** An exchange species has the activity coefficient of its ion, whose charge its sites balance. */
function sorbedSpecies(entry: Entry, { parts }: Decomposition, sites: readonly Entry[]): Item {
  const { name, hasCoefficient, at } = entry;
  const charge = sites.reduce((sum, site) => sum - site.charge * (parts.get(site) ?? 0), 0);
  const fields = hasCoefficient
    ? [field("ion_charge", String(charge), at), ...coefficientFields(entry, charge)]
    : [];
  return declaration("solid", name, fields, at);
}

function reaction(
  kind: "equilibrium" | "solubility",
  names: string[],
  of: [Entry, Decomposition],
): Item {
  const [[text, whole], [{ at }, decomposition]] = [names, of];
  const logK = combined([...decomposition.reactions].map(([used, times]) => [used.logK, -times]));
  const equation = dissociation(whole, amountsOf(decomposition), at);
  return statement({ kind, name: { text, at }, equation }, [field("logK", logKText(logK), at)], at);
}

/** For an equilibrium whose equation has the counts of a -mass_balance. */
function massActionOf([{ name, at }, decomposition]: [Entry, Decomposition]): BoundField {
  return field("mass_action", terms([[name, -1], ...amountsOf(decomposition)], at), at);
}

/** `split_HCO3_m1` */
function equilibriumName({ name, charge }: Entry): string {
  const stem = identifier(`split_${readSpeciesName(name)?.stem ?? name}`);
  return charge === 0 ? stem : `${stem}_${charge > 0 ? "p" : "m"}${Math.abs(charge)}`;
}

function requirement(range: readonly [number, number], subject: string, at: Span): Item {
  const [low, high] = range;
  const span = low === high ? `at ${low} °C` : `from ${low} to ${high} °C`;
  const message = `${subject} only ${span}`;
  return statement(
    { kind: "requirement", value: expression(withinText(range), at), message },
    [],
    at,
  );
}

export function statementsOf(database: Database, selection: Selection, around: StatementContext) {
  const { components, complexes, phases, sorbed, sites } = selection;
  const ownFields = (entry: Entry): [string, string][] => {
    const level = selection.alkalinities.get(entry);
    const salting = entry.followsDrummond ? drummondFields(database) : [];
    return level === undefined ? salting : [...salting, ["alkalinity", String(level)]];
  };
  const items = components.flatMap((entry) => solute(entry, undefined, ownFields(entry), around));
  for (const pair of complexes) {
    const [entry, decomposition] = pair;
    const balance = selection.balances.get(entry);
    const counted = { ...decomposition, parts: balance ?? decomposition.parts };
    items.push(...solute(entry, counted, ownFields(entry), around));
    const split = reaction("equilibrium", [equilibriumName(entry), entry.name], [entry, counted]);
    items.push(balance ? { ...split, fields: [...split.fields, massActionOf(pair)] } : split);
  }
  for (const pair of sorbed) {
    const [entry] = pair;
    items.push(
      sorbedSpecies(...pair, sites),
      reaction("equilibrium", [equilibriumName(entry), entry.name], pair),
    );
  }
  const solutes = new Set([...components, ...complexes.keys()].map(({ name }) => name));
  for (const pair of phases) {
    const [{ name, at }, decomposition] = pair;
    const kind = around.declared.get(name) ?? "fixed";
    const taken = solutes.has(name) || kind === "species";
    const mineral = taken ? `${name}(s)` : name;
    const formula = field("formula", terms(amountsOf(decomposition), at), at);
    items.push(declaration(around.declared.get(mineral) ?? "fixed", mineral, [formula], at));
    items.push(reaction("solubility", [name, mineral], pair));
  }
  const names = components
    .filter(({ name }) => name !== "H2O" && around.declared.get(name) !== "fixed")
    .map(({ name }) => ({ text: name, at: around.at }));
  items.push(statement({ kind: "components", names }, [], around.at));
  items.push(requirement(database.range, "this database can be used", around.temperatureAt));
  const decompositions = [...complexes.values(), ...phases.values(), ...sorbed.values()];
  for (const { name, logK, at } of new Set(
    decompositions.flatMap((one) => [...one.reactions.keys()]),
  )) {
    if (logK.range) items.push(requirement(logK.range, `log K of ${name} is known`, at));
  }
  return items;
}
