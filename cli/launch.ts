#!/usr/bin/env node
// Starts the bundled command line from V8's cache of its compiled code, which spares a short run
// most of its start-up. V8 ignores a cache that another version of Node wrote.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { withinAddressSpace } from "./address-space.js";

withinAddressSpace(() => {
  const bundle = join(__dirname, "main.cjs");
  const cache = `${bundle}.cache`;
  const script = new Script(
    `(function (require, __filename, module) {${readFileSync(bundle, "utf8")}\n})`,
    {
      filename: bundle,
      cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
    },
  );
  // The build sets this for one run, so that the cache holds the functions that a run calls.
  if (process.env.STOICH_WRITE_CACHE)
    process.on("exit", () => writeFileSync(cache, script.createCachedData()));
  (script.runInThisContext() as (...args: unknown[]) => void)(require, bundle, {});
});
