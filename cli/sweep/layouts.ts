// The three ways to write a sweep's members as text.

import { StoichError } from "../../runtime/errors.js";
import type { KernelDescription } from "../../runtime/kernel.js";
import { variedIn, type Member } from "../../studies/sweep/design.js";
import { isSameGrid, type Ensemble, type Solution } from "../../studies/sweep/ensemble.js";
import { csvLine, heading } from "../table.js";
import type { Plan } from "./plan.js";

export interface Outcome {
  readonly status: "ok" | "warning" | "failed";
  readonly message: string;
}

/** Takes the rows of one member, or none if it fails, and then gives its text. */
export interface Recorder {
  keep(solution: Solution, row: number): void;
  text(outcome: Outcome): string;
}

export interface Layout {
  readonly head: string;
  readonly tail: string;
  record(member: Member): Recorder;
}

/** Undefined is an empty field. */
type Field = number | undefined;
type Named = { readonly name: string; readonly unit?: string };

/** The digits of a position in a heading: the fewest from here on that tell the cells apart. */
const PLACE_DIGITS = 6;

/** Where a name is taken, `_` is added to it. Parameters keep theirs first, then outputs. */
function headLine(ensemble: Ensemble, axes: readonly Named[], outputs: readonly Named[]): string {
  const { design } = ensemble.study;
  const taken = new Set<string>();
  const claim = ({ name, unit = "" }: Named) => {
    while (taken.has(name)) name += "_";
    taken.add(name);
    return heading(name, unit);
  };
  const own = ["member", "status", "message"].map((name) => ({ name }));
  const [varied, values, places, [member, ...outcome], labels] = [
    variedIn(design),
    outputs,
    axes,
    own,
    design.cases.labels,
  ].map((columns: readonly Named[]) => columns.map(claim));
  return csvLine([member, ...labels, ...varied, ...places, ...values, ...outcome]);
}

/**
 * Each field with a comma after it. JSON writes numbers as `String` does, but past V8's cache of
 * such strings, which would fill the old generation of the heap in a long sweep.
 */
const numbers = (fields: readonly Field[]) =>
  fields.length > 0 ? `${JSON.stringify(fields).slice(1, -1).replaceAll("null", "")},` : "";
const texts = (fields: readonly string[]) =>
  fields.length > 0 ? `${csvLine(fields).slice(0, -1)},` : "";
const lead = ({ index, labels, values }: Member) =>
  numbers([index + 1]) + texts(labels) + numbers(values);
const ending = ({ status, message }: Outcome) =>
  status === "ok" ? "ok,\n" : csvLine([status, message]);

function cellNames({ x, places, cells }: KernelDescription): string[] {
  for (let digits = PLACE_DIGITS; ; digits++) {
    const names = Array.from({ length: cells }, (_, cell) =>
      [places?.[cell] ?? [], x ? Number(x[cell].toPrecision(digits)) : []].flat().join(":"),
    );
    if (new Set(names).size === cells || digits > 16) return names;
  }
}

function wide(ensemble: Ensemble): Layout {
  const { kernel, outputs } = ensemble;
  const hasProfiles = outputs.some(({ perCell }) => perCell);
  const cells = hasProfiles ? cellNames(kernel) : [];
  const columns = outputs.flatMap(({ name, unit, perCell }, output) =>
    perCell
      ? cells.map((place, cell) => ({ name: `${name}@${place}`, unit, output, cell }))
      : { name, unit, output, cell: 0 },
  );
  const blank = numbers(columns.map(() => undefined));
  return {
    head: headLine(ensemble, [], columns),
    tail: "",
    record(member) {
      let fields = blank;
      return {
        keep({ problem, times, row: values, starts }, row) {
          if (row < (times?.count ?? 1) - 1) return;
          if (hasProfiles && !isSameGrid(problem.kernel, kernel)) throw otherGrid();
          fields = numbers(
            columns.map(({ output, cell }) => {
              const start = starts[output];
              return start === undefined ? start : values[start + cell];
            }),
          );
        },
        text: (outcome) => lead(member) + fields + ending(outcome),
      };
    },
  };
}

