import { expect, test } from "vitest";
import { filesOf, onlyError, read, UNITS, valueOf } from "../../dsl/reading.js";

const forcing = (fields = "") => `${UNITS}forcing Temp = table("t.csv")${fields}`;
const holding = (csv: string) => ({ files: filesOf({ "t.csv": csv }) });

test.each([
  "time,Temp\n0,1.5\n2,3",
  "0,1.5\n2,3\n",
  "\uFEFF# station 4; weekly\r\nTime , TEMP \r\n\r\n0 , 1.5\r\n,\r\n2,3\r\n",
  "time;temp\r0;1,5\r2;3",
  "time\tother\tTemp\n0\tNA\t1,5\n2\t\t3",
  '"time","Temp"\n"0","1,5"\n2,3',
  "Time (Hours),Temp\n0,1.5\n48,3",
  "time_h,anything\n0,1.5\n48,3",
  "time,Temp [mmol/L]\n0,0.0015\n2,0.003",
  "Station 4; weekly\n\ntime,Temp\n0,1.5\n2,3",
  "Station 4, weekly\t\ntime;Temp\n0;1,5\n2;3",
  "Temp\nLatitude,51.2\nExported,2024-01-31\ntime,Temp\n0,1.5\n2,3",
  "Relevés,\njour,valeur\n0,1.5\n2,3",
  "When,What\ntime,Temp\n0,1.5\n2,3",
  ",,\n,time,Temp\n,0,1.5\n,2,3",
  "time,Temp\n(h),[mM]\n0,0.0015\n48,0.003",
  "# time (h),Temp\n0,1.5\n48,3",
  '# a, "b\ntime,Temp\n0,1.5\n# c"\n2,3',
  "wind,Temp,time (h)\n9,1.5,0\n8,3,48",
  "days,date,Temp\n0,2024-01-01,1.5\n2,2024-01-03,3",
  "TIME (H),TEMP\n0,1.5\n48,3",
  '"time", "Temp"\n"0", "1.5"\n2, 3',
  "time,Temp,note\n0,1.5,a;b\n2,3,c;d",
  "```csv\ntime,Temp\n0,1.5\n2,3\n```",
  "sep=|\ntime|Temp\n0|1.5\n2|3",
])("%j reads the same", (csv) => {
  const [{ times, values }] = read(forcing(), holding(csv)).forcings;
  expect([times, values]).toEqual([
    [0, 2],
    [1.5, 3],
  ]);
});

test.each([",", ";", "\t"])("a spreadsheet's line sep=%j is skipped", (mark) => {
  const csv = `sep=${mark}\ntime${mark}Temp\n0${mark}1.5`;
  expect(read(forcing(""), holding(csv)).forcings[0].values).toEqual([1.5]);
});

test.each([
  ["−1.5;–2", [-1.5, -2]],
  ["5×10⁻¹;2 x 10^3;1.5D+02;１２", [0.5, 2000, 150, 12]],
  ["1,234.5;2,500;1,000,000", [1234.5, 2500, 1e6]],
  ["1.234,5;2.500", [1234.5, 2500]],
  ["1\u00A0234,5;2,500;1'000", [1234.5, 2.5, 1000]],
  ["1.234;0.5", [1.234, 0.5]],
  ["-999e0;-99", [-999, -99]],
])("the numbers %s are read", (cells, values) => {
  const rows = cells.split(";").map((cell, time) => `${time};${cell}`);
  expect(read(forcing(), holding(rows.join("\n"))).forcings[0].values).toEqual(values);
});

test("a percentage is read under a heading in %", () => {
  expect(read(forcing(), holding("time,Temp (%)\n0,30%")).forcings[0].values).toEqual([0.3]);
});

test("fields choose the column, its unit and the interpolation", () => {
  const fields = '; column = "water temp"; unit = degC; interpolate = step; period = 1 week';
  const [series] = read(forcing(fields), holding("t,air,Water_Temp\n0,1,-1")).forcings;
  expect(series).toMatchObject({ values: [272.15], interpolate: "step", period: 7 });
});

test.each([
  ["time,Temp\n0,1\n1,NA\n2,1", "", /^t.csv:3:3: error: row 3 has no Temp/],
  ["time,Temp\r\n0,1\r\n1,\r\n2,1", "", /^t.csv:3:3: error: row 3 has no Temp/],
  ["time,Temp\n0,1\n#N/A,2\n3,1", "", /row 3 has no time/],
  ["time,Temp\n0,1\n#REF!,2\n3,1", "", /row 3 has "#REF!" where its time/],
  ["Temp,when\n0,1", "", /no column is known to hold the time/],
  ["time,Temp\nNA,NA\n1,2", "", /row 2 has no time/],
  ["O,1\n1,2", "", /row 1 has "O" where its time/],
  ["flow\n0,5\n1,5", "", /at least two columns/],
  ["time,Temp\n0,1\nTotal,1", "", /row 3 looks like a row of totals/],
  ["time,Temp (M)\n0,1e308", "", /too large/],
  ["time,Temp\n0,-999", "", /code for a missing value/],
  ["time,Temp\n0,<0.1", "", /a limit/],
  ["time,Temp\n0,30%", "", /needs \(%\) in its heading/],
  ["time,Temp\n0,(1.5)", "", /where its Temp/],
  ["time,Temp\n12:30,1", "", /time of day needs a column headed date/],
  ["time;Temp\n0;1.234\n1;980", "", /point may be decimal or mark thousands/],
  ["time,Temp (Mg/L)\n0,1", "", /did you mean mg\/l/],
  ["time,Temp (uS/cm)\n0,1", "", /unknown unit uS/],
  ["time,Temp (MG/L)\n0,1", "", /did you mean mg\/l/],
  ["time (h),Temp\nd,-\n0,1", "", /two units/],
  ['a,time,Temp\n"x ""y""",0,z', "", /^t.csv:2:13: /],
  ["time,wind\n0,1", '\nforcing wind = table("t.csv")', /no column Temp/],
  ["time,Temp\n0,1\n1", "", /row 3 has no Temp/],
  ["time,Temp\n1,1\n1,2", "", /times must increase/],
  ["time,Temp\n2020-01-01,1", "", /no start date/],
  ["time,Temp\n0,1,5", "", /more than the 2 columns/],
  ["time;Temp\n0;1,234", "", /thousands/],
  ['time,Temp\n0,"1', "", /quote/],
  ["time,Temp\n", "", /no rows/],
  ["time,a,b\n0,1,2", "", /no column Temp[^]*a or b/],
  ["time,air\n0,1", "; column = aer", /did you mean air/],
  ["time (m),Temp\n0,1", "", /must be a time/],
  ["time,Temp (m)\n0,1", "; unit = degC", /column is in m/],
  ["0,1\n9,1", "; period = 7 d", /more than its period/],
])("%j%s is refused", (csv, fields, message) => {
  expect(onlyError(forcing(fields), holding(csv))).toMatch(message);
});

test("a profile is linear between its rows and level beyond them", () => {
  const text = `${UNITS}profile w = table("t.csv")\nchannel; length = 9 km; cells = 3; area = 1 m2\noutput w`;
  const network = read(text, holding("x (km),w (m)\n1,10\n2,30\n4,20"));
  const at = (x: number) => valueOf(network, network.outputs[0].value, { x });
  expect([0, 1500, 2000, 3000, 9000].map(at)).toEqual([10, 20, 30, 25, 20]);
});
