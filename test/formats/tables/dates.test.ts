import { expect, test } from "vitest";
import { EXAMPLE_FILES, EXAMPLES } from "../../dsl/examples.js";
import { filesOf, onlyError, read } from "../../dsl/reading.js";

const network = (start = "2024-01-01") =>
  `units; time = d; start = "${start}"\nforcing Temp = table("t.csv")`;
const holding = (heading, dates) => ({
  files: filesOf({ "t.csv": [`${heading};Temp`, ...dates.map((date) => `${date};1`)].join("\n") }),
});
const timesOf = (heading, dates, start?) =>
  read(network(start), holding(heading, dates)).forcings[0].times;

// 2024 is a leap year, so 2 March is 31 + 29 + 1 days after 1 January.
test.each([
  ["date", "2024-01-13", "2024-03-02 18:00"],
  ["time", "2024/1/13", "2024-03-02T18:00:00.000"],
  ["when", "13/01/2024", "02/03/2024 18:00:00"],
  ["Date", "1/13/2024 12:00 AM", "3/2/2024 6:00 pm"],
  ["Datum", "13.01.2024", "2.3.2024 18:00"],
  ["date", "13 Jan 2024", "2nd March 2024, 18:00"],
  ["date", "January 13, 2024", "Mar. 2, 2024 18:00"],
  ["date", "13-Jan-24", "02-MAR-24 18:00"],
  ["date (dd/mm/yy)", "13/01/24", "02/03/24 18:00"],
  ["date", "2024-01-13T00:00Z", "2024-03-02T18:00Z"],
  ["date;time", "20240112;24:00", "20240302;18:00"],
  ["Time (UTC);Date", "0:00;2024-01-13", "18:00;2024-03-02"],
])("dates under %s: %s and %s", (heading, ...dates) => {
  expect(timesOf(heading, dates)).toEqual([12, 61.75]);
});

test("the manual's example reads as it says", () => {
  const [{ text }] = EXAMPLES.filter(({ title }) => title.startsWith("docs/files.md"));
  expect(read(text, { files: EXAMPLE_FILES }).forcings).toMatchObject([
    { times: [0, 49.75], values: [277.65, 280.15] },
    { values: [1250.5 * 86400, 980 * 86400] },
  ]);
});

test("a heading settles the order of day and month", () => {
  expect(timesOf("date (dd/mm/yyyy)", ["01/02/2024"])).toEqual([31]);
  expect(timesOf("Date MM/DD/YYYY", ["01/02/2024"])).toEqual([1]);
});

test("clocks that go forward lose no hour", () => {
  const dates = ["2024-03-30T12:00+01:00", "2024-03-31T13:00+02:00", "2024-04-01 11:00"];
  expect(timesOf("date", dates, "2024-03-30 11:00 UTC")).toEqual([0, 1, 2]);
});

test.each([
  [["01/02/2024", "01/03/2024"], /^t.csv:2:1: .*tells the day from the month[^]*dd\/mm\/yyyy/],
  [["13/01/2024", "01/14/2024"], /^t.csv:3:1: .*not in the calendar/],
  [["2023-02-29"], /not in the calendar/],
  [["2024-01-01 25:00"], /not in the calendar/],
  [["13/01/24"], /any number may be the year/],
  [["45304"], /spreadsheet's count of days/],
  [["2024-01-01", "soon"], /row 3 has "soon", which is not a date/],
  [["2024-01-01", ""], /row 3 has no date/],
  [["2024-01-02", "2024-01-01"], /2024-01-01 after 2024-01-02/],
  [["2024-03-30T12:00+01:00", "2024-03-31T13:00+02:00"], /give start a time zone/],
])("%j is refused", (dates, message) => {
  expect(onlyError(network(), holding("date", dates))).toMatch(message);
});

test.each([
  ['start = "01/02/2024"', /several ways/],
  ['start = "2024-02-30"', /is not a date/],
  ["start = 2024-01-01", /a date in quotes/],
  ['start = "2024-01-02"\nuse "site"', /different start dates/],
])("%s is refused", (field, message) => {
  const files = filesOf({ site: 'units; time = h; start = "2024-01-01"' });
  expect(onlyError(`units; time = d; ${field}`, { files })).toMatch(message);
});
