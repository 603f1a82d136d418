// Reads what follows `--vary`: a list, an even or geometric grid, or a distribution.

import { nearestName } from "../../dsl/index.js";
import type { Build } from "../../library/build.js";
import { StoichError } from "../../runtime/errors.js";
import { MAX_MEMBERS, type Axis, type Draw } from "./design.js";
import { boundShares, type Distribution } from "./distributions.js";
import { inUnit, tidy } from "./units.js";

/** The bounds of a normal distribution must keep this share of it. */
const MIN_KEPT = 1e-6;

const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/is;
/** What follows the number in `1..5`, `1:5`, `1-5`, `1/3` or `1 2 3`. */
const NO_UNIT = /^[.:;+-]|^[\d\s./]+$/;

interface Form {
  readonly args: readonly string[];
  /** How many at the end may be left out together. */
  readonly optional?: number;
  readonly rule: string;
  readonly holds: (args: readonly number[]) => boolean;
}

const isCount = (count: number) => Number.isInteger(count) && count >= 2 && count <= MAX_MEMBERS;
const COUNT_RULE = `a whole count from 2 to ${MAX_MEMBERS}`;
/** These arguments never have a unit. */
const PLAIN = ["count", "sigma"];

const FORMS: Readonly<Record<Distribution["kind"] | "linspace" | "geomspace", Form>> = {
  linspace: {
    args: ["first", "last", "count"],
    rule: `two different ends, and ${COUNT_RULE}`,
    holds: ([first, last, count]) => first !== last && isCount(count),
  },
  geomspace: {
    args: ["first", "last", "count"],
    rule: `two different ends of one sign, neither of them 0, and ${COUNT_RULE}`,
    holds: ([first, last, count]) =>
      first !== last && Math.sign(first) === Math.sign(last) && isCount(count),
  },
  uniform: { args: ["low", "high"], rule: "low < high", holds: ([low, high]) => low < high },
  loguniform: {
    args: ["low", "high"],
    rule: "0 < low < high, as values and not their logarithms",
    holds: ([low, high]) => low > 0 && low < high,
  },
  triangular: {
    args: ["low", "mode", "high"],
    rule: "low <= mode <= high, and low < high",
    holds: ([low, mode, high]) => low <= mode && mode <= high && low < high,
  },
  normal: {
    args: ["mean", "sd", "low", "high"],
    optional: 2,
    rule: "sd > 0, and any bounds low < high not far out in one tail",
    holds: (args) => args[1] > 0 && boundShares(args).reduce((a, b) => b - a) >= MIN_KEPT,
  },
  lognormal: {
    args: ["median", "sigma"],
    rule: "median > 0 (the value, not its logarithm) and sigma > 0 (the sd of its natural logarithm)",
    holds: ([median, sigma]) => median > 0 && sigma > 0,
  },
};

const FORM_SIGNATURES = Object.entries(FORMS).map(([name, { args, optional = 0 }]) => {
  const needed = args.length - optional;
  const rest = optional > 0 ? `[, ${args.slice(needed).join(", ")}]` : "";
  return `${name}(${args.slice(0, needed).join(", ")}${rest})`;
});

function spaced(kind: "linspace" | "geomspace", [first, last, count]: readonly number[]) {
  return Array.from({ length: count }, (_, k) => {
    if (k === 0 || k === count - 1) return k === 0 ? first : last;
    if (kind === "geomspace") return tidy(first * (last / first) ** (k / (count - 1)));
    const [left, right] = [first * (count - 1 - k), last * k];
    return tidy(left) === -tidy(right) ? 0 : tidy((left + right) / (count - 1));
  });
}

export function readVary(text: string, build: Build): Axis | Draw {
  const refuse = (why: string) => new StoichError("usage", `cannot read --vary "${text}": ${why}`);
  const [, name, right] = /^\s*([^=\s]+)\s*=\s*(\S.*?)\s*$/s.exec(text.replaceAll("−", "-")) ?? [];
  if (name === undefined) throw refuse("write it as k=1,2,5 or k=uniform(0.5,2)");
  const parameter = build.network.parameters[build.indexOf(name)];

  const measured = (unit: string) => {
    const varied = inUnit(parameter, unit, build);
    if (typeof varied === "string") throw refuse(varied);
    return varied;
  };
  /** In the first unit given. `roles` names a form's arguments, and `shared` is the unit after it. */
  const numbersIn = (list: string, roles: readonly string[] = [], shared = "") => {
    const items = list.split(",").map((item, k) => {
      const [, digits, unit] = QUANTITY.exec(item.trim()) ?? [];
      if (digits === undefined || NO_UNIT.test(unit))
        throw refuse(`"${item.trim()}" is not a number; write k=1,2,5 or k=linspace(1,5,9)`);
      if (k > 0 && /^0\d/.test(digits)) throw refuse("use a decimal point, as commas part values");
      const plain = PLAIN.includes(roles[k]);
      if (plain && unit !== "") throw refuse(`its ${roles[k]} is a plain number`);
      return { number: Number(digits), unit: plain ? "" : unit || shared, plain };
    });
    const bare = items.find(({ number, unit, plain }) => !plain && unit === "" && number !== 0);
    if (bare && items.some(({ unit }) => unit !== ""))
      throw refuse(`${bare.number} has no unit; give every value one, or none`);
    const varied = measured(items.find(({ unit }) => unit !== "")?.unit ?? "");
    const values = items.map(({ number, unit }, k) => {
      if (unit === "" || unit === varied.unit) return number;
      const { scale, offset } = measured(unit);
      const shift = roles[k] === "sd" ? 0 : offset - varied.offset;
      return tidy((number * scale + shift) / varied.scale);
    });
    if (!values.every(Number.isFinite)) throw refuse("a number is too large");
    return { varied, values };
  };
  const axis = ({ varied, values }: ReturnType<typeof numbersIn>): Axis => {
    if (new Set(values).size < values.length) throw refuse("it gives one value twice");
    return { ...varied, values };
  };

  const [, word, list, shared] = /^([a-z][\w-]*)\s*\((.*?)\)\s*([^,)]*)$/is.exec(right) ?? [];
  if (word === undefined) return axis(numbersIn(right));
  const kinds = Object.keys(FORMS) as (keyof typeof FORMS)[];
  const kind = kinds.find((other) => other === word.toLowerCase().replace(/[_-]/g, ""));
  if (!kind) {
    const nearest = word === "logspace" ? "geomspace" : nearestName(word, kinds);
    const offered = FORM_SIGNATURES.filter((form) => !nearest || form.startsWith(`${nearest}(`));
    throw refuse(`there is no ${word}; use ${offered.join(" or ")}`);
  }
  const { args: roles, optional = 0, rule, holds } = FORMS[kind];
  const signature = FORM_SIGNATURES[kinds.indexOf(kind)];
  if (![roles.length, roles.length - optional].includes(list.split(",").length))
    throw refuse(`write it as ${signature}`);
  const { varied, values: args } = numbersIn(list, roles, shared);
  if (!holds(args)) throw refuse(`${signature} needs ${rule}`);
  if (varied.offset !== 0 && /^(log|geom)/.test(kind))
    throw refuse(`${kind} takes ratios, which values in ${varied.unit} do not have`);
  return kind === "linspace" || kind === "geomspace"
    ? axis({ varied, values: spaced(kind, args) })
    : { ...varied, distribution: { kind, args } };
}
