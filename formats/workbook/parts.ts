// The XML parts in the zip archive of a workbook. The libraries load only when one is met.

import { createRequire } from "node:module";
import { crc32 } from "node:zlib";
import type * as Xml from "@xmldom/xmldom";
import type * as Zip from "fflate";
import { LIMITS } from "../../dsl/limits.js";
import { decode } from "../encoding.js";

/** The characters of one row, text or list of styles. A parsed tree takes some 100 times as much. */
const LARGEST_ELEMENT = 2 ** 21;

const load = (name: string): unknown => createRequire(import.meta.filename)(name);

export function damaged(): Error {
  return new Error("it is a damaged workbook; open it in a spreadsheet and save it again");
}

export function tooLarge(): Error {
  return new Error("this workbook is too large; save the columns that are needed as CSV");
}

/** The text of the part with this path, if there is one. */
export function readPart(archive: Buffer, path: string): string | undefined {
  const { unzipSync } = load("fflate") as typeof Zip;
  let size: number | undefined;
  const filter = ({ name, originalSize }: Zip.UnzipFileInfo) =>
    size === undefined &&
    name.replaceAll("\\", "/").toLowerCase() === path.toLowerCase() &&
    (size = originalSize) <= LIMITS.sheetMegabytes * 2 ** 20;
  let bytes: Uint8Array | undefined;
  try {
    bytes = Object.values(unzipSync(archive, { filter })).at(0);
  } catch {
    throw damaged();
  }
  if (size === undefined) return undefined;
  if (!bytes) throw new Error(`it unpacks to more than ${LIMITS.sheetMegabytes} MB`);
  // fflate neither checks nor tells a part's checksum, but the archive must hold it somewhere.
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(crc32(bytes));
  if (!archive.includes(checksum)) throw damaged();
  return decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
}

/** Parses each element of this name alone, so that a large sheet is never a tree as a whole. */
export function* elementsIn(xml: string, name: string): Generator<Xml.Element> {
  const { DOMParser, onErrorStopParsing } = load("@xmldom/xmldom") as typeof Xml;
  const prefixes = xml.slice(0, 10_000).matchAll(/xmlns:([\w.-]+)\s*=\s*["']([^"'<]*)/g);
  const xmlns = Object.fromEntries([...prefixes].map(([, prefix, address]) => [prefix, address]));
  const parser = new DOMParser({ xmlns, locator: false, onError: onErrorStopParsing });
  const opening = new RegExp(
    `<((?:\\w+:)?${name})(?:\\s[^<>"]*(?:"[^<"]*"[^<>"]*){0,99}|/)?>`,
    "g",
  );
  for (let found = opening.exec(xml); found; found = opening.exec(xml)) {
    if (!found[0].endsWith("/>")) {
      const closing = xml.indexOf(`</${found[1]}>`, opening.lastIndex);
      if (closing < 0) throw damaged();
      opening.lastIndex = closing + found[1].length + 3;
    }
    if (opening.lastIndex - found.index > LARGEST_ELEMENT) throw tooLarge();
    let element: Xml.Element | null;
    try {
      const text = xml.slice(found.index, opening.lastIndex);
      element = parser.parseFromString(text, "text/xml").documentElement;
    } catch {
      throw damaged();
    }
    if (element) yield element;
  }
}

export function childrenOf(element: Xml.Element | undefined, name: string): Xml.Element[] {
  const children: Xml.Element[] = [];
  for (let node = element?.firstChild; node; node = node.nextSibling)
    if (node.localName === name) children.push(node as Xml.Element);
  return children;
}
