// Lays out the statements that stand for a model.

import { invalid } from "./elements.js";
import { Equilibria, totalOf, type Total } from "./equilibria.js";
import { eventStatements } from "./events.js";
import { bind, print, quotient, text, valueOf } from "./formula.js";
import { definitionsFor } from "./functions.js";
import type { Quantity, SbmlFunction } from "./model.js";
import { description, formalNames, oneLine } from "./names.js";
import { kineticReaction } from "./reactions.js";
import type { Scope, Statement } from "./scope.js";

/** Where a list of outputs goes on in another statement. */
const LINE_WIDTH = 100;

function functionStatement(scope: Scope, called: SbmlFunction): Statement {
  const { id, formals, at } = called;
  const names = formalNames(formals);
  const body = bind(
    called.body,
    (leaf) => {
      if (leaf.kind === "time") return text("t");
      const name = leaf.kind === "symbol" ? names[formals.indexOf(leaf.id)] : undefined;
      if (name !== undefined) return text(name);
      throw invalid(`function ${id} reads ${print(leaf)}, which is no argument of it`, leaf.at);
    },
    (own) => scope.call(own),
  );
  const head = `function ${scope.names.of(id)}(${names.join(", ")})`;
  return { text: `${head} = ${print(body)}${description(called)}`, at };
}

function declaration(scope: Scope, quantity: Quantity): Statement {
  const { holder, scale, gain } = scope.roles.of(quantity);
  const { rule, at } = quantity;
  const [name, held] = [scope.names.of(quantity.id), scope.held(quantity)];
  const note = description(quantity);
  if (rule?.kind === "assignment")
    return { text: `let ${name} = ${print(scope.bind(rule.formula))}${note}`, at: rule.at };
  const start = print(scope.initial(quantity));
  const lines = [
    holder === "species"
      ? `species ${name}${note}`
      : `${holder} ${holder === "fixed" ? name : print(held)} = ${start}${note}`,
  ];
  if (rule) lines.push(`  rate = ${print(scope.bind(rule.formula))}`);
  if (valueOf(scale) !== 1) {
    const what = valueOf(quantity.conversion) === 1 ? "" : ", in the units of the kinetic laws";
    const comment =
      holder === "species" ? `  # [${name}] is the amount${valueOf(gain) === 1 ? what : ""}` : "";
    lines.push(`let ${name} = ${print(quotient(held, scope.bind(scale)))}${comment}`);
  }
  return { text: lines.join("\n"), at };
}

function initialState(scope: Scope, species: readonly Quantity[], totals: readonly Total[]) {
  const entries = [
    ...species
      .filter((one) => !scope.roles.fast.has(one))
      .map((one) => ({
        text: `  ${print(scope.held(one))} = ${print(scope.initial(one))}`,
        at: one.at,
      })),
    ...totals.map((total) => ({
      text: `  ${total.name} = ${print(totalOf(total, (one) => scope.initial(one)))}`,
      at: scope.model.at,
    })),
  ];
  return entries.length > 0 ? [{ text: "initial", at: scope.model.at }, ...entries] : [];
}

/** All species and all else that varies; in a model with neither, everything. */
function outputs(scope: Scope, quantities: readonly Quantity[]): Statement[] {
  const moving = quantities.filter((one) => one.kind === "species" || scope.roles.of(one).varies);
  const items = (moving.length > 0 ? moving : quantities).map(({ id, at }) => {
    const [column, value] = [scope.names.column(id), print(scope.bind({ kind: "symbol", id, at }))];
    return column === scope.names.of(id) ? value : `${column} = ${value}`;
  });
  const lines: string[] = [];
  for (const item of items) {
    const longer = `${lines.at(-1)}, ${item}`;
    if (lines.length > 0 && longer.length <= LINE_WIDTH) lines[lines.length - 1] = longer;
    else lines.push(`output ${item}`);
  }
  return lines.map((line) => ({ text: line, at: scope.model.at }));
}

function heading({ model, names }: Scope): Statement {
  const { id = "", title, units, at } = model;
  const listed = units.map(([measure, unit]) => `${measure} in ${oneLine(unit)}`);
  const name = /^[A-Za-z_]\w*$/.test(id) ? formalNames([id])[0] : "imported";
  const lines = [
    "# Imported from SBML, which does not say how long to run: give --until, or add a run statement.",
    `# Values are plain numbers in the model's own units${listed.length ? `: ${listed.join(", ")}` : ""}.`,
    ...names.changed.map(([old, name]) => `# ${name} stands for the id ${old}.`),
    `network ${name}${description({ id, title })}`,
  ];
  return { text: lines.join("\n"), at };
}

/** The statements, in groups that a blank line sets apart. */
export function writeModel(scope: Scope): Statement[][] {
  const { model, roles } = scope;
  const quantities = [...model.quantities.values()].filter((one) => one.initial ?? one.rule);
  const holding = (...holders: string[]) =>
    quantities.filter((quantity) => holders.includes(roles.of(quantity).holder));
  const slow = [...model.reactions.values()].filter(({ fast }) => !fast);
  for (const { participants } of model.reactions.values())
    for (const { species } of participants) scope.initial(species);

  const functions = [...model.functions.values()].map((one) => functionStatement(scope, one));
  const equilibria = new Equilibria(scope);
  const events = eventStatements(scope, equilibria.totals);
  const declare = (...holders: string[]) => holding(...holders).map((q) => declaration(scope, q));
  const sections = () => [
    declare("species", "fixed"),
    declare("param"),
    declare("let", "variable"),
    slow.flatMap((reaction) => kineticReaction(scope, reaction)),
    equilibria.statements,
    initialState(scope, holding("species"), equilibria.totals),
  ];
  // A first pass finds the rates and starting values that need a name, and the second uses them.
  sections();
  const derived = scope.drain();
  const [species, parameters, ...rest] = sections();
  const body = [species, parameters, [...derived, ...scope.drain()], ...rest, events];
  const defined = definitionsFor([...functions, ...body.flat()].map((one) => one.text));
  return [
    [heading(scope)],
    [...defined.map((line) => ({ text: line, at: model.at })), ...functions],
    ...body,
    outputs(scope, quantities),
  ].filter((group) => group.length > 0);
}
