// What the routines of one generated file share: functions and tables, each written once.

import { OPERATORS } from "../../math/operators.js";
import { tablesOf } from "../graph/calls.js";
import { createProblem } from "../../math/speciation/problem.js";
import type { Call } from "../graph/node.js";
import { atom, callOf, invocationOf, type Dialect, type Routine, type Table } from "./dialect.js";
import { Identifiers } from "./names.js";

/** The functions that a routine's own statements may call. */
const CALLED = [
  ...Object.keys(OPERATORS).filter(
    (name) => !/^(add|sub|mul|div|neg|ln|lt|le|eq|and|or|not|select)$/.test(name),
  ),
  ...[
    "lookUp",
    "createProblem",
    "solveSpeciation",
    "invertSpeciation",
    "speciesSlope",
    "levelSlope",
    "moveNumbers",
    "multiplySparse",
    "clearNumbers",
    "scatterNumbers",
  ],
];
const SHARED = /^(solve|load|set|table)_/;

export interface Style {
  /** Whether people read the code. If not, it is written for the engine, with its iterations in place. */
  readonly isReadable: boolean;
  /** Names that the file's routines use for their arguments, and the like. */
  isTaken(name: string): boolean;
}

export class Library {
  readonly routines: Routine[] = [];
  readonly tables: Table[] = [];
  /** The sizes that hold every speciation problem of the file, if it has any. */
  problemSizes?: Call["sizes"];
  private readonly names = new Identifiers();
  private readonly known = new Map<string, string>();
  private readonly called: ReadonlySet<string>;

  constructor(
    readonly dialect: Dialect,
    readonly style: Style,
  ) {
    this.called = new Set(CALLED.map(dialect.nameOf));
  }

  /** Names for the locals of one routine. */
  locals(): Identifiers {
    const { dialect, style, called } = this;
    const isReserved = (name: string) =>
      called.has(name) || SHARED.test(name) || dialect.isReserved(name) || style.isTaken(name);
    return new Identifiers({ ignoresCase: dialect.ignoresCase, isReserved });
  }

  /** The name of a function that does this. Its own name starts with solve_, load_ or set_. */
  add(routine: Routine): string {
    const key = JSON.stringify([routine.parameters, routine.lines]);
    return this.once(key, routine.name, (name) => this.routines.push({ ...routine, name }));
  }

  table(wanted: string, type: Table["type"], values: readonly number[]): string {
    const key = `${type} ${values.join()}`;
    return this.once(key, `table_${wanted}`, (name) => this.tables.push({ name, type, values }));
  }

  /** Defines a local that holds the problem with all its constants. */
  problem(local: string, call: Call): string[] {
    const { dialect } = this;
    const sizes = this.problemSizes ?? call.sizes;
    this.problemSizes = sizes.map((size, k) => Math.max(size, call.sizes[k])) as Call["sizes"];
    const load = this.add(this.loader(call));
    // In a language that allocates, the problem has its own sizes from the start.
    const made = dialect.allocates
      ? callOf(
          dialect,
          "createProblem",
          call.sizes.map((n) => atom(String(n))),
        )
      : undefined;
    return [
      ...dialect.define({ name: local, type: "problem" }, made?.text),
      ...dialect.invoke(load, [dialect.reference(local)]),
    ];
  }

  private loader(call: Call): Routine {
    const { dialect } = this;
    const shape = createProblem(...call.sizes);
    const field = (name: string) => dialect.field("p", name, true);
    const sizes = (["species", "unknowns", "terms", "room", "searches"] as const).flatMap((name) =>
      dialect.assign(field(name), String(shape[name])),
    );
    const copies = [...tablesOf(call)].flatMap(([name, values]) => {
      const type = shape[name] instanceof Int32Array ? "integers" : "numbers";
      // No table holds a NaN or an infinity, which Fortran cannot write.
      const finite = values.map((value) => (Number.isFinite(value) ? value : 0));
      const copy = () =>
        invocationOf(dialect, type === "integers" ? "copyIntegers" : "copyNumbers", [
          String(values.length),
          this.table(dialect.nameOf(name), type, finite),
          field(name),
        ]);
      const set = (index: string, value: number) =>
        dialect.assign(dialect.element(field(name), index), dialect.literal(value).text);
      if (values.length > 0 && values.every(Number.isNaN))
        return dialect.count("k", "0", atom(String(values.length)), set("k", NaN));
      return [
        ...(finite.some(Boolean) ? copy() : []),
        ...values.flatMap((value, k) => (Number.isFinite(value) ? [] : set(String(k), value))),
      ];
    });
    return {
      name: `load_${call.name}`,
      summary: `The tableau of ${call.name}, and all else of its speciation that is constant.`,
      parameters: [{ name: "p", type: "problem", changes: true }],
      locals: copies.some((line) => /\bk\b/.test(line)) ? [{ name: "k", type: "integer" }] : [],
      lines: [...sizes, ...copies],
    };
  }

  private once(key: string, wanted: string, define: (name: string) => void): string {
    let name = this.known.get(key);
    if (name === undefined) {
      this.known.set(key, (name = this.names.take(wanted)));
      define(name);
    }
    return name;
  }
}
