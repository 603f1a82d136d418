// The routines of a cell's kernel, in any dialect.

import type { Slot } from "../../graph/node.js";
import { printBody, stepsFor } from "../body.js";
import { atom, callOf, invocationOf } from "../dialect.js";
import type { Body, Code, Dialect, Routine, Variable } from "../dialect.js";
import { Library } from "../library.js";
import type { Memory } from "../scope.js";
import type { Assignment } from "../usage.js";
import { ARGUMENTS, CHECK_READS, CONTEXT, lengthOf } from "./kernel.js";
import type { Argument, CellKernel, Extent, Naming, Procedure } from "./kernel.js";

export interface PublicRoutine extends Routine {
  readonly summary: string;
  /** Its arguments, if it also has a version for an array of cells. */
  readonly forCells?: readonly Argument[];
}

export const cellsSummary = ({ name }: Routine) =>
  `${name} for an array of cells. Each cell's values lie together, and all share the parameters.`;

const ALL_ARGUMENTS: readonly Argument[] = Object.values(ARGUMENTS);
const OWN_NAMES = new Set([...Object.keys(ARGUMENTS), "holds", "k", "p"]);

export class CellPrinter {
  readonly library: Library;

  /** `isPublic` tells the names of the kernel's routines and constants, which no local may hide. */
  constructor(
    private readonly kernel: CellKernel,
    private readonly dialect: Dialect,
    private readonly naming: Naming,
    isPublic: (name: string) => boolean,
  ) {
    const isTaken = (name: string) => OWN_NAMES.has(name) || isPublic(name);
    this.library = new Library(dialect, { isReadable: true, isTaken });
  }

  routines(): PublicRoutine[] {
    const { procedures, invariants } = this.kernel;
    const following: Record<string, () => PublicRoutine[]> = {
      sparse_jacobian: () => [this.pattern(), this.denseJacobian()],
      speciate_from: () => [this.speciate()],
    };
    return [
      this.defaults(),
      ...procedures.flatMap((one) => [this.procedure(one), ...(following[one.name]?.() ?? [])]),
      ...invariants.map((_, k) => this.invariant(k)),
      this.check(),
    ];
  }

  private variable({ name, shape, integer }: Argument, rest?: Partial<Variable>): Variable {
    if (shape.length === 0) return { name, type: integer ? "integer" : "number" };
    return { name, type: "numbers", shape: shape.map(this.naming.count), ...rest };
  }

  private element({ name, shape: [list] }: Argument, index: number): string {
    const { dialect, naming } = this;
    return dialect.element(
      name,
      list === "nonzeros" ? String(index + dialect.base) : naming.index(list, index),
    );
  }

  private address(slot: Slot, read: Set<Argument>): Code {
    const { kernel, dialect, library } = this;
    const source = kernel.sourceOf(slot);
    if (source.kind === "number") return dialect.literal(source.value);
    if (source.kind === "table") {
      const {
        name = "",
        times = [],
        values = [],
        interpolate,
        period = 0,
      } = kernel.tables.get(source.index) ?? {};
      const columns = Object.entries({ times, values }).map(([what, numbers]) =>
        atom(library.table(`${name}_${what}`, "numbers", numbers)),
      );
      read.add(ARGUMENTS.t);
      const rest = [dialect.truth(interpolate === "linear"), dialect.literal(period), atom("t")];
      return callOf(dialect, "lookUp", [...columns, atom(String(times.length)), ...rest]);
    }
    const { argument } = source;
    read.add(argument);
    if (source.kind === "scalar")
      return argument.integer ? dialect.fromInteger(atom(argument.name)) : atom(argument.name);
    const [list] = argument.shape as [Exclude<Extent, "nonzeros">];
    const { scale, offset } = kernel.lists[list][source.index].unit;
    let code = atom(this.element(argument, source.index));
    if (scale !== 1) code = dialect.operation("mul", [code, dialect.literal(scale)]);
    return offset === 0 ? code : dialect.operation("add", [code, dialect.literal(offset)]);
  }

  /** The statements that make the assignments, and the arguments that they read. */
  private body(assignments: readonly Assignment[]): Body & { readonly reads: readonly Argument[] } {
    const { dialect, library, kernel } = this;
    const read = new Set<Argument>();
    const memory: Memory = {
      address: (slot) => this.address(slot, read),
      apart: (name, inner, problem) => {
        const { reads, ...body } = this.body(inner);
        for (const argument of reads) read.add(argument);
        const parameters = [
          ...reads.map((one) => this.variable(one)),
          { name: "p", type: "problem", changes: true } as const,
        ];
        const shared = library.add({
          name,
          summary: "Gives a speciation problem values that are not constant.",
          parameters,
          ...body,
        });
        return dialect.invoke(shared, [...reads.map((one) => one.name), problem]);
      },
    };
    const steps = stepsFor(memory, [{ kind: "lines", lines: [""] }, ...assignments]);
    const body = printBody({ library, labels: kernel.labels, memory }, steps);
    return { ...body, reads: ALL_ARGUMENTS.filter((one) => read.has(one)) };
  }

