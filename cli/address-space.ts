// Clusters limit a process's address space, with `ulimit -v`. V8 reserves 10 GB of it around each
// WebAssembly memory, so that a stray access traps, unless Node is started with the flag below.

import type * as ChildProcess from "node:child_process";
import { readFileSync } from "node:fs";

const EXPLICIT_BOUNDS = "--disable-wasm-trap-handler";
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Only Linux says, and only Linux enforces the limit. */
function numberIn(file: string, pattern: RegExp): number | undefined {
  try {
    const found = pattern.exec(readFileSync(`/proc/self/${file}`, "utf8"));
    return found ? Number(found[1]) : undefined;
  } catch {
    return undefined;
  }
}

/** In bytes: Infinity where there is no limit. */
export function freeAddressSpace(): number {
  const limit = numberIn("limits", /^Max address space +(\d+)/m);
  if (limit === undefined) return Infinity;
  return limit - 1024 * (numberIn("status", /^VmSize:\s+(\d+)/m) ?? 0);
}

/** Calls `start`, or under a limit runs the same command in a Node that reserves less. */
export function withinAddressSpace(start: () => void): void {
  const { argv, env, execArgv, execPath } = process;
  if (
    freeAddressSpace() === Infinity ||
    execArgv.includes(EXPLICIT_BOUNDS) ||
    !process.allowedNodeEnvironmentFlags.has(EXPLICIT_BOUNDS)
  )
    return start();

  // A shell gives `<(...)` as an open file, which Node does not hand on by itself.
  const named = argv.flatMap((arg) => /\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(arg)?.[1] ?? []);
  const open = [0, 1, 2, ...named.map(Number)];
  const stdio = Array.from({ length: Math.max(...open) + 1 }, (_, k) =>
    open.includes(k) ? k : "ignore",
  );
  // An import would cost every start a few ms.
  const { spawn } = process.getBuiltinModule("node:child_process") as typeof ChildProcess;
  let child: ChildProcess.ChildProcess;
  try {
    child = spawn(execPath, [...execArgv, EXPLICIT_BOUNDS, ...argv.slice(1)], {
      stdio,
      // The C library would reserve 64 MB more for each thread.
      env: { MALLOC_ARENA_MAX: "1", ...env },
    });
  } catch {
    return start();
  }
  const forward = (signal: NodeJS.Signals) => child.kill(signal);
  child.once("error", start).once("spawn", () => {
    for (const signal of SIGNALS) process.on(signal, forward);
    child.once("exit", (status, signal) => {
      for (const other of SIGNALS) process.off(other, forward);
      process.exitCode = status ?? 1;
      if (signal) process.kill(process.pid, signal);
    });
  });
}
