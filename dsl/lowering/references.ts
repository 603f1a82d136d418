import { redoxLevel } from "../check/standard-states.js";
import { definitionValue } from "../definitions/definitions.js";
import { position } from "../definitions/series.js";
import { acidity, findSpecies, speciesValue } from "../definitions/species.js";
import { PROPERTIES, property } from "../domains/properties.js";
import { number, TIME } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { BROKEN, plain, type Scope, type Value } from "../expressions/value.js";
import type { Name } from "../source.js";
import * as D from "../units/dimension.js";
import { isUnitSymbol } from "../units/symbols.js";

export function concentration(context: Context, name: Name): Value {
  const species = findSpecies(context, name);
  return species ? speciesValue(context, species) : BROKEN;
}

function* visibleNames({ names }: Context, scope: Scope): Iterable<string> {
  yield* scope.call?.args.keys() ?? [];
  yield* names.definitions.keys();
  yield* ["pH", "pi", ...PROPERTIES];
}

function unknownName(context: Context, name: Name, scope: Scope): Value {
  const { names, report } = context;
  const { text, at } = name;
  const before = at.source.text.slice(Math.max(0, at.start - 24), at.start);
  const fix = (replacement: string) => ({ at, text: replacement });
  const exact = (help: string, replacement?: string) => {
    const advice = replacement === undefined ? { help } : { help, fix: fix(replacement) };
    report.error("unknown-name", `unknown name ${text}`, at, advice);
  };
  if (names.poisoned.has(text)) return BROKEN;
  if (names.species.has(text)) exact(`a concentration is written [${text}]`, `[${text}]`);
  else if (names.functions.has(text)) exact(`${text} is a function; call it as ${text}(...)`);
  else if (scope.bindings.has(text)) exact(`this loop's words go inside names, as in k_{${text}}`);
  else if (text === "time") exact("the time is t", "t");
  else if (isUnitSymbol(text) && /\/ *$/.test(before)) {
    exact(
      `a unit follows a number and has no space beside its /, as in 0.1 1/${text} or 2 m/${text}`,
    );
  } else {
    const help = names.processes.has(text) ? `its rate is rate(${text})` : undefined;
    context.unknown("name", name, visibleNames(context, scope), help);
  }
  return BROKEN;
}

/** A declared name hides a built-in one. The prelude sees its arguments alone. */
export function reference(context: Context, name: Name, scope: Scope): Value {
  const { text } = name;
  const bound = scope.bindings.get(text);
  if (typeof bound === "number") return plain(number(bound));
  const argument = scope.call?.args.get(text);
  if (argument) return argument;
  const definition = context.names.definitions.get(text);
  if (definition) {
    context.read.add(text);
    return definitionValue(context, definition);
  }
  if (text === "t") return { expr: TIME, dimension: context.units.dimension(D.TIME) };
  if (context.names.poisoned.has(text)) return BROKEN;
  if (text === "pi" || text === "π") return plain(number(Math.PI));
  if (text === "x") return position(context, scope, name);
  if (text === "pH") return acidity({ context, scope, at: name.at });
  if (text === "pe") return redoxLevel({ context, scope, at: name.at });
  if (PROPERTIES.includes(text)) return property(context, name, scope.place);
  return unknownName(context, name, scope);
}