  private unread(given: readonly Argument[], read: readonly Argument[]): string[] {
    return given
      .filter((one) => !read.includes(one))
      .flatMap(({ name }) => this.dialect.ignore(name));
  }

  private frame({
    name,
    summary,
    reads,
    writes,
    keepsOthers,
    forCells,
  }: Omit<Procedure, "entries">) {
    const written = this.variable(writes, keepsOthers ? { changes: true } : { isResult: true });
    return {
      name: this.naming.routine(name),
      summary,
      isPublic: true,
      parameters: [...reads.map((one) => this.variable(one)), written],
      forCells: forCells ? [...reads, writes] : undefined,
    };
  }

  /** An array of no elements must still be seen to be set. */
  private cleared({ name, shape }: Argument): string[] {
    return invocationOf(this.dialect, "clearNumbers", [
      shape.map(this.naming.count).join(" * "),
      name,
    ]);
  }

  private procedure(procedure: Procedure): PublicRoutine {
    const { lists, pattern } = this.kernel;
    const { reads, writes, entries, keepsOthers } = procedure;
    const [list] = writes.shape;
    if (procedure.linear) return this.linear(procedure, procedure.linear);
    const body = this.body(
      entries.map((value, k): Assignment => {
        const target = this.element(writes, k);
        if (list !== "nonzeros")
          return {
            kind: "assignment",
            target,
            value,
            name: lists[list][k].id,
            element: [writes.name, k],
          };
        const [row, column] = pattern[k].map((state) => lists.state[state]);
        const aside = `d change of ${row.name} / d ${column.name}`;
        return { kind: "assignment", target, value, name: `d${row.id}_d${column.id}`, aside };
      }),
    );
    const idle = keepsOthers ? this.dialect.ignore(writes.name) : this.cleared(writes);
    const lines = [...this.unread(reads, body.reads), ...(entries.length > 0 ? body.lines : idle)];
    return { ...this.frame(procedure), locals: body.locals, lines };
  }

  private linear(procedure: Procedure, rows: NonNullable<Procedure["linear"]>): PublicRoutine {
    const { dialect, library } = this;
    const { name, reads, writes } = procedure;
    const from = reads[reads.length - 1];
    const starts = rows.reduce((all, row) => [...all, all[all.length - 1] + row.size], [0]);
    const entries = rows.flatMap((row) => [...row]);
    const tables = [
      library.table(`${name}_starts`, "integers", starts),
      library.table(
        `${name}_columns`,
        "integers",
        entries.map(([column]) => column),
      ),
      library.table(
        `${name}_weights`,
        "numbers",
        entries.map(([, weight]) => weight),
      ),
    ];
    const product = invocationOf(dialect, "multiplySparse", [
      String(rows.length),
      ...tables,
      from.name,
      writes.name,
    ]);
    return {
      ...this.frame(procedure),
      locals: [],
      lines: [...this.unread(reads, [from]), ...product],
    };
  }

  private defaults(): PublicRoutine {
    const { dialect, kernel } = this;
    const writes = ARGUMENTS.parameters;
    const summary =
      "The file's values. A parameter that follows others is NaN here, which stands for its " +
      "formula: it keeps following until you give it a number.";
    const lines = kernel.defaults.flatMap((value, k) =>
      dialect.assign(this.element(writes, k), dialect.literal(value).text),
    );
    const frame = this.frame({ name: "default_parameters", summary, reads: [], writes });
    return { ...frame, locals: [], lines: lines.length > 0 ? lines : this.cleared(writes) };
  }

  /** A routine that calls another, with a local array in between. */
  private around(
    procedure: Omit<Procedure, "entries">,
    local: Argument,
    lines: string[],
  ): PublicRoutine {
    const [extent] = local.shape;
    const variable = this.variable(
      local,
      lengthOf(this.kernel, extent) === 0 ? { shape: ["1"] } : {},
    );
    return {
      ...this.frame(procedure),
      locals: [variable],
      lines: [...this.dialect.define(variable), ...lines],
    };
  }

  private invocation(name: string, args: readonly Argument[]): string[] {
    return this.dialect.invoke(
      this.naming.routine(name),
      args.map((one) => one.name),
    );
  }

