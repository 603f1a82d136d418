import { InvalidArgumentError, type Command } from "commander";
import type { TypedBounds } from "../../studies/fit/coordinates.js";
import type { FitFlags } from "../fitting.js";
import { paramsOption, whole, withSolveFlags } from "../flags.js";

const MAX_STARTS = 1000;

function bounds(text: string, earlier: readonly TypedBounds[] = []): TypedBounds[] {
  const [, name, lower, upper] = /^\s*([^=\s]+)\s*=(.*?)\.\.(?!\.)(.*)$/s.exec(text) ?? [];
  if (name === undefined || text.includes("...") || upper.includes(".."))
    throw new InvalidArgumentError(
      "Write it as name=low..high, for one parameter; either end may be left out.",
    );
  // In `1..2 1/h` the unit is of both ends.
  const unit = /^\s*[-+.\d]+(?:e[-+]?\d+)?(.*)$/is.exec(upper)?.[1] ?? "";
  const isBare = lower.trim() !== "" && Number.isFinite(Number(lower));
  return [...earlier, [name, `${lower.trim()}${isBare ? unit : ""}`.trim(), upper.trim()]];
}

export function addFit(program: Command): void {
  withSolveFlags(program.command("fit").description("fit parameters to observations"))
    .requiredOption(
      "--data <file>",
      "a table of observations, with columns named after outputs; repeatable",
      (file: string, earlier: readonly string[] = []) => [...earlier, file],
    )
    .addOption(paramsOption("to fit, from their values in the file or in --set"))
    .option("--bounds <name=low..high>", "limits for one of them; repeatable", bounds)
    .option(
      "--starts <n>",
      "search from this many starting points (default: 1)",
      whole(1, MAX_STARTS),
    )
    .option("--steady", "the data are of the steady state, as any with no time column are")
    .option("--save-fit <file>", "save the fitted values, for --from-fit")
    .option("--report <file>", "also write a page of the fit and its residuals, as one HTML file")
    .action(async (file: string, flags: FitFlags) => {
      const { runFit } = await import("../fitting.js");
      runFit(file, flags);
    });
}
