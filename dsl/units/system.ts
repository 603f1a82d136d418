import type { Unit } from "../network.js";
import * as D from "./dimension.js";
import type { WrittenUnit } from "./measure.js";
import { CELSIUS_ZERO, UNIT_SYMBOLS, type Measure } from "./symbols.js";

export interface DeclaredUnits {
  readonly time?: WrittenUnit;
  readonly length?: WrittenUnit;
  readonly concentration?: WrittenUnit;
}

export const NO_UNIT: Unit = { label: "", scale: 1, offset: 0 };

/** In kg/m3. Where the declared units leave mass free, this density is 1. */
const WATER_DENSITY = 1000;

/** Takes away the rounding of a conversion, so that 24 h is exactly 1 d. */
function tidy(value: number): number {
  if (Number.isInteger(value)) return value;
  const short = Number(value.toPrecision(12));
  return Math.abs(short - value) <= 8 * Number.EPSILON * Math.abs(value) ? short : value;
}

export function toCoherent(value: number, { scale, offset }: Unit): number {
  return scale === 1 && offset === 0 ? value : tidy(value * scale + offset);
}

export function sameUnit(a: Unit, b: Unit): boolean {
  return a.offset === b.offset && Math.abs(a.scale / b.scale - 1) < 1e-9;
}

export function labelOf(powers: readonly (readonly [string, number])[]): string {
  const raised = (symbol: string, power: number) => {
    if (power === 1) return symbol;
    const simple = /^[A-Za-z]+$/.test(symbol);
    if (simple && Number.isInteger(power)) return symbol + power;
    return `${simple ? symbol : `(${symbol})`}^${Number(power.toPrecision(10))}`;
  };
  const above = powers.filter(([, power]) => power > 0).map(([symbol, p]) => raised(symbol, p));
  const below = powers
    .filter(([, power]) => power < 0)
    .map(([symbol, p]) => (p === -1 && /[/ ]/.test(symbol) ? `(${symbol})` : raised(symbol, -p)));
  return below.length === 0 ? above.join(" ") : [above.join(" ") || "1", ...below].join("/");
}

/** The coherent units of a network: those in which its declared units are 1. */
export class UnitSystem {
  /** The SI size of each base unit. */
  private readonly bases: readonly number[];

  /** Without `declared`, the file has no units and all its quantities are plain numbers. */
  constructor(readonly declared?: DeclaredUnits) {
    const length = declared?.length?.size ?? 1;
    const volume = length ** 3;
    let [amount, mass] = declared ? [volume, WATER_DENSITY * volume] : [1, 1];
    if (declared?.concentration) {
      const { size, dimension } = declared.concentration;
      const [moles, kilograms, metres] = dimension;
      const rest = size / length ** metres;
      if (moles !== 0) amount = (rest / mass ** kilograms) ** (1 / moles);
      else if (kilograms !== 0) mass = rest ** (1 / kilograms);
    }
    this.bases = [amount, mass, length, declared?.time?.size ?? 1, 1, 1];
  }

  /** What a dimension is in this network: plain, in a file without units. */
  dimension(of: D.Dimension): D.Dimension {
    return this.declared ? of : D.PLAIN;
  }

  scale({ size, dimension }: Measure): number {
    return tidy(dimension.reduce((scale, power, base) => scale / this.bases[base] ** power, size));
  }

  unit(written: WrittenUnit): Unit {
    const offset = written.celsius ? CELSIUS_ZERO : 0;
    return { label: written.label, scale: this.scale(written), offset };
  }

  /** The concentration that is 1 mol/L, 1 mol/kg or 1 mol/m2; NaN where moles are not counted. */
  molar(dimension: D.Dimension): number {
    if (D.isPlain(dimension)) return 1;
    if (dimension[D.BASE.amount] !== 1) return NaN;
    return this.scale({ size: D.sameDimension(dimension, D.MOLARITY) ? 1000 : 1, dimension });
  }

