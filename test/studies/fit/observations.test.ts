import { describe, expect, test } from "vitest";
import { Build } from "../../../library/build.js";
import { faultOf } from "../../engines.js";
import { observe } from "./fitting.js";

const UNITS = "units; time = d; length = cm; concentration = umol/L\n";
const BOTTLE = new Build({
  text: `${UNITS}  start = "2024-03-13"\nspecies O2, Fe+2, CO2(aq)\nvariable T = 10 degC; rate = 0\noutput [O2], [Fe+2], [CO2(aq)], T`,
});
const COLUMN = new Build({
  text: `${UNITS}species O2; diffusion = 1 cm2/d\nwater sea; [O2] = 1
column; depth = 4 cm; cells = 4; porosity = 0.8; top = sea\noutput [O2], uptake = flux([O2]) in mmol/m2/d`,
});
const LAKES = new Build({
  text: `${UNITS}species O2\nbox north; volume = 1 m3\nbox south; volume = 1 m3`,
});

const triples = (build, csv, options?) =>
  observe(build, csv, options).map(({ time, value, uncertainty }) =>
    [time, value, uncertainty].map((number) => number && Number(number.toPrecision(12))),
  );

describe("a table of observations", () => {
  test.each([
    "time,O2,O2_sd\n0.5,1500,2\n2,12.5,1",
    "My data\nStation,4\ntime,O2,O2_sd\nh,mM,mM\n12,1.5,0.002\n48,0.0125,0.001",
    "Date;O2;SD\n13.03.2024 12:00;1.500,0;2\n15.03.2024;12,5;1",
    "date,time,O2,SD\n3/13/2024,12:00,1500,2\n3/15/2024,0:00,12.5,1",
    "O2_sd,[O2],t\r\n2,1500,0.5\r\n1,12.5,2\r\n",
    "time (h),O2 (mmol/L),O2 sd\n12,1.5,0.002\n48,0.0125,0.001",
    "Time_h,O2 [mM],sd_O2 (µM)\n12,1.5,2\n48,0.0125,1",
    "# bottle 3\nDays;O2;SD\n0,5;1500;2\n;;\n2;12,5;1",
    "elapsed (min),O2,SD\n720,1500,2\n2880,12.5,1",
    "Time/h,O2,SD\n12,1500,2\n48,12.5,1",
    "t [hrs],O2,SD\n12,1500,2\n48,12.5,1",
    "O2,SD,minutes\n1500,2,720\n12.5,1,2880",
    "DOY,O2,SD\n73.5,1500,2\n75,12.5,1",
    ",sampled,O2,SD\n0,2024-03-13 12:00,1500,2\n1,2024-03-15,12.5,1",
    "stamp,O2,SD\n202403131200,1500,2\n202403150000,12.5,1",
    '"","time","O2","O2_sd"\n"1",0.5,1500,2\n"2",1,NA,NA\n"3",1.5,,\n"4",2,12.5,1',
    "time\tO2\tO2_sd (%)\n0.5\t1500\t0.13333333333333333\n1\n2\t12.5\t8",
  ])("is read as people save it: %j", (csv) => {
    const warnings = [];
    expect(triples(BOTTLE, csv, { warnings })).toEqual([
      [0.5, 1500, 2],
      [2, 12.5, 1],
    ]);
    expect(warnings).toEqual([]);
  });

  test("keeps a zero, and names species as the language does", () => {
    const found = observe(BOTTLE, "time,Fe++,CO2(aq),O2\n1,0,3,\n2,4");
    expect(found.map(({ output, value }) => [output, value])).toEqual([
      [1, 0],
      [2, 3],
      [1, 4],
    ]);
  });

  test("converts a temperature with its offset, and its uncertainty without", () => {
    expect(triples(BOTTLE, "time,T (K),T_sd\n1,293.15,0.5")).toEqual([[1, 20, 0.5]]);
  });

  test("places a value between cells, beyond the outer centres, and in a named box", () => {
    const stencils = (build, csv) => observe(build, csv).map(({ stencil }) => stencil);
    expect(stencils(COLUMN, "depth (m),O2\n0,1\n0.0175,1\n0.04,1")).toEqual([
      { cell: 0, share: -0.5 },
      { cell: 1, share: expect.closeTo(0.25, 12) },
      { cell: 2, share: 1.5 },
    ]);
    expect(stencils(LAKES, "box,O2\nsouth,1")).toEqual([{ cell: 1, share: 0 }]);
  });

  test("takes the unit of a time or a position from the words of its heading", () => {
    expect(triples(BOTTLE, "months,O2\n3,1")).toEqual([[91.3125, 1, undefined]]);
    expect(triples(BOTTLE, "age (kyr),O2\n1,1")).toEqual([[365250, 1, undefined]]);
    expect(triples(BOTTLE, "year,O2\n2025,1")).toEqual([[294, 1, undefined]]);
    expect(triples(BOTTLE, "time,month,T_a,O2\n2,3,9,1")).toEqual([[2, 1, undefined]]);
    for (const heading of ["mm", "depth_mm", "Depth/mm", "z (millimetres)"])
      expect(observe(COLUMN, `${heading},O2\n20,1`)[0].x).toBeCloseTo(2, 12);
  });

  test("counts a flux beside a profile once, and replicates each time", () => {
    expect(observe(COLUMN, "x,O2,uptake\n1,5,7\n2,5,7\n2,5,7")).toHaveLength(4);
    expect(observe(COLUMN, "uptake\n7\n7")).toHaveLength(2);
  });

  test("warns of a column that it leaves out, or takes in another case", () => {
    const warnings = [];
    observe(BOTTLE, "time,o2,Fe+3\n1,2,3", { warnings });
    expect(warnings.join()).toMatch(/o2 is taken to be the output O2[^]*did you mean Fe\+2/);
    expect(observe(BOTTLE, "station,date,O2\nA,2024-05-01,2", { steady: true })).toHaveLength(1);
  });

  test.each([
    [BOTTLE, "time,O2\n1,<0.1", "2:3: error: row 2 has <0.1, which is a limit"],
    [BOTTLE, "time,O2\n1,-999", "2:3: error: row 2 has -999, which looks like a code"],
    [BOTTLE, "time,O2\n1,1e999", '2:3: error: row 2 has "1e999" where its O2'],
    [BOTTLE, 'time,O2\n1,"1,234"', "1,234, whose comma"],
    [BOTTLE, "time;O2\n1;2,5\n2;1.234", "3:3: error: row 3 has 1.234, whose point"],
    [BOTTLE, "time;O2\n1;950\n2;1.234", "3:3: error: row 3 has 1.234, whose point"],
    [BOTTLE, "time,O2\n1,2,5", "2:5: error: row 2 has more than the 2 columns"],
    [LAKES, "time,O2\n2024-03-01,2", "2:1: error: these are dates, and the network has no start"],
    [BOTTLE, "time,O2\n,2", "this row has no time"],
    [BOTTLE, "time,O2\n-1,2", "before the run starts"],
    [BOTTLE, "age,O2\n1,2", "1:1: error: there is no time column"],
    [BOTTLE, "id,O2\n1,2", "1:1: error: there is no time column"],
    [BOTTLE, "time_fortnights,O2\n1,2", "1:1: error: there is no time column"],
    [BOTTLE, "year,month,O2\n2024,5,2", "the time could be year or month"],
    [BOTTLE, "time,O2 (mg/L)\n1,2", "1:6: error: O2 is in mg/L here"],
    [BOTTLE, "time (m),O2\n1,2", "1:1: error: time is in m here"],
    [BOTTLE, "time,O2,[O2]\n1,2,3", "two columns give O2"],
    [BOTTLE, "time,O2,O2_sd\n1,2,", "needs an uncertainty above 0"],
    [BOTTLE, "time,O2,O2_sd (%)\n1,0,5", "needs an uncertainty above 0"],
    [BOTTLE, "time,O2\n1,0\n2,0", "every value of O2 is 0"],
    [BOTTLE, "time,O2\n1,NA", "holds no measured value"],
    [BOTTLE, "1,2\n3,4", "the first row must name the columns"],
    [COLUMN, "O2\n1", "needs a position"],
    [COLUMN, "x,O2\n4.1,1", "outside the domain, which runs from 0 to 4 cm"],
    [LAKES, "O2\n1", "give north or south"],
    [LAKES, "box,O2\neast,1", "there is no box east"],
  ])("is refused with its place: %#", (build, csv, message) => {
    const fault = faultOf(() => observe(build, csv));
    expect(fault.kind).toBe("model");
    expect(fault.message).toMatch(/^obs\.csv:\d+:\d+: /);
    expect(fault.message).toContain(message);
  });
});
