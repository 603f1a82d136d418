import type { IToken } from "chevrotain";
import { Refusal } from "../report.js";
import type { Name, Source, Span } from "../source.js";
import type { UnitSyntax } from "../units/measure.js";
import { glueExpression, glueSpecies, glueUnit } from "./glue.js";
import { Grammar } from "./grammar.js";
import { KEYWORDS, type Keyword } from "./keywords.js";
import { syntaxError } from "./syntax-errors.js";
import * as T from "./tokens.js";
import type { Field, Head, Loop, Syntax } from "./tree.js";

/** Each function here parses one clause, or throws a `Refusal`. */

let built: Grammar | undefined;

function parse<Result>(
  source: Source,
  clause: readonly IToken[],
  tokens: IToken[],
  rule: (grammar: Grammar) => Result,
  example?: string,
): Result {
  const grammar = (built ??= new Grammar());
  grammar.start(source, tokens);
  const result = rule(grammar);
  const [error] = grammar.errors;
  if (!error) return result;
  const failure = { found: error.token, expected: error.message, example };
  throw syntaxError(source, clause, tokens, failure);
}

/** `if condition` is a loop of one pass, whose variable has no name. */
function parseCondition(source: Source, clause: readonly IToken[]): Loop {
  const tokens = glueExpression(source, clause);
  const example = "if given(k), with its statements indented under it";
  const condition = parse(source, clause, tokens, (grammar) => grammar.condition(), example);
  const variable = { text: "", at: T.spanOf(source, clause[0]) };
  return { variable, range: { kind: "list", items: [{ kind: "string", ...variable }] }, condition };
}

export function parseLoop(source: Source, clause: readonly IToken[]): Loop {
  if (T.is(clause[0], T.If)) return parseCondition(source, clause);
  const tokens = [...clause.slice(1, 3), ...glueExpression(source, clause.slice(3))];
  return parse(source, clause, tokens, (grammar) => grammar.loop(), KEYWORDS.get("for"));
}

export function parseHead(source: Source, kind: Keyword, clause: readonly IToken[]): Head {
  const rest = clause.slice(1);
  const read = <Result>(tokens: IToken[], rule: (grammar: Grammar) => Result) =>
    parse(source, clause, tokens, rule, KEYWORDS.get(kind));
  switch (kind) {
    case "units":
    case "run":
    case "column":
      read(rest, (grammar) => grammar.nothing());
      return { kind };
    case "box":
    case "channel":
      return rest.length > 0 ? { kind, name: read(rest, (grammar) => grammar.name()) } : { kind };
    case "initial":
      return rest.length > 0 ? { kind, name: read(rest, (g) => g.assigned()) } : { kind };
    case "network":
    case "water":
    case "activity":
    case "scenario":
    case "table":
      return { kind, name: read(rest, (grammar) => grammar.name()) };
    case "use":
    case "database":
      return { kind, name: read(rest, (grammar) => grammar.path()) };
    case "param":
    case "let":
    case "variable":
    case "unknown":
    case "invariant":
    case "forcing":
    case "profile":
      return { kind, ...read(glueExpression(source, rest), (grammar) => grammar.definition()) };
    case "list":
      return { kind, ...read(glueExpression(source, rest), (grammar) => grammar.members()) };
    case "function":
      return { kind, ...read(glueExpression(source, rest), (grammar) => grammar.signature()) };
    case "species":
    case "solid":
    case "bed":
    case "fixed":
    case "electron":
    case "components":
    case "saturated":
    case "conserve": {
      const list = read(glueSpecies(source, rest), (grammar) => grammar.speciesList());
      if (!list.value || kind === "fixed") return { kind, ...list };
      throw new Refusal("syntax", `${kind} takes no value`, list.value.at, {
        help: "starting values go under initial, as in [O2] = 250",
      });
    }
    case "reaction":
    case "equilibrium":
    case "isotherm":
    case "solubility": {
      const named = T.is(rest[1], T.Colon);
      const tokens = named ? [rest[0], ...glueSpecies(source, rest.slice(1))] : rest;
      return { kind, ...read(tokens, (grammar) => grammar.reaction()) };
    }
    case "isotope":
      return { kind, ...read(rest, (grammar) => grammar.isotope()) };
    case "gas_phase":
    case "exchanger":
    case "surface":
      return {
        kind,
        ...read([...rest.slice(0, 1), ...glueSpecies(source, rest.slice(1))], (g) => g.namedList()),
      };
    case "at":
    case "when":
    case "require":
      return { kind, value: read(glueExpression(source, rest), (grammar) => grammar.expression()) };
    case "output":
      return { kind, items: read(glueExpression(source, rest), (grammar) => grammar.outputs()) };
    case "for":
      return { kind, loop: parseLoop(source, clause) };
  }
}

const HAVE_A_UNIT = new Set(["species", "solid", "bed", "forcing", "profile", "table", "function"]);
const LISTS_OF_A_DATABASE = new Set(["components", "phases", "only", "without"]);
const HAVE_ENTRIES = new Set(["water", "initial", "at", "when"]);
const HAVE_A_FORMULA = new Set(["species", "solid", "bed", "fixed"]);

