import { strToU8, zipSync } from "fflate";

const links = (...pairs) =>
  `<Relationships>${pairs
    .map(([kind, target]) => `<Relationship Id="${kind}" Type="x/${kind}" Target="${target}"/>`)
    .join("")}</Relationships>`;

/** The parts of a workbook of one sheet, with the prefixes that .NET's writers use. */
export function partsOf(rows: string): Record<string, string> {
  const space = 'xmlns:x="main" xmlns:r="relationships"';
  return {
    "_rels/.rels": links(["officeDocument", "/xl/workbook.xml"]),
    "xl/_rels/workbook.xml.rels": links(
      ["worksheet", "sheets/1.xml"],
      ["sharedStrings", "texts.xml"],
      ["styles", "styles.xml"],
    ),
    "xl/workbook.xml": `<x:workbook ${space}><x:sheet name="A" r:id="worksheet"/></x:workbook>`,
    "xl/texts.xml": "<sst><si><t>time</t></si><si><t>a &amp; b</t><rPh><t>z</t></rPh></si></sst>",
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[>1][h]:mm"/></numFmts>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
    "xl/sheets/1.xml": `<x:worksheet ${space}><x:sheetData>${rows}</x:sheetData></x:worksheet>`,
  };
}

export function zipped(parts: Record<string, string>, level: 0 | 1 = 1): Buffer {
  const entries = Object.entries(parts).map(([name, text]) => [name, strToU8(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: "2024-01-01" }));
}
