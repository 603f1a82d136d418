/** A text and the name that messages call it by. */
export interface Source {
  readonly file: string;
  readonly text: string;
}

/** A stretch of a source, as offsets into its text. `end` is exclusive. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A name as written. It may hold `{i}`, which a loop fills in. */
export interface Name {
  readonly text: string;
  readonly at: Span;
}

/** Counted from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const lineStartsOf = new WeakMap<Source, number[]>();

function lineStarts(source: Source): number[] {
  let starts = lineStartsOf.get(source);
  if (!starts) {
    starts = [0];
    for (const end of source.text.matchAll(/\r\n?|\n/g)) starts.push(end.index + end[0].length);
    lineStartsOf.set(source, starts);
  }
  return starts;
}

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - starts[low] + 1 };
}

export function lineText(source: Source, line: number): string {
  const starts = lineStarts(source);
  return source.text.slice(starts[line - 1], starts[line]).replace(/[\r\n]+$/, "");
}

/** `file:line:column` */
export function locationOf(span: Span): string {
  const { line, column } = positionAt(span.source, span.start);
  return `${span.source.file}:${line}:${column}`;
}

/** `schelde.rnet:32`, without the file's folder. */
export function lineOf(at: Span): string {
  return locationOf(at).replace(/^.*[\\/]|:\d+$/g, "");
}
