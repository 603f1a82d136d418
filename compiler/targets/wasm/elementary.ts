// exp, ln and powers in straight-line code, so that they run two cells at a time. Each reduces its
// argument by a power of two and sums a series that is good to about two units in the last place.

import { call, get, i32, lane, pair, set, when, type Code } from "./instructions.js";
import type { Lanes } from "./lanes.js";
import type { Locals, Module } from "./module.js";

/** ln 2 in two parts. Whole multiples of the first are exact. */
const LN2 = { high: 0.6931471803691238, low: 1.9082149292705877e-10 };
/** Beyond these, exp is 0 or infinite. */
const EXP_RANGE = [-746, 710];
/** Adding this rounds a number to a whole one, and leaves that plus the exponent's bias in the low bits. */
const ROUNDER = 1.5 * 2 ** 52 + 1023;
const MIN_NORMAL = 2 ** -1022;
const ROOT_HALF_BITS = 0x3fe6a09e667f3bcdn;
const EXPONENT_BITS = 0xfff0000000000000n;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
/** (exp r - 1 - r) / r² for |r| ≤ ln 2 / 2, and (atanh s / s - 1) / s² for |s| ≤ 0.172. */
const EXP_SERIES = Array.from({ length: 12 }, (_, k) => 1 / factorial(k + 2));
const ATANH_SERIES = Array.from({ length: 10 }, (_, k) => 1 / (2 * k + 3));

/** Each method takes values that are cheap to repeat, such as locals. */
export class Elementary {
  constructor(
    private readonly module: Module,
    private readonly locals: Locals,
    private readonly v: Lanes,
  ) {}

  host(name: string, ...args: Code[]): Code {
    const index = this.module.imported(name);
    const inLane = (k: number) => call(index, ...args.map((arg) => lane(arg, k)));
    return this.v.count === 1 ? call(index, ...args) : pair(inLane(0), inLane(1));
  }

  exp(argument: Code): Code {
    const { v } = this;
    const { code, keep } = this.steps();
    const x = keep(
      v.atMost(v.atLeast(argument, v.constant(EXP_RANGE[0])), v.constant(EXP_RANGE[1])),
    );
    const rounder = keep(v.constant(ROUNDER));
    const k = keep(v.sub(v.add(v.mul(x, v.constant(Math.LOG2E)), rounder), rounder));
    const r = keep(v.sub(v.sub(x, v.mul(k, v.constant(LN2.high))), v.mul(k, v.constant(LN2.low))));
    const square = keep(v.mul(r, r));
    const series = v.add(
      v.constant(1),
      v.add(r, v.mul(square, this.polynomial(EXP_SERIES, r, keep))),
    );
    // 2^k is applied in two halves, so that it can overflow and underflow gradually.
    const half = keep(v.add(v.mul(k, v.constant(0.5)), rounder));
    const rest = v.add(v.sub(k, v.sub(half, rounder)), rounder);
    const twoTo = (rounded: Code) => v.fromBits(v.shiftLeft(v.toBits(rounded), 52));
    return [code, v.mul(v.mul(series, twoTo(half)), twoTo(rest))];
  }

  ln(x: Code): Code {
    return this.orHost(this.lnOfNormal(x), () => this.isNormal(x), this.host("ln", x));
  }

  pow(base: Code, exponent: Code): Code {
    const { v } = this;
    const { code, keep } = this.steps();
    const zero = keep(v.constant(0));
    const vanishes = keep(v.and(v.eq(base, zero), v.lt(zero, exponent)), v.maskType);
    const x = keep(v.select(vanishes, v.constant(1), base));
    const power = v.select(vanishes, zero, this.exp(keep(v.mul(exponent, this.lnOfNormal(x)))));
    return [
      code,
      this.orHost(
        power,
        (result) => v.and(this.isNormal(x), v.eq(result, result)),
        this.host("pow", base, exponent),
      ),
    ];
  }

  private lnOfNormal(x: Code): Code {
    const { v } = this;
    const { code, keep } = this.steps();
    const offset = keep(v.subBits(v.toBits(x), v.bits(ROOT_HALF_BITS)), v.bitsType);
    const m = keep(v.fromBits(v.subBits(v.toBits(x), v.andBits(offset, v.bits(EXPONENT_BITS)))));
    const biased = v.shiftRight(v.addBits(offset, v.bits(1024n << 52n)), 52);
    const k = keep(
      v.sub(v.fromBits(v.orBits(biased, v.bits(0x433n << 52n))), v.constant(2 ** 52 + 1024)),
    );
    const s = keep(v.div(v.sub(m, v.constant(1)), v.add(m, v.constant(1))));
    const [twice, square] = [keep(v.add(s, s)), keep(v.mul(s, s))];
    const tail = v.mul(v.mul(twice, square), this.polynomial(ATANH_SERIES, square, keep));
    return [
      code,
      v.add(
        v.mul(k, v.constant(LN2.high)),
        v.add(twice, v.add(tail, v.mul(k, v.constant(LN2.low)))),
      ),
    ];
  }

  private isNormal(x: Code): Code {
    const { v } = this;
    return v.and(v.le(v.constant(MIN_NORMAL), x), v.lt(x, v.constant(Infinity)));
  }

  /** The quick value where it `holds` in every lane, else the host's. */
  private orHost(quick: Code, holds: (result: Code) => Code, slow: Code): Code {
    const result = this.locals.add(this.v.type);
    return [
      set(result, quick),
      when(i32.not(this.v.all(holds(get(result)))), set(result, slow)),
      get(result),
    ];
  }

  /** Estrin's scheme, whose products do not wait for each other. */
  private polynomial(coefficients: readonly number[], x: Code, keep: (value: Code) => Code): Code {
    const { v } = this;
    let terms = coefficients.map((coefficient) => v.constant(coefficient));
    for (
      let power = x;
      terms.length > 1;
      power = terms.length > 1 ? keep(v.mul(power, power)) : power
    ) {
      terms = terms.flatMap((term, k, all) =>
        k % 2 === 1 ? [] : [k + 1 < all.length ? v.add(term, v.mul(all[k + 1], power)) : term],
      );
    }
    return terms[0];
  }

  private steps() {
    const code: Code[] = [];
    const keep = (value: Code, type = this.v.type): Code => {
      const local = this.locals.add(type);
      code.push(set(local, value));
      return get(local);
    };
    return { code, keep };
  }
}
