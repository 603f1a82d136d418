// The chemistry of one cell as a TypeScript module: the routines of the C target, with no prefix.

import {
  lengthOf,
  LISTS,
  WORDS,
  type CellKernel,
  type Extent,
  type Naming,
} from "../cell/kernel.js";
import { CellPrinter } from "../cell/routines.js";
import { commentLines } from "../comments.js";
import { javascriptDialect, plainText } from "../js/dialect.js";
import {
  constantOf,
  functionOf,
  indicesOf,
  moduleText,
  sharedDeclarations,
} from "./declarations.js";
import { exportsOf } from "./invariants.js";

const EXTENTS: readonly Extent[] = [...LISTS, "nonzeros"];
const tableOf = (extent: Extent) =>
  WORDS[extent][0].replace(/^./, (letter) => letter.toUpperCase());

export function typescriptChemistry(kernel: CellKernel): Promise<string> {
  const naming: Naming = {
    routine: (name) => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
    invariant: (id) => `invariant_${id}`,
    count: (extent) => `N_${WORDS[extent][1].toUpperCase()}`,
    index: (list, index) => `${tableOf(list)}.${kernel.lists[list][index].id}`,
  };
  const own = new Set([...LISTS.map(tableOf), ...EXTENTS.map(naming.count)]);
  const printer = new CellPrinter(kernel, javascriptDialect(), naming, (name) => own.has(name));
  const routines = printer.routines();
  const invariants = new Set(kernel.invariants.map(({ id }) => naming.invariant(id)));
  const names = [...own, ...routines.map(({ name }) => name)];
  return moduleText([
    `${kernel.about.map((text) => commentLines("//", plainText(text)).join("\n")).join("\n//\n")}\n`,
    ...LISTS.map((list) =>
      indicesOf(tableOf(list), `The array \`${list}\`.`, kernel.lists[list], true),
    ),
    ...EXTENTS.map((extent) =>
      constantOf(naming.count(extent), String(lengthOf(kernel, extent)), { isExported: true }),
    ),
    ...routines.map((routine) =>
      functionOf({ ...routine, isPublic: !invariants.has(routine.name) }),
    ),
    ...exportsOf(kernel.invariants, names),
    ...sharedDeclarations(printer.library),
  ]);
}
