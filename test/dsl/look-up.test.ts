import { describe, expect, test } from "vitest";
import { readNetwork } from "../../formats/index.js";
import { Build } from "../../library/build.js";
import { runToEnd } from "../../runtime/results.js";
import { ENGINES, faultOf, near } from "../engines.js";
import { filesOf, onlyError, read, UNITS, valueOf } from "./reading.js";

/** Multilinear itself, so that interpolation is exact on any grid. */
const exact = (T, c, k) => 1 + T * c - 2 * c * k + T * c * k;
const ROWS = [20, 0, 5].flatMap((T) =>
  [0, 1, 4].flatMap((c) => [1, 2].map((k) => `${T},${c},${k},${exact(T, c, k)},ok,`)),
);
const GRID = `member,T (degC),c (mmol/L),k,f (1/h),status,message
${ROWS.map((row, index) => `${index + 1},${row}`).join("\n")}\n`;
const DECLARED = `${UNITS}function f(k, T, c) = table("grid.csv")`;

function valueIn(csv, call, fields = "") {
  const network = read(`${DECLARED}${fields}\noutput y = ${call} in 1/h`, {
    files: filesOf({ "grid.csv": csv }),
  });
  return valueOf(network, network.outputs[0].value);
}

test.each([
  [0, 0, 1],
  [20, 4, 2],
  [5, 1, 1.5],
  [12, 2.5, 1.25],
])("the value at %d degC, %d mM and %d", (T, c, k) => {
  expect(valueIn(GRID, `f(${k}, ${T} degC, ${c * 1000} uM)`)).toEqual(near(exact(T, c, k), 1e-12));
});

test("a curved table is joined by straight lines, and is level outside on request", () => {
  const at = (y) => {
    const text = `function square(y) = table("s"); outside = level\nparam y = ${y}\noutput z = square(y)`;
    const network = read(text, { files: filesOf({ s: "z;y\n0;0\n9;3\n1;1\n0,25;0,5" }) });
    return valueOf(network, network.outputs[0].value);
  };
  expect([-1, 0.25, 1, 2, 7].map(at)).toEqual([0, 0.125, 1, 5, 9]);
});

describe.each(ENGINES)("on %s", (engine) => {
  const files = filesOf({ loss: "A,p,loss\n0,0,0\n0,2,0\n1,0,0\n1,2,2\n2,0,0\n2,2,8" });
  const run = (start, sensitivities?) => {
    const text = `function loss(A, p) = table("loss")\nspecies A\nparam p = 1
reaction r: A ->; rate = loss([A], p)\ninitial; [A] = ${start}`;
    const { simulator } = new Build({ text, files, engine, sensitivities });
    return runToEnd(simulator, { parameters: new Map(), rtol: 1e-9, times: [1] }).values;
  };

  test("a rate and its sensitivity cross from one stretch to the next", () => {
    // A' = -p (3 A - 2) down to 1, which takes ln 4 / 3p, and -p A from there.
    const A = Math.exp(Math.log(4) / 3 - 1);
    expect(run(2, ["p"])).toMatchObject({ A: [near(A, 1e-6)], "d(A)/d(p)": [near(-A, 1e-5)] });
  });

  test("a state outside the grid stops the run", () => {
    expect(faultOf(() => run(3)).message).toMatch(/4:31: .*the A of loss must lie .* from 0 to 2/);
  });
});

const CALL = "\noutput y = f(1, 0 degC, 0)";
test.each([
  [GRID, "\noutput y = f(1, 21 degC, 0)", /3:17: .*from 0 to 20 degC, but it is 21 degC/],
  [GRID, "\noutput y = f(1, 0 degC, 1 m)", /3:25: .*the c of f must be in/],
  [GRID, "; column = g", /2:\d+: .*no column g/],
  [GRID, "; column = k", /reads the column k twice/],
  [GRID, "; outside = linear", /outside is error or level/],
  [GRID.replace("k,f", "kk,f"), CALL, /2:12: .*no column k/],
  [GRID.replace("(mmol/L)", "(mmoles)"), CALL, /grid.csv:1:17: .*unknown unit/],
  [GRID.replace(/^3,.*\n/m, ""), CALL, /no row for k = 1, T = 20, c = 1/],
  [GRID + GRID.split("\n")[1], CALL, /grid.csv:20:1: .*repeats the point k = 1, T = 20, c = 0/],
  [GRID.replace("1,1,ok,", '1,,failed,"no steady state"'), "", /row 2 .* failed: no steady state/],
  [GRID.replace("1,1,ok,", "1,NA,ok,"), CALL, /row 2 has no f \(NA\)/],
  [GRID.replace(/^(\d+,){3}2,.*\n/gm, ""), CALL, /k has one value/],
  ["1,2,3,4\n", CALL, /first row names a column/],
  [`k,T,c,f\n${"1,1,1,1\n".repeat(20001)}`, CALL, /at most 20000 points/],
])("fault %# is refused", (csv, rest, message) => {
  expect(onlyError(DECLARED + rest, { files: filesOf({ "grid.csv": csv }) })).toMatch(message);
});

test("a member's warning is passed on, and a function that nothing calls asks nothing of the grid", () => {
  const files = filesOf({ "grid.csv": GRID.replace("ok,", "warning,O2 is negative") });
  const { diagnostics } = readNetwork(`${DECLARED}\nfunction g(a) = f(a, a, a)`, { files });
  expect(diagnostics).toMatchObject([
    { severity: "warning", message: expect.stringMatching(/O2 is/) },
  ]);
});
