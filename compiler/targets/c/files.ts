import { prefixed, type CellKernel } from "../cell/kernel.js";
import { CellPrinter } from "../cell/routines.js";
import { textOf } from "../dialect.js";
import { cDialect } from "./dialect.js";
import { example } from "./example.js";
import { header } from "./header.js";
import { source } from "./source.js";

export function kernelFiles(kernel: CellKernel) {
  const isPublic = (name: string) => name.startsWith(`${kernel.prefix}_`);
  const printer = new CellPrinter(kernel, cDialect(), prefixed(kernel), isPublic);
  const routines = printer.routines();
  const files = new Map([
    [`${kernel.prefix}_kernel.h`, textOf(header(kernel, routines))],
    [`${kernel.prefix}_kernel.c`, textOf(source(kernel, printer.library, routines))],
  ]);
  return { files, routines };
}

export function cFiles(kernel: CellKernel): Map<string, string> {
  return kernelFiles(kernel).files.set(`${kernel.prefix}_example.c`, example(kernel));
}
