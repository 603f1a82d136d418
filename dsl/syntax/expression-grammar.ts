import { EmbeddedActionsParser, type IParserConfig, type IToken } from "chevrotain";
import { LIMITS } from "../limits.js";
import { Refusal } from "../report.js";
import type { Name, Source, Span } from "../source.js";
import type { UnitSyntax } from "../units/measure.js";
import { byPrecedence } from "./precedence.js";
import * as T from "./tokens.js";
import type { Branch, Link, Range, Syntax } from "./tree.js";

const PLAIN_OPERATORS = new Map([
  ["×", "*"],
  ["·", "*"],
  ["≤", "<="],
  ["≥", ">="],
  ["≠", "!="],
]);

/** Chevrotain runs each rule once on dummy tokens to learn it; `ACTION` guards what needs real ones. */
export class ExpressionGrammar extends EmbeddedActionsParser {
  protected source: Source = { file: "", text: "" };
  private nesting = 0;

  constructor(config: IParserConfig) {
    super(T.VOCABULARY, config);
  }

  start(source: Source, tokens: IToken[]): void {
    this.source = source;
    this.nesting = 0;
    this.input = tokens;
  }

  protected peek(): IToken {
    return this.RECORDING_PHASE
      ? { startOffset: 0, image: "", tokenType: T.Stray, tokenTypeIdx: 0 }
      : this.LA(1);
  }

  /** From `first` to the last token consumed. */
  protected since(first: IToken): Span {
    return T.spanOf(this.source, first, this.RECORDING_PHASE ? first : this.LA(0));
  }

  protected nameOf(token: IToken): Name {
    const text = typeof token.payload === "string" ? token.payload : token.image;
    return { text: PLAIN_OPERATORS.get(text) ?? text, at: T.spanOf(this.source, token) };
  }

  /** From the source, as the lexer sees only stand-ins for most characters outside ASCII. */
  protected quoted(token: IToken): Name {
    const at = T.spanOf(this.source, token);
    return { text: this.source.text.slice(at.start + 1, at.end - 1), at };
  }

  protected numeral(token: IToken, unit?: UnitSyntax): Syntax {
    const value = this.RECORDING_PHASE ? 0 : T.numberOf(token);
    const at = this.since(token);
    if (!Number.isFinite(value)) throw new Refusal("syntax", "this number is too large", at);
    return { kind: "number", value, unit, at };
  }

  readonly expression = this.RULE("expression", (): Syntax => {
    const first = this.peek();
    const of = this.SUBRULE(this.logic);
    const unit = this.OPTION((): UnitSyntax => {
      this.CONSUME(T.In);
      return this.CONSUME(T.Unit).payload;
    });
    return unit ? { kind: "in", of, unit, at: this.since(first) } : of;
  });

  private readonly logic = this.RULE("logic", (): Syntax => {
    const first = this.SUBRULE(this.arithmetic);
    const links: Link[] = [];
    this.MANY(() => {
      const operator = this.nameOf(this.CONSUME(T.Connective));
      links.push({ operator, operand: this.SUBRULE2(this.arithmetic) });
    });
    return this.ACTION(() => byPrecedence(first, links));
  });

  private readonly arithmetic = this.RULE("arithmetic", (): Syntax => {
    const start = this.peek();
    let nots = 0;
    this.MANY(() => {
      this.CONSUME(T.Not);
      nots++;
    });
    const first = this.SUBRULE(this.signed);
    const links: Link[] = [];
    this.MANY2(() => {
      const operator = this.nameOf(this.CONSUME(T.Operator));
      links.push({ operator, operand: this.SUBRULE2(this.signed) });
    });
    return this.ACTION((): Syntax => {
      const of = byPrecedence(first, links);
      if (nots === 0) return of;
      const once: Syntax = { kind: "not", of, at: this.since(start) };
      return nots % 2 === 1 ? once : { ...once, of: once };
    });
  });

  private readonly signed = this.RULE("signed", (): Syntax => {
    const first = this.peek();
    if (++this.nesting > LIMITS.nesting) {
      const message = `this expression is nested more than ${LIMITS.nesting} deep`;
      throw new Refusal("limit", message, T.spanOf(this.source, first), {
        help: "name its parts with let",
      });
    }
    const sign = this.OPTION(() => this.CONSUME(T.Sign));
    let of = this.SUBRULE(this.atom);
    this.OPTION2(() => {
      const raised = this.CONSUME(T.Superscript);
      this.ACTION(() => {
        const exponent = this.numeral({ ...raised, image: T.lowered(raised.image) });
        of = { kind: "power", base: of, exponent, at: this.since(first) };
      });
    });
    this.OPTION3(() => {
      this.CONSUME(T.Caret);
      const exponent = this.SUBRULE(this.signed);
      of = { kind: "power", base: of, exponent, at: this.since(first) };
    });
    this.nesting--;
    if (!T.is(sign, T.Minus)) return of;
    const at = this.since(first);
    // The sign belongs to the literal, which matters for degC.
    return of.kind === "number" ? { ...of, value: 0 - of.value, at } : { kind: "negate", of, at };
  });

