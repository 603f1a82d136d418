import { Refusal } from "../../dsl/report.js";
import type { Name } from "../../dsl/source.js";
import { addTo, type Entry, type Remark } from "./database.js";
import { combined, UNITY } from "./log-k.js";
import { valuesOf, type Line } from "./phreeqc-blocks.js";
import { Constant, type NamedExpressions } from "./phreeqc-constant.js";
import { equationOf, imbalanceOf, type Reactant } from "./phreeqc-equation.js";
import type { LlnlModel } from "./phreeqc-llnl.js";
import { balanceOf, type Masters } from "./phreeqc-masters.js";
import { identifier, isNumber, numberOf, numbersOf, speciesName } from "./words.js";

/** In PHREEQC's order, which settles what a shortened option means. */
export const SPECIES_OPTIONS = (
  "no_check check gamma mb mass_balance log_k logk delta_h deltah analytical_expression a_e ae " +
  "mole_balance llnl_gamma co2_llnl_gamma activity_water add_logk add_log_k add_constant dw " +
  "erm_ddl millero vm viscosity"
).split(" ");
export const PHASE_OPTIONS = (
  "no_check check log_k logk delta_h deltah analytical_expression a_e ae add_logk add_log_k " +
  "add_constant t_c p_c omega vm"
).split(" ");

export const SORBED_OPTIONS = (
  "no_check check mb mass_balance log_k logk delta_h deltah analytical_expression a_e ae " +
  "mole_balance gamma davies offset llnl_gamma add_logk add_log_k add_constant cd_music capacitance vm"
).split(" ");

/** log γ over the ionic strength, for a neutral species that gives nothing else. */
const NEUTRAL_SALTING = 0.1;

/** What the options of a reaction refer to, wherever in the database it stands. */
export interface Definitions {
  readonly masters: Masters;
  readonly named: NamedExpressions;
  readonly llnl?: LlnlModel;
}

/** A reaction of SOLUTION_SPECIES or PHASES, while its options are read. */
export class Draft {
  readonly own: Reactant;
  private readonly constant: Constant;
  private checked = true;
  private gamma?: Pick<Entry, "size" | "bdot" | "followsDrummond" | "caveat">;
  private diffusion?: Entry["diffusion"];
  private balance?: Entry["balance"];
  private fault?: Remark;
  private readonly sides: readonly [Reactant[], Reactant[]];

  /** A species is the first product of its reaction, and a phase the first reactant. */
  constructor(
    private readonly definitions: Definitions,
    private readonly line: Line,
    private readonly phase?: Name,
    private readonly isSorbed = false,
  ) {
    this.sides = equationOf(line);
    this.own = this.sides[phase ? 0 : 1][0];
    this.constant = new Constant(this.key);
  }

  get key(): string {
    return this.phase?.text ?? this.own.key;
  }

  take(option: string, line: Line): void {
    this.constant.options.push([option, line]);
    this.noting(() => this.set(option, line));
  }

  /** A damaged option matters only to a network that needs this entry. */
  private noting<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.fault ??= { message: error.message, at: error.at };
      return undefined;
    }
  }

  private set(option: string, line: Line): void {
    const { key, definitions } = this;
    const [values, { at }] = [valuesOf(line), line];
    const lacking = (what: string, instead: string) => ({
      caveat: {
        message: `-${option} needs ${what} LLNL_AQUEOUS_MODEL_PARAMETERS, so ${instead}`,
        at,
      },
    });
    const isBalance = /^m(b|ass_balance|ole_balance)$/.test(option);
    if (
      /^(activity_water|offset|cd_music|capacitance)$/.test(option) ||
      (isBalance && this.isSorbed)
    ) {
      throw new Refusal("database", `${key} uses -${option}, which is not supported`, at);
    } else if (option === "dw") {
      // A damaged one is as none, since most networks never read it.
      const [at25, steepness = 0] = values
        .slice(0, 2)
        .map((word) => (isNumber(word) ? numberOf(word, "-dw", at) : NaN));
      this.diffusion = at25 > 0 && !Number.isNaN(steepness) ? [at25, steepness] : undefined;
    } else if (option === "davies") this.gamma = {};
    else if (isBalance) {
      if (!values[0]) throw new Refusal("database", `-${option} of ${key} needs a formula`, at);
      this.balance = balanceOf(values[0], definitions.masters);
    } else if (option.endsWith("check")) this.checked = option === "check";
    else if (option === "llnl_gamma") {
      const size = numberOf(values[0], `the size of ${key}`, at);
      const settled = definitions.llnl ?? (this.own.charge === 0 && !this.isSorbed);
      this.gamma = { size, ...(!settled && lacking("the block", `${key} has no B-dot term`)) };
    } else if (option === "gamma") {
      const [size, bdot = this.gamma?.bdot ?? this.salting] = numbersOf(values, "-gamma", at);
      this.gamma = this.isSorbed && size === 0 && bdot === 0 ? {} : { size, bdot };
    } else if (option === "co2_llnl_gamma") {
      this.gamma = definitions.llnl?.drummond
        ? { followsDrummond: true }
        : lacking("five -co2_coefs in", `${key} has no salting term`);
    }
    // The other options give the constant, or concern pressure and viscosity.
  }

  private get salting(): number {
    return this.own.charge === 0 && !this.isSorbed ? NEUTRAL_SALTING : 0;
  }

  private parts(): Map<string, number> {
    const parts = new Map<string, number>();
    this.sides.forEach((side, index) => {
      const sign = (index === 0) === !this.phase ? 1 : -1;
      for (const { key, coefficient } of side.filter((term) => term !== this.own)) {
        const plain = this.phase ? key.replace(/\(aq\)|(?<=^H2O)\(l\)/i, "") : key;
        addTo(parts, [[plain, sign * coefficient]]);
      }
    });
    return parts;
  }

  private damage(): string | undefined {
    const { key, own } = this;
    if (own.coefficient !== 1) return `${key} must have a coefficient of 1 in its own reaction`;
    if (!Number.isInteger(own.charge)) return `the charge of ${key} is not a whole number`;
    const imbalance = this.checked && imbalanceOf(...this.sides);
    return imbalance ? `the reaction of ${key} does not conserve ${imbalance}` : undefined;
  }

  finish(): Entry {
    const { key, own, phase } = this;
    const { at } = this.line;
    const parts = this.parts();
    const primary = !phase && parts.size === 1 && parts.get(key) === 1;
    const message = this.damage();
    const given = primary || this.constant.isGiven;
    const logK = this.noting(() => this.constant.value(this.definitions.named)) ?? UNITY;
    return {
      key,
      name: phase ? identifier(key) : speciesName(own.stem, own.charge),
      charge: own.charge,
      parts: primary ? undefined : parts,
      balance: this.balance,
      diffusion: this.diffusion,
      hasCoefficient: this.isSorbed && this.gamma !== undefined,
      logK: combined([[logK, phase ? -1 : 1]]),
      ...(this.gamma ?? { bdot: this.salting || undefined }),
      ...(!given && { caveat: { message: `${key} has no log K, so 0 is taken`, at } }),
      fault: this.fault ?? (message === undefined ? undefined : { message, at }),
      at,
    };
  }
}
