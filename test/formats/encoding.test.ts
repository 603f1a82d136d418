import { expect, test } from "vitest";
import { decode } from "../../formats/encoding.js";
import { filesOf, meaningOf, onlyError, read } from "../dsl/reading.js";

const TEXT = "param T = –2 °C “cold”\nparam c = 2×10^3 µg/m³\n";
const LEGACY = "param T = \x962 \xB0C \x93cold\x94\nparam c = 2\xD710^3 \xB5g/m\xB3\n";
const wide = (text) => Buffer.from(text, "utf16le");
const bytes = (text) => Buffer.from(text, "latin1");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
  ["UTF-16LE", wide(TEXT)],
  ["UTF-16LE with a mark", wide(`\uFEFF${TEXT}`)],
  ["UTF-16BE", wide(TEXT).swap16()],
  ["UTF-16BE with a mark", wide(`\uFEFF${TEXT}`).swap16()],
  ["Windows-1252", bytes(LEGACY)],
  [
    "a line of each",
    Buffer.concat([Buffer.from(TEXT.split("\n")[0]), bytes(LEGACY.slice(LEGACY.indexOf("\n")))]),
  ],
])("%s gives the same text", (_, saved) => expect(decode(saved)).toBe(TEXT));

test.each([
  ["a\n# \xE2\xEE\xE4\xE0", /line 2 is in neither UTF-8 nor Windows-1252/],
  ["\xD0\xCF\x11\xE0\xA1\xB1", /save it as .xlsx/],
  ["\xFF\xFE\0\0a\0\0\0", /UTF-32/],
  ["\xFF\xFEa\0b", /damaged/],
  ["time,T\n0,1\0\0\0", /not plain text/],
  ["\xB5\xC3\xB6\xD6", /neither UTF-8 nor/],
  ["Rh\xF4ne, Sa\xC3\xB4ne", /neither UTF-8 nor/],
  ["%PDF-1.7", /a PDF/],
])("%j is refused", (saved, message) => expect(() => decode(bytes(saved))).toThrow(message));

test("an XML file is read in the encoding that it declares", () => {
  const head = '<?xml version="1.0" encoding="windows-1251"?>';
  expect(decode(bytes(`${head}\xE2\xEE\xE4\xE0`))).toBe(`${head}вода`);
});

const PLAIN = `units; time = d; concentration = umol/L
species NH4+, NH3, H+, CO3-2
param k = 0.5 d-1
param T = -2 degC
forcing wind = table("wind.csv")
equilibrium acid: NH4+ <=> NH3 + H+
  pK = 9.25
reaction loss: NH4+ + CO3-2 ->
  rate = k * 2 umol/L * wind
`;
const meaning = (text, csv = "time,wind\n0,1\n1,2\n") =>
  meaningOf(read(text, { files: filesOf({ "wind.csv": csv }) }));

test.each(["\r\n", "\r"])("lines may end with %j", (end) => {
  const csv = `time\twind\r0\t1\r\n1\t2`;
  expect(meaning(PLAIN.replaceAll("\n", end).replaceAll("  ", "\t"), csv)).toEqual(meaning(PLAIN));
});

test.each([
  ["->", "→"],
  ["<=>", "⇌"],
  ["-2 degC", "−2 °C"],
  ["-2 degC", "–2 ˚C"],
  ["k *", "k ×"],
  ["k *", "k ·"],
  ["k *", "k ∗"],
  ["umol", "µmol"],
  ["umol", "μmol"],
  ["NH4+", "NH₄⁺"],
  ["CO3-2", "CO₃²⁻"],
  ["0.5 d-1", "5×10⁻¹ d⁻¹"],
  ["0.5 d-1", "5 × 10^−1 d−1"],
  ["0.5 d-1", "5 x 10⁻¹ d⁻¹"],
  ['"wind.csv"', "„wind.csv“"],
  [" ", "\u00A0"],
  [" ", "\u2005"],
  ["(", "（"],
])("%j may be pasted as %j", (plain, pasted) => {
  expect(meaning(PLAIN.replaceAll(plain, pasted))).toEqual(meaning(PLAIN));
});

test.each([
  ["let a = 5×10⁻¹\u00A0·\u00A0b", /:1:18: [^]*\n {4}\| {18}\^/],
  ["let a = 5*10−3", /exponent[^]*5e-3/],
  ["let a = 2.5 × 103", /exponent[^]*2.5e3/],
  ["let a = 10−4.5", /write 10\^-4.5/],
  ["let a = t^2 × 10^3", /a factor or part of the exponent/],
  ["let a = 1 # one\u2028let b = 2", /:1:16: [^]*line break/],
  ["let ﬂux = 1", /:1:5: [^]*write fl/],
  ["let a = 2 ℃", /write °C/],
])("%s is refused at its column", (text, message) => expect(onlyError(text)).toMatch(message));