  private readonly atoms = [
    {
      ALT: (): Syntax => {
        const digits = this.CONSUME(T.Numeral);
        return this.numeral(digits, this.OPTION(() => this.CONSUME(T.Unit))?.payload);
      },
    },
    { ALT: (): Syntax => ({ kind: "species", ...this.nameOf(this.CONSUME(T.Concentration)) }) },
    { ALT: (): Syntax => ({ kind: "string", ...this.quoted(this.CONSUME(T.Text)) }) },
    { ALT: (): Syntax => this.SUBRULE(this.reference) },
    { ALT: (): Syntax => this.SUBRULE(this.group) },
    { ALT: (): Syntax => this.SUBRULE(this.conditional) },
  ];

  private readonly atom = this.RULE("atom", (): Syntax => {
    return this.OR({ DEF: this.atoms, ERR_MSG: "a value" });
  });

  protected readonly group = this.RULE("group", (): Syntax => {
    const open = this.CONSUME(T.Open);
    const inner = this.SUBRULE(this.expression);
    this.CONSUME(T.Close);
    // A name keeps its own span, so that a fix replaces nothing else.
    if (inner.kind === "name" || inner.kind === "species") return inner;
    return { ...inner, at: this.since(open) };
  });

  private readonly reference = this.RULE("reference", (): Syntax => {
    const first = this.CONSUME(T.Identifier);
    const name = this.nameOf(first);
    const call = this.OPTION((): Syntax => {
      this.CONSUME(T.Open);
      const variable = this.OPTION2({
        GATE: () => name.text === "sum" && T.is(this.LA(2), T.In),
        DEF: () => {
          const token = this.CONSUME2(T.Identifier);
          this.CONSUME(T.In);
          return this.nameOf(token);
        },
      });
      const list = this.OPTION3(() => this.SUBRULE(this.list));
      const filtered = this.OPTION4({
        GATE: () => variable !== undefined,
        DEF: () => {
          const condition = this.SUBRULE(this.condition);
          this.CONSUME(T.Comma);
          return { condition, body: this.SUBRULE(this.expression) };
        },
      });
      this.CONSUME(T.Close);
      return this.ACTION((): Syntax => {
        if (!variable || !list || !filtered) return callOf(name, variable, list, this.since(first));
        const loop = { variable, range: rangeOf(list), condition: filtered.condition };
        return { kind: "sum", loop, body: filtered.body, at: this.since(first) };
      });
    });
    return call ?? { kind: "name", ...name };
  });

  /** `a, b, c` or `a..b, c` */
  protected readonly list = this.RULE("list", (): List => {
    const items = [this.SUBRULE(this.expression)];
    const to = this.OPTION(() => {
      this.CONSUME(T.Dots);
      return this.SUBRULE2(this.expression);
    });
    this.MANY(() => {
      this.CONSUME(T.Comma);
      items.push(this.SUBRULE3(this.expression));
    });
    return { items, to };
  });

  /** What follows the range of a loop, or heads a block. */
  readonly condition = this.RULE("condition", (): Syntax => {
    this.CONSUME(T.If);
    return this.SUBRULE(this.logic);
  });

  private readonly conditional = this.RULE("conditional", (): Syntax => {
    const first = this.peek();
    const branches: Branch[] = [];
    this.AT_LEAST_ONE(() => {
      this.CONSUME(T.If);
      const condition = this.SUBRULE(this.logic);
      this.CONSUME(T.Then);
      branches.push({ condition, value: this.SUBRULE2(this.logic) });
      this.CONSUME(T.Else);
    });
    const otherwise = this.SUBRULE3(this.logic);
    return { kind: "if", branches, otherwise, at: this.since(first) };
  });
}

interface List {
  readonly items: readonly Syntax[];
  readonly to?: Syntax;
}

export function rangeOf({ items, to }: List): Range {
  if (!to) return { kind: "list", items };
  if (items.length === 1) return { kind: "numbers", from: items[0], to };
  throw new Refusal("syntax", "a loop runs over one range or over a list, not both", items[1].at);
}

function callOf(name: Name, variable: Name | undefined, list: List | undefined, at: Span): Syntax {
  const { items, to } = list ?? { items: [] };
  if (!variable && !to) return { kind: "call", name, args: items, at };
  if (!variable || items.length < 2) {
    throw new Refusal("syntax", "a sum is written sum(i in 1..12, [G{i}])", at);
  }
  const range = rangeOf({ items: items.slice(0, -1), to });
  return { kind: "sum", loop: { variable, range }, body: items[items.length - 1], at };
}