/** A date needs its quotes, as 2024-01-01 is also a subtraction. */
function dateIn(source: Source, tokens: readonly IToken[], field: Span): Syntax {
  const at = tokens.length > 0 ? T.spanOf(source, tokens[0], tokens[tokens.length - 1]) : field;
  const written = source.text.slice(at.start, at.end);
  if (tokens.length === 1 && T.is(tokens[0], T.Text))
    return { kind: "string", text: written.slice(1, -1), at };
  throw new Refusal("syntax", "start is a date in quotes", at, {
    help: 'for example: start = "2024-01-31"',
    fix: /^\d[\d :T-]+$/.test(written) ? { at, text: `"${written}"` } : undefined,
  });
}

/** The keyword of the `owner` settles whether a value is a unit, a formula or an expression. */
export function parseField(source: Source, owner: string, clause: readonly IToken[]): Field {
  const key = { text: clause[0].image, at: T.spanOf(source, clause[0]) };
  const at = T.spanOf(source, clause[0], clause[clause.length - 1]);
  if (T.is(clause[1], T.Equals)) {
    const rest = clause.slice(2);
    if (owner === "units" && key.text === "start") {
      const value = dateIn(source, rest, at);
      return { kind: "field", key, value, at };
    }
    if (owner === "units" || (key.text === "unit" && HAVE_A_UNIT.has(owner))) {
      const unit = parse(source, clause, glueUnit(source, rest), (grammar) => grammar.unit());
      return { kind: "field", key, unit, at };
    }
    if (owner === "database" && LISTS_OF_A_DATABASE.has(key.text)) {
      const list = parse(source, clause, glueSpecies(source, rest), (g) => g.speciesList());
      if (list.value) throw new Refusal("syntax", `${key.text} is a list of names`, list.value.at);
      return { kind: "field", key, names: list.names, at };
    }
    if (key.text === "formula" && HAVE_A_FORMULA.has(owner) && rest.length > 0) {
      const formula = parse(source, clause, glueSpecies(source, rest, true), (g) => g.side());
      return { kind: "field", key, formula, at };
    }
  }
  if (KEYWORDS.has(key.text) && clause.length > 1 && !T.is(clause[1], T.Equals)) {
    throw new Refusal(
      "indentation",
      `${key.text} starts a statement, not a field of ${owner}`,
      at,
      {
        help: "start it on a line of its own, indented like the statement above",
      },
    );
  }
  if (key.text === "delta" && T.is(clause[1], T.Open)) {
    const tokens = glueExpression(source, clause.slice(1));
    const parts = parse(
      source,
      clause,
      tokens,
      (g) => g.delta(),
      "delta(S34, [SO4-2]) = 21 permil",
    );
    return { kind: "field", key, ...parts, at };
  }
  if (key.text === "sites" && owner === "surface") {
    const tokens = glueSpecies(source, clause.slice(1));
    const { names, value } = parse(
      source,
      clause,
      tokens,
      (g) => g.speciesList(),
      KEYWORDS.get(owner),
    );
    return { kind: "field", key, subject: names.length === 1 ? names[0] : undefined, value, at };
  }
  const [value, statedAs] = HAVE_ENTRIES.has(owner) ? partedAtAs(source, clause) : [clause];
  const example = owner === "unknown" ? "equation = y^3 + y == 1" : "name = value, or [O2] = value";
  return {
    ...parse(source, value, glueExpression(source, value), (g) => g.field(), example),
    statedAs,
  };
}

/** A field without its ending `as CaCO3`, and that formula. No operator stands before the word. */
function partedAtAs(source: Source, clause: readonly IToken[]): [readonly IToken[], Name?] {
  const index = clause.findLastIndex(({ image }) => image === "as");
  const isFormula =
    index > 0 &&
    [T.Identifier, T.Numeral, T.Close, T.Superscript].some((type) =>
      T.is(clause[index - 1], type),
    ) &&
    T.is(clause[index + 1], T.Identifier);
  const [word, more] = isFormula ? glueSpecies(source, clause.slice(index + 1)) : [];
  if (!word || more) return [clause];
  return [clause.slice(0, index), { text: word.payload as string, at: T.spanOf(source, word) }];
}

function tokensOf(source: Source): IToken[] {
  const tokens = T.tokenize(source.text);
  if (tokens.length > 0) return tokens;
  throw new Refusal("syntax", "expected a value", { source, start: 0, end: 0 });
}

/** A whole text as one expression. */
export function parseExpression(source: Source): Syntax {
  const tokens = tokensOf(source);
  return parse(source, tokens, glueExpression(source, tokens), (grammar) => grammar.expression());
}

/** A whole text as one unit. */
export function parseUnit(source: Source): UnitSyntax {
  const tokens = tokensOf(source);
  return parse(source, tokens, glueUnit(source, tokens), (grammar) => grammar.unit());
}
