import { formatDiagnostic } from "../../dsl/index.js";
import type { Block, Document, Equation } from "../../explain/document.js";
import { explain, type ExplainOptions } from "../../explain/index.js";
import { plainText } from "../../explain/print/text.js";
import { readNetwork } from "../../formats/index.js";
import { textOf } from "../dsl/examples.js";

export const SCHELDE = textOf("networks/schelde.rnet");
export const fixture = (name: string) => textOf(`test/explain/networks/${name}.rnet`);

export function networkOf(text: string) {
  const { network, diagnostics } = readNetwork(text);
  if (!network) throw new Error(diagnostics.map(formatDiagnostic).join("\n"));
  return network;
}

export const explained = (text: string, options?: ExplainOptions) =>
  explain(networkOf(text), options);

/** Of the sections whose titles hold `title`. */
function blocksIn({ sections }: Document, title: string): Block[] {
  return sections.filter((one) => one.title.includes(title)).flatMap(({ blocks }) => blocks);
}

const lineOf = ({ left, right }: Equation) =>
  [left, right].map((side) => side.map(({ text }) => text).join(" ")).join(" = ");

export function equationsIn(document: Document, title = ""): string[] {
  return blocksIn(document, title).flatMap((block) =>
    block.kind === "equations" ? block.equations.map(lineOf) : [],
  );
}

/** Each table as rows of text, its heading first. */
export function tablesIn(document: Document, title = ""): string[][][] {
  return blocksIn(document, title).flatMap((block) =>
    block.kind === "table"
      ? [[block.columns.map(({ head }) => head), ...block.rows].map((row) => row.map(plainText))]
      : [],
  );
}

/** One column of the table that has it, by the first cell of each row. */
export function columnOf(document: Document, head: string, title = ""): Record<string, string> {
  const tables = tablesIn(document, title).flatMap(([heads, ...rows]) => {
    const k = heads.findIndex((one) => one === head || one.startsWith(`${head} (`));
    return k < 0 ? [] : rows.map((row) => [row[0], row[k]]);
  });
  return Object.fromEntries(tables);
}

export function numbersOf(document: Document, head: string, title = ""): Record<string, number> {
  const cells = Object.entries(columnOf(document, head, title));
  return Object.fromEntries(cells.map(([key, text]) => [key, parseFloat(text)]));
}

export function proseOf(document: Document): string {
  return [...document.opening, ...blocksIn(document, "")]
    .flatMap((block) => ("content" in block ? [plainText(block.content)] : []))
    .join("\n");
}
