import { expect, test } from "vitest";
import { formatDiagnostic } from "../../../dsl/index.js";
import { readNetwork } from "../../../formats/index.js";
import { compile } from "../../../library/index.js";
import { filesOf, valueOf } from "../../dsl/reading.js";

const YEAR = 365.25;

function forcing(csv, start?) {
  const text = `units; time = d${start ? `; start = "${start}"` : ""}\nforcing v = table("t.csv")`;
  const { network, diagnostics } = readNetwork(text, { files: filesOf({ "t.csv": csv }) });
  return { times: network?.forcings[0].times, said: diagnostics.map(formatDiagnostic).join("\n") };
}

const quietly = (times) => ({ times: times.map((time) => expect.closeTo(time, 7)), said: "" });

test.each([
  [1 / 86400, "seconds", "sec", "Time (secs)", "elapsed_s", "t/s"],
  [1 / 1440, "minutes", "elapsed (min)", "ElapsedMinutes", "time.min", "Zeit [Minuten]"],
  [1 / 24, "hours", "t [h]", "Time/h", "time, h", "hrs", "hours since start", "time (h) elapsed"],
  [1, "t", "Zeit", "day of year", "DayOfYear", "DOY", "Julian day", "days after sowing", "día"],
  [7, "week", "Wks", "time in weeks", "week of year"],
  [YEAR / 12, "month", "months", "mo", "Month", "MONTH", "time (month)", "time (mo)", "Monat"],
  [YEAR, "yr", "year", "Years", "time_y", "t (a)"],
  [1e3 * YEAR, "age (kyr)", "age_ka", "KYR"],
  [1e6 * YEAR, "Myr", "time_Myr", "Age (Ma)"],
])("a step of %d d is named in many ways", (days, ...headings) => {
  for (const heading of headings)
    expect([heading, forcing(`"${heading}",v\n0,1\n3,2`)]).toEqual([
      heading,
      quietly([0, 3 * days]),
    ]);
});

test.each([
  ["fortnight,v\n0,1", /^t.csv:1:1: warning: .*time in d, but its heading names no known unit/],
  ["time_sols,v\n0,1", /warning: .*names no known unit/],
  ["time_m,v\n0,1", /warning: .*names no known unit/],
  ["time (fortnights),v\n0,1", /error: unknown unit fortnights/],
  ["time (10^3 yr),v\n0,1", /error: unknown unit/],
  ["time (1/d),v\n0,1", /error: .*must be a time/],
  ["thousand years,v\n0,1", /warning: .*also says thousand/],
  ["age_kyr_BP,v\n0,1", /warning: .*also says bp/],
  ["time of day,v\n0,1", /warning: .*also says of day/],
  ["month,v\n1,1\n12,2", /warning: month 1 is read as one month after[^]*0.5/],
  ["month,v\nJan,1\nFeb,2", /^t.csv:2:1: error: row 2 has Jan[^]*0.5/],
  ["day,month,v\n1,5,1\n2,5,2", /warning: the time is read from day alone, without month/],
])("%j is questioned", (csv, message) => expect(forcing(csv).said).toMatch(message));

// 1 March 2020 is day 61 of a leap year, and 306 days before 2021.
test.each([
  ["year", [2020, 2020.5, 2021], [-60, 123, 306]],
  ["decimal_year", [2021], [306]],
  ["year", [0, 1], [0, YEAR]],
  ["time (yr)", [2020], [2020 * YEAR]],
  ["DOY", [1, 61.5], [-60, 0.5]],
  ["day of year", [0, 60], [-60, 0]],
  ["day", [1, 61], [1, 61]],
  ["time (hours since 2020-02-29)", [0, 36], [-1, 0.5]],
  ["yyyymmdd", [20200301, 20210101], [0, 306]],
  ["time", [202003011200], [0.5]],
  ["time (s)", [20200301], [20200301 / 86400]],
  ["Date Time", ["02/29/20 06:00 PM"], [-0.25]],
])("with a start date, %s %j counts from it", (heading, cells, times) => {
  const csv = [heading, ...cells].map((cell) => `${cell},${cell === heading ? "v" : 1}`).join("\n");
  expect(forcing(csv, "2020-03-01")).toEqual(quietly(times));
});

test("a heading may give the time zone", () => {
  const csv = '"Time, GMT-04:00",v\n2020-03-01 02:00,1';
  expect(forcing(csv, "2020-03-01 00:00 UTC")).toEqual(quietly([0.25]));
  expect(forcing(csv, "2020-03-01")).toEqual(quietly([1 / 12]));
});

