import { indented } from "../dialect.js";
import type { Library } from "../library.js";
import { translatedFor } from "../portable/translated.js";
import { comment, FORTRAN_TYPES, fortranProcedure, fortranTable } from "./dialect.js";
import { ownFunctions } from "./functions.js";

/** What a module's routines share: for the part before its `contains`, and for the part after. */
export function sharedParts(library: Library): { declarations: string[]; procedures: string[] } {
  const { dialect } = library;
  const { members, routines } = translatedFor(library);
  const fields = members.flatMap(({ name, type, length, summary }) => [
    ...(summary ? comment(summary) : []),
    `${FORTRAN_TYPES[type]} :: ${dialect.nameOf(name)}${length ? `(0:${length - 1})` : ""} = ${type === "truth" ? ".false." : 0}`,
  ]);
  const record = [
    "type :: speciation_problem",
    ...indented(fields),
    "end type speciation_problem",
    "",
  ];
  return {
    declarations: [...(members.length > 0 ? record : []), ...library.tables.flatMap(fortranTable)],
    procedures: [
      ...[...library.routines, ...routines].flatMap(fortranProcedure),
      ...ownFunctions(dialect.called),
    ],
  };
}
