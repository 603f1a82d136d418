import type { IParserErrorMessageProvider } from "chevrotain";
import type { Name } from "../source.js";
import type { UnitSyntax } from "../units/measure.js";
import { ExpressionGrammar, rangeOf } from "./expression-grammar.js";
import * as T from "./tokens.js";
import type { Equation, Field, Loop, OutputItem, Syntax, Term } from "./tree.js";

/** Each message is only what was expected; `syntax-errors.ts` words the rest. */
const EXPECTATIONS: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => expected.name,
  buildNotAllInputParsedMessage: () => "",
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? "",
  buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? "",
};

/** One rule for each shape of clause. The keyword that chose the rule is not part of its input. */
export class Grammar extends ExpressionGrammar {
  /** Validating the grammar costs start-up time, so only a test asks for it. */
  constructor(validate = false) {
    super({ maxLookahead: 1, skipValidations: !validate, errorMessageProvider: EXPECTATIONS });
    this.performSelfAnalysis();
  }

  readonly nothing = this.RULE("nothing", () => true);

  readonly name = this.RULE("name", (): Name => this.nameOf(this.CONSUME(T.Identifier)));

  readonly path = this.RULE("path", (): Name => this.quoted(this.CONSUME(T.Text)));

  readonly unit = this.RULE("unit", (): UnitSyntax => this.CONSUME(T.Unit).payload);

  readonly assigned = this.RULE("assigned", (): Name => {
    this.CONSUME(T.Equals);
    return this.SUBRULE(this.name);
  });

  readonly definition = this.RULE("definition", () => {
    const name = this.SUBRULE(this.name);
    this.CONSUME(T.Equals);
    return { name, value: this.SUBRULE(this.expression) };
  });

  readonly members = this.RULE("members", () => {
    const name = this.SUBRULE(this.name);
    const items: Syntax[] = [];
    this.CONSUME(T.Equals);
    this.AT_LEAST_ONE_SEP({
      SEP: T.Comma,
      ERR_MSG: "its members, or none",
      DEF: () => items.push(this.SUBRULE(this.expression)),
    });
    const [first] = items;
    const none = items.length === 1 && first.kind === "name" && first.text === "none";
    return { name, items: none ? [] : items };
  });

  readonly signature = this.RULE("signature", () => {
    const name = this.SUBRULE(this.name);
    const formals: Name[] = [];
    this.CONSUME(T.Open);
    this.MANY_SEP({ SEP: T.Comma, DEF: () => formals.push(this.SUBRULE2(this.name)) });
    this.CONSUME(T.Close);
    this.CONSUME(T.Equals);
    return { name, formals, value: this.SUBRULE(this.expression) };
  });

  readonly speciesList = this.RULE("speciesList", () => {
    const names = [this.nameOf(this.CONSUME(T.Word))];
    this.MANY(() => {
      this.CONSUME(T.Comma);
      names.push(this.nameOf(this.CONSUME2(T.Word)));
    });
    const value = this.OPTION(() => {
      this.CONSUME(T.Equals);
      return this.SUBRULE(this.expression);
    });
    return { names, value };
  });

  /** `name: A, B`, or the name alone. */
  readonly namedList = this.RULE("namedList", (): { name: Name; names: Name[] } => {
    const name = this.SUBRULE(this.name);
    const names: Name[] = [];
    this.OPTION(() => {
      this.CONSUME(T.Colon);
      this.AT_LEAST_ONE_SEP({
        SEP: T.Comma,
        DEF: () => names.push(this.nameOf(this.CONSUME(T.Word))),
      });
    });
    return { name, names };
  });

  readonly isotope = this.RULE("isotope", (): { name: Name; element: Name } => {
    const name = this.SUBRULE(this.name);
    this.OR({
      ERR_MSG: '"of" and an element',
      DEF: [{ GATE: () => this.LA(1).image === "of", ALT: () => this.CONSUME(T.Identifier) }],
    });
    return { name, element: this.SUBRULE2(this.name) };
  });