  private speciate(): PublicRoutine {
    const { state, species, guess } = ARGUMENTS;
    const reads = [...CONTEXT, state];
    const summary = "Every species at equilibrium, from the state.";
    return this.around(
      { name: "speciate", summary, reads, writes: species, forCells: true },
      guess,
      [...this.cleared(guess), ...this.invocation("speciate_from", [...reads, guess, species])],
    );
  }

  private denseJacobian(): PublicRoutine {
    const { kernel, dialect, library, naming } = this;
    const { state, jacobian, entries } = ARGUMENTS;
    const reads = [...CONTEXT, state];
    const summary =
      "The exact derivative of change i by state j, through the speciation: " +
      "a dense matrix in which i runs fastest, as in LAPACK.";
    const places = kernel.pattern.map(([row, column]) => row + kernel.lists.state.length * column);
    const scatter = () => [
      naming.count("nonzeros"),
      library.table("dense_places", "integers", places),
      entries.name,
      jacobian.name,
    ];
    return this.around(
      { name: "jacobian", summary, reads, writes: jacobian, forCells: true },
      entries,
      [
        ...this.invocation("sparse_jacobian", [...reads, entries]),
        ...this.cleared(jacobian),
        ...(places.length > 0 ? invocationOf(dialect, "scatterNumbers", scatter()) : []),
      ],
    );
  }

  private pattern(): PublicRoutine {
    const { kernel, dialect, library, naming } = this;
    const starts = Array<number>(kernel.lists.state.length + 1).fill(dialect.base);
    kernel.pattern.forEach(([, column], k) => starts.fill(k + 1 + dialect.base, column + 1));
    const rows = kernel.pattern.map(([row]) => row + dialect.base);
    const arrays = [
      { name: "column_starts", values: starts, length: `${naming.count("state")} + 1` },
      { name: "rows", values: rows, length: naming.count("nonzeros") },
    ];
    return {
      name: naming.routine("sparse_pattern"),
      summary:
        "The pattern of the sparse Jacobian, in compressed columns: where the entries of each column " +
        `start, then where the last ends; and the row of each entry. All are counted from ${dialect.base}.`,
      isPublic: true,
      parameters: arrays.map(({ name, length }) => ({
        name,
        type: "integers",
        shape: [length],
        isResult: true,
      })),
      locals: [],
      lines: arrays.flatMap(({ name, values, length }) => {
        const table = library.table(name, "integers", values.length > 0 ? values : [0]);
        return invocationOf(dialect, "copyIntegers", [length, table, name]);
      }),
    };
  }

  private invariant(index: number): PublicRoutine {
    const { id, value, note, unit } = this.kernel.invariants[index];
    const { reads, ...body } = this.body([{ kind: "assignment", value, name: id }]);
    return {
      name: this.naming.invariant(id),
      summary: `${note}${unit.label && ` It is in ${unit.label}.`}`,
      isPublic: true,
      parameters: reads.map((one) => this.variable(one)),
      result: "number",
      ...body,
    };
  }

  private check(): PublicRoutine {
    const { dialect, kernel } = this;
    const { requirements } = kernel;
    const holds: Variable = {
      name: "holds",
      type: "numbers",
      shape: [String(requirements.length)],
    };
    const target = (k: number) => dialect.element(holds.name, String(k + dialect.base));
    const body = this.body(
      requirements.map(({ holds: value }, k) => ({
        kind: "assignment",
        target: target(k),
        value,
        name: "requirement",
      })),
    );
    const each = dialect.element(holds.name, dialect.base === 0 ? "k" : "k + 1");
    const fails = () => dialect.operation("eq", [atom(each), dialect.literal(0)]).text;
    const any = requirements.length > 0;
    const search = () =>
      dialect.count(
        "k",
        "0",
        atom(String(requirements.length)),
        dialect.branch(fails(), dialect.give("k + 1")),
      );
    return {
      name: this.naming.routine("check"),
      summary: [
        "0 when the network's requirements hold, else the number of the first that fails. Call it after changing a parameter.",
        ...requirements.map(({ message }, k) => `  ${k + 1}: ${message.replaceAll("\n", " ")}`),
      ].join("\n"),
      isPublic: true,
      parameters: CHECK_READS.map((one) => this.variable(one)),
      result: "integer",
      locals: any ? [...body.locals, holds, { name: "k", type: "integer" }] : [],
      lines: [
        ...this.unread(CHECK_READS, body.reads),
        ...(any ? [...dialect.define(holds), ...body.lines, ...search()] : []),
        ...dialect.give("0"),
      ],
    };
  }
}
