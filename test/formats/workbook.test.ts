import { expect, test } from "vitest";
import { sheetText } from "../../formats/workbook/sheet.js";
import { diskFiles, readText } from "../../library/files.js";
import { onlyError, read } from "../dsl/reading.js";
import { partsOf, zipped } from "./workbooks.js";

// The fixtures were written by the Python libraries whose names they bear.
const options = { file: "test/formats/fixtures/lake.rnet", files: diskFiles };
const forcing = (name, path) =>
  `units; time = d; start = "2024-01-01"\nforcing ${name} = table("${path}")`;
const seriesOf = (name, path) => read(forcing(name, path), options).forcings[0];

test("a sheet has a title, a margin, dates and percentages", () => {
  expect(seriesOf("Temp", "openpyxl.xlsx#weather")).toMatchObject({
    times: [12, 61.75],
    values: [277.65, 271.916],
  });
  expect(seriesOf("cover", "openpyxl.xlsx#Weather").values).toEqual([0.3, 0.07]);
});

test("dates count from 1904, exponents are raised, and empty sheets do not count", () => {
  expect(seriesOf("flow", "xlsxwriter-1904.xlsx")).toMatchObject({
    times: [expect.closeTo(12 + 6.5 / 24, 12)],
    values: [1250.5 * 86400],
  });
});

test.each([
  ["Temp", "openpyxl.xlsx", /sheets Weather and Sums; choose one, as in FILE.xlsx#Weather/],
  ["Temp", "openpyxl.xlsx#May", /no sheet May/],
  ["Temp", "openpyxl.xlsx#Sums", /xlsx#Sums:2:3: [^]*formula has no value yet/],
  ["sum", "xlsxwriter-1904.xlsx", /formula has no value yet/],
])("%s of %s is refused", (name, path, message) => {
  expect(onlyError(forcing(name, path), options)).toMatch(message);
});

test("line n of the text is row n of the sheet", () => {
  expect(readText("test/formats/fixtures/openpyxl.xlsx#Weather").split("\n")[3]).toBe(
    ",2024-01-13,4.5,30%",
  );
});

test.each([
  ['<c t="s"><v>1</v></c><c r="C1"><v>1E-3</v></c>', "a & b,,0.001"],
  ['<c t="inlineStr"><is><t>a,\nb</t></is></c><c t="b"><v>1</v></c>', '"a, b",TRUE'],
  ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c><c><f>1-1</f><v>0</v></c>', '"#DIV/0!",0'],
  ['<c s="1"><v>1</v></c><c s="1"><v>61</v></c><c s="1"/>', "1900-01-01,1900-03-01"],
  ['<c s="2"><v>1.5</v></c>', "36:00:00"],
])("%s", (cells, line) => {
  expect(sheetText(zipped(partsOf(`<x:row>${cells}</x:row>`)))).toBe(`${line}\n`);
});

test("a changed digit, a cut and another kind of archive are refused", () => {
  const archive = zipped(partsOf("<row><c><v>1234</v></c></row>"), 0);
  expect(() => sheetText(archive.subarray(0, -30))).toThrow(/damaged/);
  archive.write("9", archive.indexOf("1234"));
  expect(() => sheetText(archive)).toThrow(/damaged/);
  expect(() => sheetText(zipped(partsOf('<row r="0.5"/>')))).toThrow(/damaged/);
  expect(() => sheetText(zipped({ "content.xml": "<a/>" }))).toThrow(/no .xlsx workbook/);
});

test("a workbook cannot unpack or repeat itself without bound", () => {
  const archive = zipped(partsOf(""), 0);
  // The unpacked size stands 22 bytes before the name in the archive's directory.
  archive.writeUInt32LE(2 ** 30, archive.lastIndexOf("xl/sheets/1.xml") - 22);
  expect(() => sheetText(archive)).toThrow(/unpacks to more than 64 MB/);
  const parts = partsOf('<row><c t="s"><v>0</v></c></row>'.repeat(200));
  parts["xl/texts.xml"] = `<sst><si><t>${"a".repeat(100_000)}</t></si></sst>`;
  expect(() => sheetText(zipped(parts))).toThrow(/too large/);
});
