import type { Command } from "commander";
import { budgetsOf, subjectsNamed, type BudgetResult } from "../../studies/budget.js";
import { withSolveFlags, type SolveFlags } from "../flags.js";
import { loadJob, withWarnings, type Job } from "../job.js";
import { writeJson } from "../json.js";
import { openSinks } from "../results.js";
import { csvLine, rounded } from "../table.js";

type BudgetFlags = SolveFlags & { readonly steady?: boolean };

export function addBudget(program: Command): void {
  withSolveFlags(
    program.command("budget").description("account for a species, an invariant or an element"),
  )
    .argument(
      "[names...]",
      "by default the conserved elements and the invariants, or else every species",
    )
    .option("--steady", "give the rates at the steady state, not the amounts over the run")
    .action((file: string, names: string[], flags: BudgetFlags) => {
      const job = loadJob(file, flags);
      return withWarnings(job, () => budget(job, names, flags));
    });
}

function budget(job: Job, names: readonly string[], flags: BudgetFlags): void {
  const { build, request } = job;
  const subjects = subjectsNamed(build.network, names);
  const { sink } = openSinks(job, flags);
  const { from, until, budgets } = budgetsOf(build, subjects, request, flags.steady ?? false);
  if (flags.json)
    writeJson(sink, { from, until, units: { time: build.network.units.time }, budgets });
  else if (sink.isTerminal) sink.write(budgets.map(readable).join("\n"));
  else {
    sink.write(csvLine(["subject", "kind", "term", "value", "unit"]));
    for (const one of budgets)
      for (const { kind, name, value } of linesOf(one))
        sink.write(csvLine([one.subject, kind, name, value, one.unit]));
  }
  sink.finish();
}

function linesOf({ terms, storage, closure }: BudgetResult) {
  return [
    ...terms,
    { kind: "storage", name: "storage", value: storage },
    { kind: "closure", name: "closure error", value: closure },
  ];
}

function readable(one: BudgetResult): string {
  const lines = linesOf(one).map(({ kind, name, value }) => [
    kind === "reaction" || kind === "equilibrium" ? `${kind} ${name}` : name,
    rounded(value),
  ]);
  const width = Math.max(...lines.map(([label]) => label.length));
  const body = lines
    .map(([label, value]) => `  ${label.padEnd(width)}  ${value.padStart(14)}`)
    .join("\n");
  return `${one.subject}${one.unit && `, in ${one.unit}`}\n${body}  (${one.relativeClosure.toExponential(1)} of the largest term)\n`;
}
