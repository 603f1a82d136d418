import { Refusal } from "../../dsl/report.js";
import type { Span } from "../../dsl/source.js";
import { invalid, unsupported } from "./elements.js";
import {
  bind,
  call,
  infix,
  negate,
  number,
  print,
  product,
  quotient,
  sum,
  text,
  valueOf,
  ZERO,
  type Formula,
  type Leaf,
  type OwnCall,
} from "./formula.js";
import type { Quantity, SbmlModel } from "./model.js";
import { Names } from "./names.js";
import { Roles } from "./roles.js";

/** A statement of the language, and the element that it stands for. */
export interface Statement {
  readonly text: string;
  readonly at: Span;
}

/** Initial assignments read every id at the `start`, and must give constants of the language. */
export type EvaluationTime = "now" | "start";

/** Says what SBML's ids mean in the language, and gathers the definitions that this takes. */
export class Scope {
  readonly names: Names;
  readonly roles: Roles;
  private readonly definitions = new Map<string, Formula>();
  private readonly waiting: (() => Statement)[] = [];

  constructor(readonly model: SbmlModel) {
    this.names = new Names(model);
    this.roles = new Roles(model);
  }

  bind(formula: Formula, moment: EvaluationTime = "now"): Formula {
    return bind(
      formula,
      (leaf) => this.meaning(leaf, moment),
      (own) => this.call(own),
    );
  }

  call({ name, args, at }: OwnCall): Formula {
    const called = this.model.functions.get(name);
    if (!called) throw new Refusal("unknown-name", `the model has no function ${name}`, at);
    if (called.formals.length !== args.length)
      throw invalid(`${name} takes ${called.formals.length} argument(s), not ${args.length}`, at);
    return call(this.names.of(name), ...args);
  }

  /** The name or concentration that holds a quantity's value. */
  held(quantity: Quantity): Formula {
    const { holder, scale } = this.roles.of(quantity);
    const name = this.names.of(quantity.id);
    if (holder === "species" || holder === "fixed") return text(`[${name}]`);
    if (valueOf(scale) === 1) return text(name);
    return this.remember(`held ${name}`, () => text(this.names.fresh(`${name}_amount`)));
  }

  /** The value that is held at the start. It is final once every formula has been bound. */
  initial(quantity: Quantity): Formula {
    const { scale } = this.roles.of(quantity);
    const start = this.definitions.get(`start ${quantity.id}`);
    if (start) return product(start, this.bind(scale, "start"));
    const own = this.initialOf(quantity);
    const isAmount = own.kind === "infix" && own.operator === "/" && valueOf(scale) !== 1;
    if (isAmount && print(own.args[1]) === print(scale)) return this.bind(own.args[0], "start");
    return this.bind(valueOf(scale) === 1 ? own : product(own, scale), "start");
  }

  /** The name of a reaction's rate, if some formula reads it. */
  rateName(id: string): Formula | undefined {
    return this.definitions.get(`now ${id}`);
  }

  /** The definitions that have been called for since this was last asked. */
  drain(): Statement[] {
    const statements: Statement[] = [];
    // One may call for others, and a loop follows a chain of any length.
    for (const define of this.waiting) statements.push(define());
    this.waiting.length = 0;
    return statements;
  }

  private initialOf({ id, kind, rule, initial, at }: Quantity): Formula {
    const formula = rule?.kind === "assignment" ? rule.formula : initial;
    if (formula) return formula;
    throw unsupported(`a ${kind} without a value (${id})`, at, "give it one in the SBML file");
  }

  private meaning(leaf: Leaf, moment: EvaluationTime): Formula {
    if (leaf.kind === "time") return moment === "now" ? text("t") : ZERO;
    const { id, at } = leaf;
    const [quantity, reaction] = [this.model.quantities.get(id), this.model.reactions.get(id)];
    const name = this.names.of(id);
    const suffix = moment === "start" ? "_start" : "";
    if (reaction && leaf.kind === "symbol") {
      if (reaction.fast) throw unsupported(`the rate of a fast reaction (${id})`, at);
      const wanted = () => this.names.fresh(`${name}_rate${suffix}`);
      return this.define(id, wanted, moment, reaction.at, () => reaction.law);
    }
    if (!quantity) throw new Refusal("unknown-name", `the model has no quantity ${id}`, at);
    const { holder, scale, varies } = this.roles.of(quantity);
    if (leaf.kind === "rateOf") {
      if (!varies) return ZERO;
      const wanted = () => this.names.fresh(`${name}_change${suffix}`);
      return this.define(`rateOf ${id}`, wanted, moment, at, () => this.change(quantity, at));
    }
    const formula = this.initialOf(quantity);
    if (moment === "start" && (varies || holder === "fixed")) {
      const wanted = () => this.names.fresh(name + suffix);
      return this.define(id, wanted, moment, quantity.at, () => formula);
    }
    return valueOf(scale) === 1 ? this.held(quantity) : text(name);
  }

  /** The rate at which the value of a quantity's id changes. */
  private change(quantity: Quantity, at: Span): Formula {
    const { id, rule, size, conversion, reactive } = quantity;
    if (rule?.kind === "rate") return rule.formula;
    if (rule) throw unsupported(`rateOf a quantity with an assignment rule (${id})`, at);
    if (this.roles.fast.has(quantity))
      throw unsupported(`rateOf a species of a fast reaction (${id})`, at);
    const terms = [...this.model.reactions.values()].flatMap((reaction) =>
      reaction.participants
        .filter(({ species }) => species === quantity && reactive)
        .map(({ side, stoichiometry }) =>
          product(number(side), stoichiometry, conversion, { kind: "symbol", id: reaction.id, at }),
        ),
    );
    if (size.kind === "symbol" && valueOf(this.roles.of(quantity).scale) !== 1)
      terms.push(negate(infix("*", { kind: "symbol", id, at }, { ...size, kind: "rateOf" })));
    return quotient(sum(terms), size);
  }

  private define(
    key: string,
    nameOf: () => string,
    moment: EvaluationTime,
    at: Span,
    formula: () => Formula,
  ): Formula {
    return this.remember(`${moment} ${key}`, () => {
      const [keyword, name] = [moment === "now" ? "let" : "param", nameOf()];
      const value = () => print(this.bind(formula(), moment));
      this.waiting.push(() => ({ text: `${keyword} ${name} = ${value()}`, at }));
      return text(name);
    });
  }

  private remember(key: string, make: () => Formula): Formula {
    const formula = this.definitions.get(key) ?? make();
    this.definitions.set(key, formula);
    return formula;
  }
}
