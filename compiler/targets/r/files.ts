import { kernelFiles } from "../c/files.js";
import type { CellKernel } from "../cell/kernel.js";
import { glue } from "./glue.js";
import { script } from "./script.js";

export function rFiles(kernel: CellKernel): Map<string, string> {
  const { files, routines } = kernelFiles(kernel);
  return files
    .set(`${kernel.prefix}_desolve.c`, glue(kernel, routines))
    .set(`${kernel.prefix}.R`, script(kernel));
}
