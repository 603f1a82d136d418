import { expect, test } from "vitest";
import { formatDiagnostic } from "../../dsl/index.js";
import { readNetwork } from "../../formats/index.js";
import { EXAMPLE_FILES, EXAMPLES, textOf } from "./examples.js";
import { changes, read } from "./reading.js";

const shipped = ["networks/schelde.rnet", "networks/redox-column.rnet"].map((title) => ({
  title,
  text: textOf(title),
}));

test("the manual has examples", () => {
  expect(EXAMPLES.length).toBeGreaterThan(10);
});

test.each([...shipped, ...EXAMPLES])("$title reads cleanly in every scenario", ({ text }) => {
  for (const scenario of [undefined, ...readNetwork(text).scenarios]) {
    const { diagnostics } = readNetwork(text, { scenario, files: EXAMPLE_FILES });
    expect(diagnostics.map(formatDiagnostic)).toEqual([]);
  }
});

test("respiration in the Schelde runs at the paper's rate", () => {
  const rate = 0.1 * 30 * (60 / (20 + 60));
  const { OM, O2, CO2, NH3 } = changes(read(shipped[0].text), { values: { OM: 30, O2: 60 } });
  expect([OM, O2, CO2, NH3]).toEqual(
    [-1, -8, 8, 1].map((times) => expect.closeTo(times * rate, 12)),
  );
});
