// One sheet of an .xlsx workbook (ECMA-376) as CSV text, in which line n is the sheet's row n.

import { posix } from "node:path";
import Papa from "papaparse";
import type { Element } from "@xmldom/xmldom";
import { LIMITS } from "../../dsl/limits.js";
import { listOf } from "../../dsl/report.js";
import { formatsIn, shown } from "./formats.js";
import { childrenOf, damaged, elementsIn, readPart, tooLarge } from "./parts.js";

/** No spreadsheet has more. */
const MAX = { rows: 2 ** 20, columns: 2 ** 14 };

const isOn = (element: Element | undefined, flag: string) =>
  /^(1|true)$/.test(element?.getAttribute(flag) ?? "");

/** The parts to which the one at `path` refers. */
function linksOf(archive: Buffer, path: string) {
  const { dir, base } = posix.parse(path);
  const xml = readPart(archive, posix.join(dir, "_rels", `${base}.rels`)) ?? "";
  return Array.from(elementsIn(xml, "Relationship"), (link) => ({
    id: link.getAttribute("Id"),
    kind: posix.basename(link.getAttribute("Type") ?? ""),
    path: posix.resolve("/", dir, link.getAttribute("Target") ?? "").slice(1),
  }));
}

function open(archive: Buffer) {
  const main = linksOf(archive, "").find(({ kind }) => kind === "officeDocument")?.path ?? "";
  const xml = main.endsWith("workbook.xml") && readPart(archive, main);
  if (!xml) throw new Error("it is a zip archive but no .xlsx workbook; save it as .xlsx or text");
  const links = linksOf(archive, main);
  const partOf = (kind: string) => {
    const link = links.find((other) => other.kind === kind);
    return (link && readPart(archive, link.path)) ?? "";
  };
  const paths = new Map(links.map(({ id, kind, path }) => [id, kind === "worksheet" && path]));
  const sheets = [...elementsIn(xml, "sheet")].flatMap((sheet) => {
    const id = [...sheet.attributes].find(({ localName }) => localName === "id");
    const path = paths.get(id?.value ?? "");
    const hidden = /hidden/i.test(sheet.getAttribute("state") ?? "");
    return path ? [{ name: sheet.getAttribute("name") ?? "", hidden, path }] : [];
  });
  const [[properties], [calculation]] = [elementsIn(xml, "workbookPr"), elementsIn(xml, "calcPr")];
  const system = isOn(properties, "date1904") ? 1904 : 1900;
  return { sheets, partOf, system, stale: isOn(calculation, "fullCalcOnLoad") } as const;
}

type Workbook = ReturnType<typeof open>;

function chosenSheet(archive: Buffer, { sheets }: Workbook, wanted?: string): string {
  const xmlOf = ({ path }: { path: string }) => readPart(archive, path) ?? "";
  const found: typeof sheets = [];
  for (const sheet of sheets.slice(0, LIMITS.sheets)) {
    const fits =
      wanted === undefined
        ? !sheet.hidden && (sheets.length === 1 || /<(\w+:)?(v|is)>/.test(xmlOf(sheet)))
        : sheet.name.toLowerCase() === wanted.toLowerCase();
    if (fits && found.push(sheet) > 1) break;
  }
  if (found.length === 1) return xmlOf(found[0]);
  const names = listOf(sheets.map(({ name }) => name).slice(0, 12));
  if (wanted !== undefined) throw new Error(`it has no sheet ${wanted}, only ${names}`);
  if (found.length === 0) throw new Error("this workbook is empty");
  throw new Error(`it has the sheets ${names}; choose one, as in FILE.xlsx#${found[0].name}`);
}

/** Without phonetic guides. A raised run stays raised, or 10³ would read as 103. */
function textOf(item: Element | undefined): string {
  const runs = [item, ...childrenOf(item, "r")].map((run) => {
    const text = childrenOf(run, "t").at(0)?.textContent ?? "";
    const shift = childrenOf(childrenOf(run, "rPr").at(0), "vertAlign").at(0);
    if (shift?.getAttribute("val") !== "superscript") return text;
    return text.replace(/[\d+−-]/g, (plain) => "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻"["0123456789+-−".indexOf(plain)]);
  });
  return runs.join("").replace(/_x000[9AD]_|[\t\r\n]/g, " ");
}

function cellReader({ partOf, system, stale }: Workbook): (cell: Element) => string {
  const texts = Array.from(elementsIn(partOf("sharedStrings"), "si"), textOf);
  const formats = formatsIn(partOf("styles"));
  return (cell) => {
    const stored = childrenOf(cell, "v").at(0)?.textContent ?? "";
    const [type, [formula]] = [cell.getAttribute("t") ?? "n", childrenOf(cell, "f")];
    // Programs that write formulas leave their values out, or put 0, for a spreadsheet to compute.
    if (formula && ((stored === "" && type !== "str") || (stale && stored === "0")))
      return `=${formula.textContent?.replace(/\s/g, " ")}`;
    if (type === "inlineStr") return textOf(childrenOf(cell, "is").at(0));
    if (stored === "") return "";
    if (type === "s") return texts[Number(stored)] ?? "#REF!";
    if (type === "b") return stored === "0" ? "FALSE" : "TRUE";
    if (type !== "n") return stored.replace(/\s/g, " ");
    return shown(stored, formats[Number(cell.getAttribute("s"))] ?? "number", system);
  };
}

/** `C7` is in column 2. */
function columnOf(cell: Element): number | undefined {
  const letters = /^[A-Z]+/.exec(cell.getAttribute("r") ?? "")?.[0];
  if (letters === undefined) return undefined;
  return [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1;
}

/** Without a `name`, the only sheet that holds anything. Throws an `Error` that says why not. */
export function sheetText(archive: Buffer, name?: string): string {
  const workbook = open(archive);
  const xml = chosenSheet(archive, workbook, name);
  const read = cellReader(workbook);
  let [text, last] = ["", 0];
  for (const row of elementsIn(xml, "row")) {
    const number = Number(row.getAttribute("r") ?? last + 1);
    if (!(Number.isInteger(number) && number > last && number <= MAX.rows)) throw damaged();
    const cells: string[] = [];
    let [column, size] = [-1, text.length];
    for (const cell of childrenOf(row, "c")) {
      column = columnOf(cell) ?? column + 1;
      if (column >= MAX.columns) throw damaged();
      const content = read(cell);
      if (content !== "") cells[column] = content;
      if ((size += content.length) > LIMITS.fileSize) throw tooLarge();
    }
    const quotes = (content: string) => /[;#]/.test(content);
    text += `${"\n".repeat(number - last - 1)}${Papa.unparse([cells], { quotes })}\n`;
    last = number;
  }
  return text;
}
