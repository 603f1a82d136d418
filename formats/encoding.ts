// From the bytes of a file to its text.

/** Windows-1252 from 0x80 to 0x9F, with a space where it has nothing. Node 20 decodes these as Latin-1. */
const WINDOWS_1252 = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";
/** Bytes that it lacks, a whole word outside ASCII as Cyrillic or Chinese gives, or damaged UTF-8. */
const OTHER_CODE_PAGE =
  /[\x81\x8D\x8F\x90\x9D]|[\x80-\x94\x98-\x9F\xA1-\xB6\xB8-\xFF]{4}|(?:\xC3|\xE2[\x80-\x88])[\x80-\xBF]/;

/** By their first bytes, files that are often taken for text. */
const NOT_TEXT = [
  ["\xD0\xCF\x11\xE0", "an old or password-protected Office file; save it as .xlsx or as CSV"],
  ["\x1F\x8B", "compressed; unpack it first"],
  ["%PDF-", "a PDF; copy its text into a plain file"],
  ["{\\rtf", "rich text; save it as plain text"],
  ["\xFF\xFE\0\0", "in UTF-32; save it as UTF-8"],
  ["\0\0\xFE\xFF", "in UTF-32; save it as UTF-8"],
];

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Line by line, since a file that was pieced together may be UTF-8 in part. */
function legacy(bytes: Buffer): string {
  const all = bytes.toString("latin1").replace(/^\xEF\xBB\xBF/, "");
  return all.replace(/[\x80-\xFF][^\r\n]*/g, (rest, offset: number) => {
    const modern = /^[\xC2-\xF4][\x80-\xBF]/.test(rest);
    const text = modern ? strictly("utf-8", Buffer.from(rest, "latin1")) : undefined;
    if (text !== undefined) return text;
    if (!OTHER_CODE_PAGE.test(rest))
      return rest.replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
    const line = all.slice(0, offset).split(/\r\n?|\n/).length;
    throw new Error(`line ${line} is in neither UTF-8 nor Windows-1252; save the file as UTF-8`);
  });
}

function utf16Order([first, second]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0)
    ? "utf-16be"
    : undefined;
}

/** In the encoding that an XML file names. The Latin ones are left to `legacy`. */
function asDeclared(bytes: Buffer): string | undefined {
  const name = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString("latin1", 0, 200))?.[1];
  return name && !/1252|8859-1$|latin-?1|ascii|utf/i.test(name) ? strictly(name, bytes) : undefined;
}

/**
 * UTF-16 by its byte-order mark or its zero bytes, else UTF-8, else what the file declares, else
 * Windows-1252. That last guess cannot change a number, as digits are the same in all code pages.
 * Throws an `Error` that says why not.
 */
export function decode(bytes: Buffer): string {
  const head = bytes.toString("latin1", 0, 8);
  const known = NOT_TEXT.find(([start]) => head.startsWith(start));
  if (known) throw new Error(`it is ${known[1]}`);
  const order = utf16Order(bytes);
  const wide = order && strictly(order, bytes);
  if (wide !== undefined && !wide.includes("\0")) return wide;
  if (order || bytes.includes(0)) throw new Error("it is not plain text, or it is damaged");
  return strictly("utf-8", bytes) ?? asDeclared(bytes) ?? legacy(bytes);
}
