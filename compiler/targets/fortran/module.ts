import { describeItem, lengthOf, LISTS, prefixed, type CellKernel } from "../cell/kernel.js";
import { CellPrinter, cellsSummary, type PublicRoutine } from "../cell/routines.js";
import { indented, withAside, type Dialect, type Routine } from "../dialect.js";
import { comment, continued, fortranDialect, fortranProcedure } from "./dialect.js";
import { sharedParts } from "./shared.js";

function overCells(routine: PublicRoutine): Routine[] {
  const { name, forCells, parameters } = routine;
  if (!forCells) return [];
  const sections = forCells.map((one) =>
    one.perCell ? `${one.name}(${one.shape.map(() => ":, ").join("")}cell)` : one.name,
  );
  const widened = parameters.map((one, k) =>
    forCells[k].perCell ? { ...one, shape: [...(one.shape ?? []), "cells"] } : one,
  );
  const call = continued(`call ${name}(${sections.join(", ")})`);
  return [
    {
      name: `${name}_cells`,
      summary: cellsSummary(routine),
      parameters: [{ name: "cells", type: "integer" }, ...widened],
      locals: [{ name: "cell", type: "integer" }],
      lines: ["do cell = 1, cells", ...indented(call), "end do"],
    },
  ];
}

function indices(kernel: CellKernel, dialect: Dialect): string[] {
  const naming = prefixed(kernel);
  const constant = (name: string, value: number) =>
    `integer, parameter, public :: ${name} = ${value}`;
  return [
    ...LISTS.flatMap((list) => [
      `! The array \`${list}\`.`,
      constant(naming.count(list), lengthOf(kernel, list)),
      ...kernel.lists[list].flatMap((item, k) =>
        withAside(dialect, [constant(naming.index(list, k), k + 1)], describeItem(item)),
      ),
      "",
    ]),
    "! The length of the array `entries`, of the sparse Jacobian.",
    constant(naming.count("nonzeros"), kernel.pattern.length),
    "",
  ];
}

export function fortranModule(kernel: CellKernel): string[] {
  const dialect = fortranDialect();
  const isPublic = (name: string) => name.startsWith(`${kernel.prefix}_`);
  const printer = new CellPrinter(kernel, dialect, prefixed(kernel), isPublic);
  const routines = printer.routines().flatMap((routine) => [routine, ...overCells(routine)]);
  const shared = sharedParts(printer.library);
  return [
    ...kernel.about.flatMap((paragraph) => [...comment(paragraph), "!"]),
    "! Reals are real64. Compile without -ffast-math and without floating-point traps: both sides of",
    "! a choice are evaluated, and the side that is not chosen may be infinite or NaN.",
    "",
    `module ${kernel.prefix}_kernel`,
    ...indented([
      "use, intrinsic :: iso_fortran_env, only: dp => real64",
      "implicit none",
      "private",
      ...continued(`public :: ${routines.map(({ name }) => name).join(", ")}`),
      "",
      ...indices(kernel, dialect),
      ...shared.declarations,
      "",
    ]),
    "contains",
    "",
    ...indented([...routines.flatMap(fortranProcedure), ...shared.procedures]),
    `end module ${kernel.prefix}_kernel`,
  ];
}
