import { LIMITS } from "../../dsl/limits.js";
import { Refusal, type Report } from "../../dsl/report.js";
import type { Source, Span } from "../../dsl/source.js";
import type { Database } from "./database.js";
import { isPflotran, readPflotran } from "./pflotran.js";
import { isPhreeqc, readPhreeqc } from "./phreeqc.js";

/** Tells the format from the text. `at` is where a network names the file. */
export function readDatabase(source: Source, at: Span, report: Report): Database {
  if (source.text.length > LIMITS.fileSize) {
    throw new Refusal("limit", `the database is longer than ${LIMITS.fileSize} characters`, at);
  }
  if (isPflotran(source)) return readPflotran(source);
  if (isPhreeqc(source)) return readPhreeqc(source, report);
  throw new Refusal("database", `${source.file} is not a PHREEQC or PFLOTRAN database`, at, {
    help: "the first has a SOLUTION_SPECIES block, and the second starts with its temperatures",
  });
}
