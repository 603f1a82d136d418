import { decode } from "../../formats/encoding.js";

type Encoder = (text: string) => Buffer;

/** Its table is the reader's own, turned round. */
function windows1252(text: string): Buffer {
  const bytes = new Map<string, number>();
  for (let byte = 0x80; byte <= 0xff; byte++) {
    try {
      bytes.set(decode(Buffer.of(byte)), byte);
    } catch {
      // The code page has no character for this byte.
    }
  }
  return Buffer.from(Array.from(text, (one) => bytes.get(one) ?? one.charCodeAt(0)));
}

const UNICODE: readonly Encoder[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
];

const ENCODERS: readonly Encoder[] = [
  ...UNICODE,
  ...UNICODE.map((encode) => (text: string) => encode(`\uFEFF${text}`)),
  windows1252,
];

/** The way of saving that turns `text` back into exactly the `bytes` that it was read from. */
export function encoderOf(bytes: Buffer, text: string): Encoder | undefined {
  return ENCODERS.find((encode) => encode(text).equals(bytes));
}
