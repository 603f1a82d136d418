// The options that give a log K, which reactions and NAMED_EXPRESSIONS share.

import { Refusal } from "../../dsl/report.js";
import type { Name, Span } from "../../dsl/source.js";
import { combined, vantHoff, type LogK } from "./log-k.js";
import { optionOf, valuesOf, type Block, type Line } from "./phreeqc-blocks.js";
import { numberOf, numbersOf, shown } from "./words.js";

const NAMED_OPTIONS =
  "log_k logk delta_h deltah analytical_expression a_e ae ln_alpha1000 add_logk add_log_k vm".split(
    " ",
  );
const JOULES_PER_CALORIE = 4.184;
const ANALYTIC_TERMS = 6;

/** By their names in small letters, as case does not count. */
export type NamedExpressions = ReadonlyMap<string, Constant>;

/** In J/mol; the default unit is kJ/mol. */
function enthalpyOf([value, unit]: readonly (Name | undefined)[], at: Span): number {
  const enthalpy = numberOf(value, "the enthalpy", at);
  if (!unit) return 1000 * enthalpy;
  const [known, kilo, calories] = /^(k|kilo)?(?:(cal)|j)/i.exec(unit.text) ?? [];
  if (known) return enthalpy * (kilo ? 1000 : 1) * (calories ? JOULES_PER_CALORIE : 1);
  throw new Refusal("database", `${shown(unit)} is not kJ, kcal, J or cal`, unit.at);
}

/** Its options are read only when its value is asked for, which throws if one is damaged. */
export class Constant {
  readonly options: [option: string, line: Line][] = [];
  private known?: LogK;
  private pending = false;

  constructor(private readonly owner: string) {}

  get isGiven(): boolean {
    return this.options.some(([option]) => /^(log_?k|an.*|a_?e|add_.*)$/.test(option));
  }

  value(named: NamedExpressions): LogK {
    this.pending = true;
    try {
      return (this.known ??= this.read(named));
    } finally {
      this.pending = false;
    }
  }

  private read(named: NamedExpressions): LogK {
    let [logK, enthalpy] = [0, 0];
    let analytic: number[] = [];
    const added: [LogK, number][] = [];
    for (const [option, line] of this.options) {
      const [values, { at }] = [valuesOf(line), line];
      const number = (what: string, k = 0) => numberOf(values[k], `${what} of ${this.owner}`, at);
      const terms = () => numbersOf(values, `a term of log K of ${this.owner}`, at);
      if (/^log_?k$/.test(option)) logK = number("log K");
      else if (/^delta_?h$/.test(option)) enthalpy = enthalpyOf(values, at);
      else if (/^(analytical_expression|a_?e)$/.test(option)) analytic = terms();
      else if (option === "ln_alpha1000") analytic = terms().map((a) => a / (1000 * Math.LN10));
      else if (option === "add_constant") added.push([vantHoff(number("the constant"), 0), 1]);
      else if (/^add_log_?k$/.test(option)) {
        const times = values.length > 1 ? number("the factor in -add_logk", 1) : 1;
        added.push([this.other(values.at(0), named, at).value(named), times]);
      }
    }
    const own = analytic.some((term) => term !== 0)
      ? { analytic: analytic.slice(0, ANALYTIC_TERMS), tabulated: [] }
      : vantHoff(logK, enthalpy);
    return combined([[own, 1], ...added]);
  }

  private other(name: Name | undefined, named: NamedExpressions, at: Span): Constant {
    const found = named.get(name?.text.toLowerCase() ?? "");
    if (found && !found.pending) return found;
    const message = found
      ? `${found.owner} is defined in terms of itself`
      : `-add_logk of ${this.owner} needs the name of one of the NAMED_EXPRESSIONS`;
    throw new Refusal("database", message, name?.at ?? at);
  }
}

export function namedExpressionsOf(blocks: readonly Block[]): NamedExpressions {
  const named = new Map<string, Constant>();
  let last: Constant | undefined;
  for (const line of blocks.flatMap(({ lines }) => lines)) {
    const option = optionOf(line, NAMED_OPTIONS);
    const [{ text }] = line.words;
    if (option) last?.options.push([option, line]);
    else named.set(text.toLowerCase(), (last = new Constant(text)));
  }
  return named;
}
