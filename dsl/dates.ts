// Dates and times of day in their usual spellings. The computer's own time zone plays no part.

/** A reading of a clock in seconds since 1970, and how many seconds that clock is ahead of UTC. */
export interface Moment {
  readonly seconds: number;
  readonly zone?: number;
}

export type Order = "day first" | "month first";

// prettier-ignore
const MONTHS = [
  "january", "february", "march", "april", "may", "june", "july", "august", "september", "october",
  "november", "december",
];
const CLOCK = String.raw`(\d\d?):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?([ap]m)? ?(z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?`;
const DAY = String.raw`(\d{4}|\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?([-/. ]) ?(\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?(?:[-/.,] ?| )(\d{4}|\d\d?)`;
const DATE = new RegExp(`^${DAY}(?:(?:t|,? +)${CLOCK})?$`, "i");
const CLOCK_ALONE = new RegExp(`^${CLOCK}$`, "i");

function monthOf(word: string): number {
  return Number(word) || MONTHS.findIndex((month) => month.startsWith(word.toLowerCase())) + 1;
}

const isWord = (part: string) => /^\D/.test(part);

function partsOf(text: string) {
  const match = text.length < 60 ? DATE.exec(text.replace(/\s/g, " ")) : null;
  if (!match) return undefined;
  const [, first, mark, second, third, ...clock] = match;
  const words = [first, second].filter(isWord);
  // `1.2,3` and `1 2 3` are numbers that ran together.
  const alike = words.length > 0 || (mark !== " " && text.includes(second + mark + third));
  if (!alike || words.some((word) => monthOf(word) === 0)) return undefined;
  return { first, mark, second, third, clock: clock as (string | undefined)[] };
}

export function isDate(text: string): boolean {
  return partsOf(text) !== undefined;
}

export function isClock(text: string): boolean {
  return CLOCK_ALONE.test(text);
}

/** The order that `dd/mm/yyyy` in a heading states. */
export function statedOrder(heading: string): Order | undefined {
  if (/(?<![a-z]|y[-/.])dd?[-/.]mm?[-/.]yy/i.test(heading)) return "day first";
  return /(?<![a-z]|y[-/.])mm?[-/.]dd?[-/.]yy/i.test(heading) ? "month first" : undefined;
}

/** How far ahead of UTC the clock of a heading such as `Time, GMT+01:00` is. */
export function statedZone(heading: string): number | undefined {
  const match = /(?<![a-z])(?:utc|gmt)(?: ?([-+−]) ?(\d\d?):?(\d\d)?)?(?![a-z])/i.exec(heading);
  if (!match) return undefined;
  const [, sign, hours = 0, minutes = 0] = match as (string | undefined)[];
  return (sign === "+" || !sign ? 1 : -1) * (3600 * Number(hours) + 60 * Number(minutes));
}

/** `20240131` as `2024-01-31`, and `202401311430` with its time of day. */
export function spacedOut(text: string): string {
  const match = /^([12]\d{3})(\d\d)(\d\d)(?:(\d\d)(\d\d)?(\d\d)?)?$/.exec(text);
  if (!match) return text;
  const [, year, month, day, hour, minute = "00", second = "00"] = match as (string | undefined)[];
  return `${year}-${month}-${day}${hour ? ` ${hour}:${minute}:${second}` : ""}`;
}

export function isMonthName(text: string): boolean {
  return /^[a-z]{3,}\.?$/i.test(text) && monthOf(text.replace(".", "")) > 0;
}

export function yearOf({ seconds }: Moment): number {
  return new Date(1000 * seconds).getUTCFullYear();
}

/** In seconds since 1970. */
export function newYear(year: number): number {
  return new Date(0).setUTCFullYear(year) / 1000;
}

/** The order that a date proves: no month is the 13th, and those who write points put the day first. */
export function provenOrder(text: string): Order | undefined {
  const parts = partsOf(text);
  if (!parts || parts.first.length > 2 || [parts.first, parts.second].some(isWord))
    return undefined;
  if (Number(parts.second) > 12) return "month first";
  // The first number of 13/01/24 may be the day or the year.
  if (parts.third.length < 4) return undefined;
  return Number(parts.first) > 12 || parts.mark === "." ? "day first" : undefined;
}

function clockOf([hours, minutes, seconds, half, utc, sign, ...ahead]: (string | undefined)[]) {
  const hour = Number(hours ?? 0);
  const shift = half ? (hour % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const time = 3600 * shift + 60 * Number(minutes ?? 0) + Number(seconds?.replace(",", ".") ?? 0);
  const offset = Number(`${sign}1`) * (3600 * Number(ahead[0]) + 60 * Number(ahead[1] ?? 0));
  const valid = time <= 86_400 && !(half && hour > 12);
  return { time: valid ? time : NaN, zone: sign ? offset : utc ? 0 : undefined };
}

/** A year of two digits is the one nearest to that of `near`. */
export function momentIn(
  text: string,
  order?: Order,
  near?: Moment,
): Moment | "no date" | "no such date" | "open order" | "short year" {
  const parts = partsOf(text);
  if (!parts) return "no date";
  const { first, second, third } = parts;
  const named = isWord(first) ? "month first" : isWord(second) ? "day first" : undefined;
  const yearFirst = /^\d{4}$/.test(first);
  const written = yearFirst ? first : third;
  if (written.length < 4 && !(near && (named ?? order))) return "short year";
  const used = named ?? order ?? provenOrder(text);
  if (!yearFirst && !used && Number(first) !== Number(second)) return "open order";
  const [month, day] = yearFirst
    ? [monthOf(second), Number(third)]
    : used === "month first"
      ? [monthOf(first), Number(second)]
      : [monthOf(second), Number(first)];
  const nearYear = yearOf(near ?? { seconds: 0 });
  const century = written.length < 4 ? 100 * Math.round((nearYear - Number(written)) / 100) : 0;
  const date = new Date(0);
  date.setUTCFullYear(century + Number(written), month - 1, day);
  const { time, zone } = clockOf(parts.clock);
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day || Number.isNaN(time))
    return "no such date";
  return { seconds: date.getTime() / 1000 + time, zone };
}
