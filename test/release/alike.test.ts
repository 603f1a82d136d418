import { expect, test } from "vitest";
import { expectAlike } from "./alike.js";

const FROZEN = { values: { A: [100, 0], B: [1e-6] }, unit: "mg/L", stats: { steps: 9 } };
const withValues = (values) => ({ ...FROZEN, values: { ...FROZEN.values, ...values } });

test("more fields, another amount of work and the solver's error keep the promise", () =>
  expectAlike({ ...withValues({ A: [100.001, 0.001] }), stats: { steps: 20 }, more: 1 }, FROZEN));

test.each([
  withValues({ A: [100.1, 0] }),
  withValues({ A: [100, NaN] }),
  withValues({ A: [100, 0, 0] }),
  withValues({ B: [2e-6] }),
  withValues({ B: undefined }),
  { ...FROZEN, unit: "g/L" },
  { ...FROZEN, stats: { steps: "9" } },
])("%j breaks it", (today) => expect(() => expectAlike(today, FROZEN)).toThrow());
