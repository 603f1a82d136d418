import { expect, test } from "vitest";
import { faultsOf, textOf } from "./properties.js";
import { randomModel } from "./random-model.js";

const [FIRST, COUNT] = [process.env.INVARIANCE_SEED ?? 0, process.env.INVARIANCE_MODELS ?? 24].map(
  Number,
);
/** Models that have each shown a fault of their own. */
const TELLING = [11, 19, 141, 244, 525, 650, 836, 944, 1497];

test.each([...new Set([...TELLING, ...Array.from({ length: COUNT }, (_, k) => FIRST + k)])])(
  "random model %d gives one result, however it is written and solved",
  (seed) => expect(faultsOf(seed), textOf(randomModel(seed))).toEqual([]),
);