  /** What follows the word in `delta(S34, [SO4-2]) = 21 permil`. */
  readonly delta = this.RULE("delta", () => {
    this.CONSUME(T.Open);
    const subject = this.SUBRULE(this.name);
    this.CONSUME(T.Comma);
    const of = this.SUBRULE(this.expression);
    this.CONSUME(T.Close);
    this.CONSUME(T.Equals);
    return { subject, of, value: this.SUBRULE2(this.expression) };
  });

  readonly reaction = this.RULE("reaction", (): { name: Name; equation: Equation } => {
    const name = this.SUBRULE(this.name);
    this.CONSUME(T.Colon);
    const first = this.peek();
    const left = this.SUBRULE(this.side);
    const arrow = this.nameOf(this.CONSUME(T.Yields));
    const right = this.SUBRULE2(this.side);
    return { name, equation: { left, arrow, right, at: this.since(first) } };
  });

  readonly side = this.RULE("side", (): Term[] => {
    const terms: Term[] = [];
    this.MANY_SEP({ SEP: T.Plus, DEF: () => terms.push(this.SUBRULE(this.term)) });
    return terms;
  });

  private readonly term = this.RULE("term", (): Term => {
    const coefficient = this.OPTION(() =>
      this.OR([
        { ALT: () => this.SUBRULE(this.fraction) },
        { ALT: () => this.SUBRULE(this.group) },
      ]),
    );
    const first = this.nameOf(this.CONSUME(T.Word));
    const second = this.OPTION3({
      GATE: () => coefficient === undefined,
      DEF: () => this.nameOf(this.CONSUME2(T.Word)),
    });
    if (!second) return { coefficient, species: first };
    return { coefficient: { kind: "name", ...first }, species: second };
  });

  private readonly fraction = this.RULE("fraction", (): Syntax => {
    const start = this.CONSUME(T.Numeral);
    const first = this.numeral(start);
    const link = this.OPTION(() => ({
      operator: this.nameOf(this.CONSUME(T.Slash)),
      operand: this.numeral(this.CONSUME2(T.Numeral)),
    }));
    return link ? { kind: "chain", first, links: [link], at: this.since(start) } : first;
  });

  readonly loop = this.RULE("loop", (): Loop => {
    const variable = this.SUBRULE(this.name);
    this.CONSUME(T.In);
    const list = this.SUBRULE(this.list);
    const condition = this.OPTION(() => this.SUBRULE(this.condition));
    return this.ACTION(() => ({ variable, range: rangeOf(list), condition }));
  });

  readonly outputs = this.RULE("outputs", (): OutputItem[] => {
    const items: OutputItem[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: T.Comma,
      ERR_MSG: "something to report",
      DEF: () => {
        const name = this.OPTION({
          GATE: () => T.is(this.LA(2), T.Equals),
          DEF: () => {
            const given = this.SUBRULE(this.name);
            this.CONSUME(T.Equals);
            return given;
          },
        });
        items.push({ name, value: this.SUBRULE(this.expression) });
      },
    });
    return items;
  });

  readonly field = this.RULE("field", (): Field => {
    const first = this.peek();
    const placed = () => this.LA(1).image === "at";
    const key = this.OPTION(() => this.SUBRULE(this.name));
    const subject = this.OPTION2({
      GATE: () => !placed(),
      DEF: () => this.SUBRULE2(this.name),
    });
    const species = this.OPTION3(() =>
      this.OR([
        { ALT: () => this.CONSUME(T.Concentration) },
        {
          ALT: () => {
            this.CONSUME(T.Open);
            const inner = this.CONSUME2(T.Concentration);
            this.CONSUME(T.Close);
            return inner;
          },
        },
      ]),
    );
    const position = this.OPTION4({
      GATE: placed,
      DEF: () => {
        this.CONSUME(T.Identifier);
        return this.SUBRULE(this.expression);
      },
    });
    const value = this.OPTION5(() => {
      this.CONSUME(T.Equals);
      return this.SUBRULE2(this.expression);
    });
    return {
      kind: "field",
      key: key ?? { text: "", at: T.spanOf(this.source, first) },
      species: this.ACTION(() => species && this.nameOf(species)),
      subject,
      position,
      value,
      at: this.since(first),
    };
  });
}
