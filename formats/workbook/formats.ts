// A workbook stores dates, times and percentages as plain numbers, and only a cell's format tells.

import { childrenOf, elementsIn } from "./parts.js";

export type Format = "number" | "percent" | "date" | "clock";

const DAY = 86_400_000;
/** Day 0 of the two date systems. The first holds from March 1900, as it counts a 29 February then. */
const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
const LAST_DAY = 2_950_000;

/** The formats that a workbook uses by number, without spelling them out. */
function builtIn(id: number): Format {
  const within = (first: number, last: number) => id >= first && id <= last;
  if (within(9, 10)) return "percent";
  if (within(18, 21) || within(32, 33) || within(45, 47)) return "clock";
  return within(14, 22) || within(27, 36) || within(50, 58) ? "date" : "number";
}

function spelt(code: string): Format {
  const bare = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|standard/gi, "");
  if (/[dy]/i.test(bare)) return "date";
  if (/[hs]/i.test(bare)) return "clock";
  return /m/i.test(bare) ? "date" : bare.includes("%") ? "percent" : "number";
}

/** By the index of a cell's style. */
export function formatsIn(styles: string): Format[] {
  const [[codes], [cells]] = [elementsIn(styles, "numFmts"), elementsIn(styles, "cellXfs")];
  const own = new Map(
    childrenOf(codes, "numFmt").map((format) => [
      format.getAttribute("numFmtId"),
      spelt(format.getAttribute("formatCode") ?? ""),
    ]),
  );
  return childrenOf(cells, "xf").map((style) => {
    const id = style.getAttribute("numFmtId");
    return own.get(id) ?? builtIn(Number(id));
  });
}

/** With all its digits, however few the spreadsheet shows. */
export function shown(stored: string, format: Format, system: keyof typeof EPOCHS): string {
  const value = Number(stored);
  if (stored.trim() === "" || !Number.isFinite(value)) return stored;
  if (format === "number") return String(value);
  if (format === "percent") return `${Number((value * 100).toPrecision(15))}%`;
  if (value < 0 || value > LAST_DAY) return "#DATE!";
  const leap = format === "date" && system === 1900 && value < 60 ? DAY : 0;
  const moment = new Date(EPOCHS[system] + Math.round(value * DAY) + leap);
  const [day, clock] = moment.toISOString().replace(".000", "").slice(0, -1).split("T");
  if (format === "date") return clock === "00:00:00" ? day : `${day} ${clock}`;
  return `${Math.floor(Math.round(value * DAY) / 3_600_000)}${clock.slice(2)}`;
}