const COUNTERS = [
  "#",
  '"#"',
  "id",
  "ID",
  "index",
  "No.",
  "row",
  "",
  '""',
  "RECORD",
  "Unnamed: 0",
  "X",
];

test.each(COUNTERS)("a row counter headed %j is never the time", (counter) => {
  const dated = `${counter},sampled,v\n1,2020-03-01,5\n2,2020-03-11,6`;
  expect(forcing(dated, "2020-03-01")).toEqual(quietly([0, 10]));
  expect(forcing(dated).said).toMatch(/no start date/);
  expect(forcing(`${counter},elapsed (h),level\n1,0,5\n2,48,6`)).toEqual(quietly([0, 2]));
  expect(forcing(`${counter},time\n1,0\n2,5`).said).toMatch(/has no column v/);
  expect(forcing(`${counter},v\n1,5\n2,6`).said).toMatch(/error: .*counts the rows/);
  expect(forcing(`${counter},a1,b1,v\n1,0,0,5\n2,1,1,6`).said).toMatch(/it could be a1 or b1/);
});

test.each([
  [",v\n2020-03-01,5\n2020-03-03,6", [0, 2]],
  [",hours,v\n3,0,5\n8,48,6", [0, 2]],
  ["site,sampled,v\nA,2020-03-01,5\nA,2020-03-03,6", [0, 2]],
  ["station,YYYYMMDD,v\n999,20200301,5\n999,20200303,6", [0, 2]],
  ["id,StartDate,StartTime,v\n7,2020-03-01,12:00,5", [0.5]],
  ["id,sampled,sunrise,v\n7,2020-03-01,06:00,5", [0]],
  ["elapsed_h,sampled,v\n0,2020-05-01,5\n48,2020-05-03,6", [0, 2]],
])("the times of %j are found", (csv, times) => {
  expect(forcing(csv, "2020-03-01")).toEqual(quietly(times));
});

test("a real choice of times names its candidates", () => {
  const csv = "id,sampled,analysed,v\n1,2020-03-01,2020-03-09,5";
  expect(forcing(csv, "2020-03-01").said).toMatch(/error: the time could be sampled or analysed/);
});

test("a first column that may hold times keeps its place, with a warning", () => {
  for (const csv of [",v\n0,5\n2.5,6", "tau,sampled,v\n0,2020-03-01,5\n2.5,2020-03-03,6"])
    expect(forcing(csv)).toEqual({ times: [0, 2.5], said: expect.stringMatching(/warning/) });
});

test.each([
  ["hobo", "2022-06-14 06:00", '"Temp, °C"', 2, 18],
  ["hobo-serial", "2021-07-13 09:00", '"Temp, °C"', 1, 16.25],
  ["row-counter", "2021-05-01", "temp", 3, 11.2],
])("the export %s is read as it was saved", (name, start, column, until, value) => {
  const text = `units; time = d; concentration = mg/L; start = "${start}"
forcing v = table("${name}.csv"); column = ${column}; unit = degC\nrun; until = ${until} d\noutput v`;
  const model = compile(text, { file: "test/formats/fixtures/loggers/a.rnet" });
  expect([model.run().values.v.at(-1), model.warnings]).toEqual([expect.closeTo(value, 9), []]);
});

test.each([
  ["km,w\n0,0\n2,1", 2000],
  ["depth_cm,w\n0,0\n2,1", 0.02],
  ["Distance/km,w\n0,0\n2,1", 2000],
  ["DEPTH (M),w\n0,0\n2,1", 2],
  ["metres downstream,w\n0,0\n2,1", 2],
  ["River mile,w\n0,0\n2,1", 3218.688],
  ["depth (feet),w\n0,0\n2,1", 0.6096],
  ["x,w\n0,0\n1,1", 0.001],
  ["id,km,w\n1,0,0\n2,2,1", 2000],
  ["section,km,w\n1,0,0\n2,2,1", 2000],
])("the profile %j ends at %d m", (csv, end) => {
  const text = `units; time = d; length = mm; concentration = mg/L\nprofile w = table("t.csv")
channel; length = 9 km; cells = 3; area = 1 m2\noutput w`;
  const { network, diagnostics } = readNetwork(text, { files: filesOf({ "t.csv": csv }) });
  expect(diagnostics).toEqual([]);
  expect(valueOf(network, network.outputs[0].value, { x: 500 * end })).toBeCloseTo(0.5, 12);
});
