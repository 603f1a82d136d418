// Machines that limit the address space, have no WebAssembly, or cannot take the output.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { near } from "../engines.js";
import { COLUMN, DECAY } from "../studies/sweep/networks.js";
import { folderWith, ROOT, stoich, STOICH } from "./stoich.js";

const FILES = {
  "decay.rnet": DECAY,
  "column.rnet": COLUMN,
  "warned.rnet": `${DECAY}at -1 d; [A] = 0`,
  "data.csv": `time,A\n1,${10 * Math.exp(-0.5)}\n2,${10 * Math.exp(-1)}\n`,
};
const env = { ...process.env, NODE: process.execPath, STOICH, ROOT };
const RUN = '"$NODE" "$STOICH"';

function shell(line, cwd = folderWith(FILES)) {
  const { status, stdout, stderr } = spawnSync("bash", ["-c", line], {
    cwd,
    env,
    encoding: "utf8",
  });
  return { status, stdout, stderr };
}

describe.runIf(process.platform === "linux")("under ulimit -v", () => {
  const limited = (line, cwd) => shell(`ulimit -v 2000000; ${line}`, cwd);
  const SWEEP = "sweep decay.rnet --vary k=linspace(1,2,200) --jobs 64";
  const quoted = (line) => line.replace(/\S+/g, "'$&'");

  test.each([
    "run decay.rnet",
    "steady column.rnet",
    "fit decay.rnet --data data.csv --params k",
    SWEEP,
    "run none.rnet",
  ])("`%s` gives what it gives with no limit", (line) => {
    const cwd = folderWith(FILES);
    const free = stoich(line.replace("64", "1").split(" "), cwd);
    expect(free.status).toBe(line.includes("none") ? 1 : 0);
    expect(limited(`${RUN} ${quoted(line)}`, cwd)).toEqual(free);
  });

  test("WebAssembly runs a network that the shell hands over as an open file", () => {
    const { stats, values } = JSON.parse(limited(`${RUN} run <(cat decay.rnet) --json`).stdout);
    expect([stats.engine, values.A[2]]).toEqual(["wasm", near(10 * Math.exp(-2), 1e-5)]);
  });

  test("a cluster's task writes the same shard", () => {
    const cwd = folderWith(FILES);
    stoich("sweep decay.rnet --vary k=1,2,3 --folder f --shards 1 --jobs 1".split(" "), cwd);
    const shard = "$(find f -type f ! -name plan.json)";
    const task = '"$NODE" "$ROOT/dist/cli/sweep-task.cjs" f 0 2';
    expect(limited(`s=${shard}; mv $s kept && ${task} && cmp kept $s`, cwd).status).toBe(0);
  });

  test("a signal ends the run as it does with no limit", async () => {
    const endless =
      "variable a = 1; rate = b\nvariable b = 0; rate = -a\nrun; until = 1e8; every = 10";
    const line = `ulimit -v 4000000; exec ${RUN} run m.rnet`;
    const child = spawn("bash", ["-c", line], { cwd: folderWith({ "m.rnet": endless }), env });
    onTestFinished(() => void child.stdout.destroy());
    await once(child.stdout, "data");
    child.stdout.resume();
    child.kill("SIGTERM");
    expect((await once(child, "close"))[0]).toBe(130);
  });

  test("the library falls back to JavaScript", () => {
    const program = `import { compile } from ${JSON.stringify(join(ROOT, "dist/library/index.js"))};
console.log(compile(${JSON.stringify(DECAY)}).run().values.A[2]);`;
    const { stdout } = limited('"$NODE" p.mjs', folderWith({ "p.mjs": program }));
    expect(Number(stdout)).toEqual(near(10 * Math.exp(-2), 1e-5));
  });
});

test("without WebAssembly, JavaScript runs the kernels and the results say so", () => {
  const { stdout } = shell('"$NODE" --jitless "$STOICH" run decay.rnet --json');
  const { stats, values } = JSON.parse(stdout);
  expect([stats.engine, values.A[2]]).toEqual(["js", near(10 * Math.exp(-2), 1e-5)]);
});

describe.runIf(process.platform === "linux")("output that cannot be written", () => {
  /** Descriptor 3 is a pipe whose reader has left. */
  const CLOSED = "exec 3> >(true); wait $!;";
  const hello = JSON.stringify({
    jsonrpc: "2.0",
    id: 1,
    method: "initialize",
    params: { capabilities: {} },
  });
  const LSP = `lsp < <(printf 'Content-Length: ${hello.length}\\r\\n\\r\\n${hello}'; exec sleep 9 2>&- 3>&-)`;

  test.each(["sweep --help", "--version", "list", "play --port 0", LSP])("by `%s`", (line) => {
    expect(shell(`${CLOSED} ${RUN} ${line} >&3`)).toMatchObject({ status: 0, stderr: "" });
    expect(shell(`${RUN} ${line} >/dev/full`)).toMatchObject({
      status: 2,
      stderr: "error: cannot write the output: the disk is full\n",
    });
  });

  test.each(["2>&3", "2>/dev/full"])("messages lost to %s cost no results and no status", (to) => {
    const cwd = folderWith(FILES);
    expect(shell(`${CLOSED} ${RUN} run warned.rnet --out a.csv ${to}`, cwd).status).toBe(0);
    expect(readFileSync(join(cwd, "a.csv"), "utf8")).toBe(
      stoich(["run", "warned.rnet"], cwd).stdout,
    );
    expect(shell(`${CLOSED} ${RUN} run --unknown ${to}`, cwd).status).toBe(2);
  });
});
