import { momentIn, type Moment } from "../dates.js";
import type { Report } from "../report.js";
import type { Source, Span } from "../source.js";
import * as D from "../units/dimension.js";
import { measure } from "../units/measure.js";
import { UnitSystem, type DeclaredUnits } from "../units/system.js";
import type { Declarations } from "./declarations.js";
import { anyField } from "./fields.js";
import type { Item } from "./item.js";

const EXAMPLES = { time: "d", length: "m", concentration: "umol/L, umol/kg or mg/L" };

/** Per volume, per mass, or plain. */
export function isConcentration(of: D.Dimension): boolean {
  const counted = [D.AMOUNT, D.MASS, D.PLAIN];
  const perVolume = counted.map((quantity) => D.combine(quantity, D.VOLUME, -1));
  return [...perVolume, D.MOLALITY, D.PLAIN].some((one) => D.sameDimension(one, of));
}

function declaredIn(item: Item, report: Report): DeclaredUnits {
  let faulty = item.damaged;
  const read = (key: keyof DeclaredUnits, fits: (of: D.Dimension) => boolean) => {
    const syntax = anyField(item, key)?.unit;
    if (!syntax) return undefined;
    const unit = measure(syntax, report);
    if (unit && fits(unit.dimension)) return unit;
    faulty = true;
    if (!unit) return undefined;
    report.error("units", `${unit.label || "1"} is not a unit of ${key}`, syntax.at, {
      help: `for example: ${key} = ${EXAMPLES[key]}`,
    });
    return undefined;
  };
  const time = read("time", (of) => D.sameDimension(of, D.TIME));
  const length = read("length", (of) => D.sameDimension(of, D.LENGTH));
  const concentration = read("concentration", isConcentration);
  if (!time && !faulty) {
    report.error("missing-field", "units needs a time", item.at, { help: "add time = d" });
  }
  if (faulty) report.muted.add("dimension").add("no-units");
  return { time, length, concentration };
}

/** The date of t = 0. All files share one axis of time, so those that state it must agree. */
function startDateOf(names: Declarations, report: Report): Moment | undefined {
  let first: { moment: Moment; at: Span } | undefined;
  for (const item of names.all("units")) {
    const value = anyField(item, "start")?.value;
    if (value?.kind !== "string") continue;
    const [moment, { at }] = [momentIn(value.text), value];
    if (typeof moment === "string") {
      const why = moment.startsWith("no") ? "is not a date" : "can be read in several ways";
      const help = 'write it as "2024-01-31", or "2024-01-31 14:30"';
      report.error("date", `"${value.text}" ${why}`, at, { help });
      continue;
    }
    first ??= { moment, at };
    if (moment.seconds === first.moment.seconds && moment.zone === first.moment.zone) continue;
    const related = [{ at: first.at, message: "the other is here" }];
    report.error("date", "two files give different start dates", at, { related });
  }
  return first?.moment;
}

/** The network's units, and those that each file declares for its own bare numbers. */
export function declaredUnits(names: Declarations, report: Report) {
  const byFile = new Map<Source, DeclaredUnits>();
  for (const item of names.all("units")) {
    if (!byFile.has(item.at.source)) byFile.set(item.at.source, declaredIn(item, report));
  }
  if (names.brokenKeywords.has("units")) report.muted.add("dimension").add("no-units");
  const main = names.single("units");
  const system = new UnitSystem(main && byFile.get(main.at.source));
  return { system, byFile, startDate: startDateOf(names, report) };
}
