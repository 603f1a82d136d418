// What the words of a heading say about a column of times or of positions.

import type { Key } from "../../dsl/program/readers.js";
import { LENGTH, sameDimension, TIME } from "../../dsl/units/dimension.js";
import { isUsual, type WrittenUnit } from "../../dsl/units/measure.js";
import type { Heading } from "./csv.js";
import { unitFromText, unitInHeading } from "./units.js";

export const DIMENSIONS = { time: TIME, position: LENGTH };

/** The characters of a heading that are read for its meaning. */
const LONGEST = 200;

/** Each unit's names and short forms, in English and in the languages of Western Europe. */
const UNIT_WORDS = {
  time: {
    ms: "msecs?|milliseconds?",
    s: "secs?|seconde?s?|sekunden?|segundos?",
    min: "mins|minutes?|minuten|minutos?",
    h: "hrs|stunden?|heures?|horas?|uur|uren",
    d: "dys?|doy|[jy]days?|yearday|tage?n?|jours?|dias?|dag(?:en)?|giorn[oi]",
    week: "wks?|wochen?|semaines?|semanas?|weken",
    month: "mos?|mons?|mn?ths?|months?|monate?n?|mois|mes(?:es|e|i)?|maand(?:en)?",
    yr: "a|y|yrs|annum|jahre?n?|ans?|annees?|anos?|ann[oi]|jaar|jaren",
    kyr: "ka|ky|kyrs",
    Myr: "ma|my|myrs?",
    Gyr: "ga|gy|gyrs?",
    ks: "ks",
  },
  position: {
    um: "microns?|micromet(?:er|re)s?",
    mm: "millimet(?:er|re)s?",
    cm: "centimet(?:er|re)s?|cmbsf",
    dm: "decimet(?:er|re)s?",
    m: "met(?:er|re|ro)s?|mbsf|mbgl|mbgs|mcd",
    hm: "hm|hectomet(?:er|re)s?",
    km: "kilomet(?:er|re|ro)s?|kms|rkm",
    ft: "foot|feet",
  },
};

/** In metres. The language has no symbol for them. */
const IMPERIAL = [
  { pattern: /^(?:in|inch|inches)$/, label: "in", size: 0.0254 },
  { pattern: /^(?:mi|miles?)$/, label: "mi", size: 1609.344 },
];

const AXIS_WORDS = {
  time: /^(?:t|time|times|elapsed|zeit|tijd|tid|temps|tiempo|tempo)$/,
  position:
    /^(?:x|z|depth|distance|dist|position|pos|chainage|tiefe|diepte|profondeur|profundidad|afstand)$/,
};

/** Words that change neither the unit nor the direction. */
const NEUTRAL =
  /^(?:age|in|of|the|since|after|from|start|model|sim|simulation|run|sample|sampling|incubation|obs|decimal|fractional|julian|no|nr|number|sed|sediment|core|soil|river|mid|below|surface|along|downstream)$/;

/** Words that make a unit count otherwise than forwards in ones. */
const MODIFIER = /^(?:\d+|thousands?|millions?|kilo|k|bp|b2k|ago|before|per)$/;

/** The unit that one word names, in any case. */
export function unitCalled(text: string, key: Key): WrittenUnit | undefined {
  const word = text.toLowerCase();
  const imperial = key === "position" && IMPERIAL.find(({ pattern }) => pattern.test(word));
  if (imperial) {
    const { label, size } = imperial;
    return { label, size, dimension: LENGTH, celsius: false, parts: [] };
  }
  const named = Object.entries(UNIT_WORDS[key]).find(([, all]) =>
    RegExp(`^(?:${all})$`).test(word),
  );
  const unit = unitFromText(named?.[0] ?? word);
  const fits = unit && (named || isUsual(unit)) && sameDimension(unit.dimension, DIMENSIONS[key]);
  return fits ? unit : undefined;
}

/** Of `Time/h`, `depth_cm` and `ElapsedMinutes`, in lower case and without accents. */
function wordsOf(text: string): string[] {
  const plain = text.replace(/[µμ]/g, "u").normalize("NFKD").replace(/\p{M}/gu, "");
  const parted = plain.replace(/(?<=[a-z]{2}|^t)(?=[A-Z])/g, " ").toLowerCase();
  return parted.replace("dayofyear", "day of year").match(/\p{L}+|\d+/gu) ?? [];
}

export interface Wording {
  readonly unit?: WrittenUnit;
  /** It says that the column is a time or a position, and nothing else. */
  readonly isPlain: boolean;
  /** A word that may change what the unit counts. */
  readonly doubt?: string;
}

export function wordingOf(text: string, key: Key): Wording {
  // `day of year` counts days, and so does `days since the year 2000`.
  const [subject] = text.slice(0, LONGEST).split(/(?<=.)[\s_](?:since|after|from)[\s_]/i);
  const words = wordsOf(subject)
    .join(" ")
    .replace(/^year day$/, "day")
    .split(" ");
  const isLast = (k: number) => k === words.length - 1;
  const units = words.map((word, k) => {
    const isOther = /^(?:a|y)$/.test(word) ? k === 0 || !isLast(k) : word === "in" && !isLast(k);
    return isOther ? undefined : unitCalled(word, key);
  });
  const named = [...words.keys()].filter((k) => units[k]);
  const own = named.filter((k) => k === named[0] || !words.slice(0, k).includes("of"));
  const unit = units[own.at(-1) ?? -1];
  const rest = words.filter((_, k) => !units[k]);
  const isKnown = (word: string) => AXIS_WORDS[key].test(word) || NEUTRAL.test(word);
  const isAxis = unit !== undefined || rest.some((word) => AXIS_WORDS[key].test(word));
  const rival = own.find((k) => units[k]?.size !== unit?.size);
  const cycle = /\btime (of (?:day|year))/.exec(words.join(" "))?.[1];
  const doubt = rest.find((word) => MODIFIER.test(word)) ?? cycle ?? words[rival ?? -1];
  return { unit, isPlain: isAxis && rest.every(isKnown), doubt };
}

/** `T` and `T_a` are far likelier temperatures than the time, and `H` or `S` no units. */
export function isAxisHeading({ name, text }: Heading, key: Key): boolean {
  if (/^[A-WY]$|^T[\s_]/.test(name)) return false;
  return [name, text].some((words) => wordingOf(words, key).isPlain);
}

/** What the brackets say, if that is a unit of this axis: `(h)`, `(M)`, `(hours since start)`. */
export function bracketUnit({ unit: text }: Heading, key: Key): WrittenUnit | undefined {
  if (!text) return undefined;
  const exact = unitInHeading(text);
  if (exact && isUsual(exact) && sameDimension(exact.dimension, DIMENSIONS[key])) return exact;
  const { unit, isPlain, doubt } = wordingOf(text, key);
  return unitCalled(text, key) ?? (isPlain && !doubt && !/[/^]/.test(text) ? unit : undefined);
}