export const otherGrid = () =>
  new StoichError(
    "usage",
    "the grid changes from member to member, so their profiles cannot share columns; give --long, or leave the profiles out with --outputs",
  );

function long(ensemble: Ensemble): Layout {
  const { kernel, outputs, study } = ensemble;
  const hasProfiles = outputs.some(({ perCell }) => perCell);
  const axes = [
    study.steady ? [] : { name: "time", unit: kernel.units.time },
    hasProfiles && kernel.places ? { name: kernel.x ? "channel" : "box" } : [],
    hasProfiles && kernel.x ? { name: "x", unit: kernel.units.length } : [],
  ].flat();
  const blank = numbers([...axes, ...outputs].map(() => undefined));
  return {
    head: headLine(ensemble, axes, outputs),
    tail: "",
    record(member) {
      const lines: string[] = [];
      return {
        keep({ problem, times, row: values, starts }, row) {
          const { cells, places, x } = problem.kernel;
          for (let cell = 0; cell < (hasProfiles ? cells : 1); cell++) {
            const fields = starts.map((start, k) =>
              start === undefined ? start : values[start + (outputs[k].perCell ? cell : 0)],
            );
            lines.push(
              numbers(times ? [times.at(row)] : []) +
                texts(hasProfiles && places ? [places[cell]] : []) +
                numbers(hasProfiles && x ? [x[cell], ...fields] : fields),
            );
          }
        },
        text(outcome) {
          const [before, after] = [lead(member), ending(outcome)];
          return before + (lines.length > 0 ? lines.join(after + before) : blank) + after;
        },
      };
    },
  };
}

function json({ kernel, outputs, study }: Ensemble): Layout {
  const varied = variedIn(study.design);
  const axes = [
    { name: "time", unit: kernel.units.time },
    ...(kernel.x ? [{ name: "x", unit: kernel.units.length }] : []),
  ];
  const byName = <Value>(names: readonly Named[], values: readonly Value[]) =>
    Object.fromEntries(names.map(({ name }, k) => [name, values[k]]));
  const unitsOf = (names: readonly Named[]) =>
    JSON.stringify(
      byName(
        names,
        names.map(({ unit }) => unit),
      ),
    );
  return {
    head: `{"units":${unitsOf([...axes, ...outputs])},"parameterUnits":${unitsOf(varied)},"members":[\n`,
    tail: "]}\n",
    record({ index, labels, values: parameters }) {
      const time: number[] = [];
      const entries = outputs.map((): (number | number[])[] => []);
      let grid: Pick<KernelDescription, "x" | "places"> | undefined;
      return {
        keep({ problem, times, row: values, starts }, row) {
          const { cells, x, places } = problem.kernel;
          grid = outputs.some(({ perCell }) => perCell) ? { x, places } : {};
          if (times) time.push(times.at(row));
          starts.forEach((start, k) => {
            if (start === undefined) return;
            entries[k].push(
              outputs[k].perCell ? [...values.subarray(start, start + cells)] : values[start],
            );
          });
        },
        text({ status, message }) {
          const values = entries.map((list) =>
            study.steady || list.length === 0 ? list[0] : list,
          );
          const member = {
            member: index + 1,
            labels: labels.length > 0 ? byName(study.design.cases.labels, labels) : undefined,
            parameters: byName(varied, parameters),
            status,
            message: message || undefined,
            ...(grid && {
              time: study.steady ? undefined : time,
              ...grid,
              values: byName(outputs, values),
            }),
          };
          return `${index > 0 ? "," : ""}${JSON.stringify(member)}\n`;
        },
      };
    },
  };
}

export const LAYOUTS: Record<Plan["layout"], (ensemble: Ensemble) => Layout> = { wide, long, json };
