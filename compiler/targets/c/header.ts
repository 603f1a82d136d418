import {
  describeItem,
  lengthOf,
  LISTS,
  prefixed,
  type CellKernel,
  type List,
} from "../cell/kernel.js";
import { cellsSummary, type PublicRoutine } from "../cell/routines.js";
import { indented, withAside, wrapped } from "../dialect.js";
import { cDialect, comment, signatureOf } from "./dialect.js";

export const cellsSignature = (routine: PublicRoutine) =>
  signatureOf({ ...routine, name: `${routine.name}_cells` }, ["size_t cells"]);

function indices(kernel: CellKernel, list: List): string[] {
  const [naming, dialect] = [prefixed(kernel), cDialect()];
  const items = kernel.lists[list].flatMap((item, k) =>
    withAside(dialect, [`${naming.index(list, k)} = ${k},`], describeItem(item)),
  );
  const count = `${naming.count(list)} = ${lengthOf(kernel, list)}`;
  return [`// The array \`${list}\`.`, "enum {", ...indented([...items, count]), "};", ""];
}

export function header(kernel: CellKernel, routines: readonly PublicRoutine[]): string[] {
  const guard = `STOICH_${kernel.prefix.toUpperCase()}_KERNEL_H`;
  const prototype = (summary: string, signature: string) => [
    ...summary.split("\n").flatMap(comment),
    ...wrapped(`${signature};`),
    "",
  ];
  return [
    ...kernel.about.flatMap((paragraph) => [...comment(paragraph), "//"]),
    "// Arrays that a function writes must not overlap those that it reads.",
    "",
    `#ifndef ${guard}`,
    `#define ${guard}`,
    "",
    "#include <stddef.h>",
    "",
    "#ifdef __cplusplus",
    'extern "C" {',
    "#endif",
    "",
    ...LISTS.flatMap((list) => indices(kernel, list)),
    "// The length of the array `entries`, of the sparse Jacobian.",
    `enum { ${prefixed(kernel).count("nonzeros")} = ${kernel.pattern.length} };`,
    "",
    ...routines.flatMap((routine) => [
      ...prototype(routine.summary, signatureOf(routine)),
      ...(routine.forCells ? prototype(cellsSummary(routine), cellsSignature(routine)) : []),
    ]),
    "#ifdef __cplusplus",
    "}",
    "#endif",
    "",
    "#endif",
  ];
}
