import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { folderWith, ROOT, STOICH } from "../cli/stoich.js";
import { dataIn, expectAlike } from "./alike.js";
import { ALL, copyOfProject, frozenJson, frozenText, V1 } from "./frozen.js";
import { wordsOf } from "./session.js";

/** Each with the results and the report that the release gave before shards were removed. */
const SWEEPS = frozenJson("sweeps.json");
const [FINISHED, WARM, , SHIPPED] = SWEEPS;
const LATER = /^warning: \S+ was begun by Stoich 0\.1\.0\. .* rest is computed by a later version/m;

function resume({ line, folder }, cwd, more = "", cli = STOICH) {
  const args = wordsOf(`${line} --folder ${folder} --resume --jobs 1 ${more}`);
  return spawnSync(process.execPath, [cli, ...args], { cwd, encoding: "utf8" });
}

const shardsOf = ({ folder }) =>
  readdirSync(join(V1, "project", folder)).filter((file) => file.endsWith(".jsonl"));

/** The finished members are as they were, byte for byte, and the others are as the release's. */
function expectResumed({ status, stdout, stderr }, sweep, cwd) {
  expect(status, stderr).toBe(0);
  expectAlike(dataIn(stdout), dataIn(sweep.results));
  for (const file of ["plan.json", ...shardsOf(sweep)]) {
    const text = frozenText(join("project", sweep.folder, file));
    expect(readFileSync(join(cwd, sweep.folder, file), "utf8")).toBe(text);
    for (const batch of text.match(/^\{"first".*/gm) ?? [])
      expect(stdout).toContain(JSON.parse(batch).text);
  }
}

/** Changes the plan and the batches of a folder, and mends its checksums. */
function rewrite(sweep, cwd, { plan = (file) => file, batch = (stored) => stored }) {
  const change = (line, how) => `${JSON.stringify(how(JSON.parse(line)))}\n`;
  const [frozen, copy] = [join("project", sweep.folder), join(cwd, sweep.folder)];
  const text = change(frozenText(join(frozen, "plan.json")), plan);
  writeFileSync(join(copy, "plan.json"), text);
  for (const file of shardsOf(sweep)) {
    const lines = frozenText(join(frozen, file))
      .match(/^\{.*/gm)
      .map((line) => change(line, batch))
      .join("");
    const sum = createHash("sha256").update(`${text}${file.match(/\d+/)}\n${lines}`);
    writeFileSync(join(copy, file), `${lines}"${sum.digest("hex")}"\n`);
  }
}

test.each(SWEEPS)("the released folder $folder is resumed, with its report", (sweep) => {
  const cwd = copyOfProject();
  const outcome = resume(sweep, cwd, "--report page.html");
  expectResumed(outcome, sweep, cwd);
  if (sweep.missing.length > 0) expect(outcome.stderr).toMatch(LATER);
  else
    expect(outcome).toMatchObject({
      stdout: sweep.results,
      stderr: expect.stringMatching(/was computed by Stoich 0\.1\.0, and is written as it is/),
    });

  const page = readFileSync(join(cwd, "page.html"), "utf8");
  const { spreads, settings, ...report } = JSON.parse(/id="data">(.*)<\/script>/.exec(page)[1]);
  const medians = spreads.map((spread) => ({ ...spread, levels: spread.levels[3] }));
  expectAlike({ ...report, medians }, sweep.report);
  expect(settings[0][1]).toMatch(
    sweep.missing.length > 0 ? /computed by 0\.1\.0 and \d/ : /computed by 0\.1\.0$/,
  );
});

test.runIf(ALL && process.platform !== "win32")("Slurm's tasks finish a released folder", () => {
  const commands = folderWith();
  const standIns = {
    scontrol: "echo MaxArraySize = 1001",
    squeue: "",
    sbatch: 'script=$(cat); for k in 0 1; do SLURM_ARRAY_TASK_ID=$k sh -c "$script"; done; echo 7',
  };
  for (const [name, text] of Object.entries(standIns))
    writeFileSync(join(commands, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  vi.stubEnv("PATH", commands + delimiter + process.env.PATH);
  onTestFinished(() => void vi.unstubAllEnvs());

  const cwd = copyOfProject();
  const { stderr } = resume(WARM, cwd, "--executor slurm --detach");
  expect(stderr).toMatch(LATER);
  expect(stderr).toContain("Submitted 2 of 4 shards");
  const gathered = resume(WARM, cwd, "--executor slurm");
  expectResumed(gathered, WARM, cwd);
  expect(gathered.stderr).toMatch(
    /^warning: .* warm starts .*\nwarning: .* the rest was computed by a later version.*\n$/,
  );
});

test("warm starts do not rely on the states of the released compiler", () => {
  const cwd = copyOfProject();
  rewrite(WARM, cwd, {
    plan(file) {
      for (const { state } of file.plan.anchors) state.reverse().push(1, 1, 1, 1);
      // The last digit of a converted value may differ too.
      file.plan.model.set[0].value *= 1 + Number.EPSILON;
      return file;
    },
  });
  const { stdout, stderr } = resume(WARM, cwd, "--jobs 2");
  expectAlike(dataIn(stdout), dataIn(WARM.results));
  expect(stderr).toContain("warning: Stoich 0.1.0 used warm starts");
});

test.runIf(ALL)(
  "a folder keeps its copy of a shipped network that a later version has changed",
  () => {
    const [cwd, later] = [copyOfProject(), folderWith()];
    for (const part of ["package.json", "dist/cli", "networks"])
      cpSync(join(ROOT, part), join(later, part), { recursive: true });
    const network = join(later, "networks/schelde.rnet");
    appendFileSync(network, 'use "more"\n');
    writeFileSync(join(later, "networks/lib/more.rnet"), "reaction more: O2 ->; k = 0.1 1/d\n");
    vi.stubEnv("NODE_PATH", join(ROOT, "node_modules"));
    onTestFinished(() => void vi.unstubAllEnvs());
    const cli = join(later, "dist/cli/stoich.cjs");

    const outcome = resume(SHIPPED, cwd, "", cli);
    expectResumed(outcome, SHIPPED, cwd);
    expect(outcome.stderr).toMatch(/^warning: the shipped schelde\.rnet has changed; .* its copy/);

    cpSync(network, join(cwd, "schelde.rnet"));
    const own = { ...SHIPPED, line: SHIPPED.line.replace("schelde", "schelde.rnet") };
    expect(resume(own, cwd, "", cli).stderr).toMatch(/^error: .* made from a different model/);
  },
);

const append = (file, text) => (cwd) => appendFileSync(join(cwd, file), text);
const forge = (changes) => (cwd) => rewrite(FINISHED, cwd, changes);

test.each([
  ["a different model", WARM, "", append("parts/respiration.rnet", "param more = 1\n")],
  ["a different model", FINISHED, "", append("weather.csv", "12,3\r\n")],
  ["other members", WARM, "--seed 8"],
  ["other parameter values", WARM, "--set rain=1"],
  ["other solver flags", FINISHED, "--rtol 1.000001e-9"],
  ["other columns", FINISHED, "", forge({ batch: (old) => ({ ...old, text: `1,${old.text}` }) })],
  ["other columns", FINISHED, "", forge({ plan: (file) => ({ ...file, head: "O2,pH\n" }) })],
  ["finish it with that", FINISHED, "", forge({ plan: (file) => ({ ...file, version: 1000 }) })],
])("a released folder is refused for %s (%#)", (reason, sweep, more, change) => {
  const cwd = copyOfProject();
  change?.(cwd);
  const before = readdirSync(join(cwd, sweep.folder));
  expect(resume(sweep, cwd, more)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(reason),
  });
  expect(readdirSync(join(cwd, sweep.folder))).toEqual(before);
});