  /** The unit of size 1, spelt with the declared units where they can spell it. */
  coherentUnit(dimension: D.Dimension): Unit {
    const concentration = this.declared?.concentration;
    const base = concentration?.dimension.findIndex((power) => power !== 0) ?? -1;
    if (concentration && (base === D.BASE.amount || base === D.BASE.mass)) {
      const power = dimension[base] / concentration.dimension[base];
      const rest = D.combine(dimension, concentration.dimension, -power);
      if (rest[D.BASE.amount] === 0 && rest[D.BASE.mass] === 0) {
        const others = this.baseSymbols().map(([symbol], index) => [symbol, rest[index]] as const);
        return { ...NO_UNIT, label: labelOf([[concentration.label, power], ...others]) };
      }
    }
    return this.spelt(dimension);
  }

  /** The unit that a value is shown in: `umol/kg/d` for a rate, `umol/cm2/d` for a flux. */
  displayUnit(dimension: D.Dimension): Unit {
    const concentration = this.declared?.concentration?.dimension ?? D.PLAIN;
    const rest = D.combine(dimension, concentration, -1);
    const perTime = rest.every((power, base) => power === 0 || base === D.BASE.time);
    const perMass = concentration[D.BASE.mass] < 0 && dimension[D.BASE.mass] < 0;
    return perTime || perMass ? this.coherentUnit(dimension) : this.spelt(dimension);
  }

  /** Whether the declared units say what amounts and masses in this dimension are counted in. */
  spells(dimension: D.Dimension): boolean {
    const concentration = this.declared?.concentration?.dimension ?? D.PLAIN;
    return [D.BASE.amount, D.BASE.mass].every((base) => !dimension[base] || concentration[base]);
  }

  /** For messages: `in umol/kg`, or `a plain number`. It keeps to units that the file has written. */
  describe(dimension: D.Dimension, written: readonly WrittenUnit[] = []): string {
    if (D.isPlain(dimension)) return "a plain number";
    const { concentration, time } = this.declared ?? {};
    const counted = dimension[D.BASE.amount] !== 0 ? D.BASE.amount : D.BASE.mass;
    if (dimension[counted] === 0) return `in ${this.displayUnit(dimension).label}`;
    const labelBy = (unit: WrittenUnit | undefined, anyPower = true) => {
      const power = unit ? dimension[counted] / unit.dimension[counted] : NaN;
      if (!unit || !Number.isFinite(power) || (!anyPower && power !== 1)) return undefined;
      const rest = D.combine(dimension, unit.dimension, -power);
      if (rest.some((left, base) => left !== 0 && (base !== D.BASE.time || !anyPower)))
        return undefined;
      return labelOf([
        [unit.label, power],
        [time?.label ?? "s", rest[D.BASE.time]],
      ]);
    };
    const label =
      labelBy(concentration) ??
      written.find((unit) => labelBy(unit, false))?.label ??
      written.map((unit) => labelBy(unit)).find(Boolean);
    return `in ${label ?? this.displayUnit(dimension).label}`;
  }

  private spelt(dimension: D.Dimension): Unit {
    const symbols = this.baseSymbols();
    const size = symbols.reduce((product, [, one], base) => product * one ** dimension[base], 1);
    const label = labelOf(symbols.map(([symbol], base) => [symbol, dimension[base]]));
    return { label, scale: this.scale({ size, dimension }), offset: 0 };
  }

  private baseSymbols(): (readonly [string, number])[] {
    const { concentration, length, time } = this.declared ?? {};
    const from = (of: D.Dimension, otherwise: string) => {
      const part = concentration?.parts.find((one) => D.sameDimension(one.dimension, of));
      const symbol = part?.symbol ?? otherwise;
      return [symbol, UNIT_SYMBOLS.get(symbol)?.size ?? 1] as const;
    };
    const molar = concentration?.parts.find((part) => part.symbol.endsWith("M"));
    return [
      from(D.AMOUNT, molar?.symbol.replace(/M$/, "mol") ?? "mol"),
      from(D.MASS, "kg"),
      [length?.label ?? "m", length?.size ?? 1],
      [time?.label ?? "s", time?.size ?? 1],
      ["K", 1],
      ["A", 1],
    ];
  }
}
