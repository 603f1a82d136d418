/** Words of JavaScript and TypeScript, and the names that generated code uses itself. */
const TAKEN = (
  "abstract any arguments as async await boolean break case catch class const continue debugger " +
  "declare default delete do else enum eval export extends false finally for function if " +
  "implements import in infer instanceof interface keyof let namespace new null number of package " +
  "private protected public readonly return satisfies static string super switch this throw true " +
  "try type typeof undefined var void while with yield Infinity NaN Math Number " +
  "workspace parameters clock state change jacobian species values place guesses scratch shared " +
  "bands links special cell CELLS"
).split(" ");

/** Gives out identifiers that are valid and distinct, and as near to the users' names as can be. */
export class Names {
  private readonly uses = new Map(TAKEN.map((word) => [word, 1]));

  take(wanted: string): string {
    const charged = wanted.replace(/\+(\d*)(?=\)?$)/, "_p$1").replace(/-(\d*)(?=\)?$)/, "_m$1");
    const base = charged
      .replace(/\W+/g, "_")
      .replace(/^(?=\d)|^$/, "_")
      .replace(/(.)_+$/, "$1");
    let count = this.uses.get(base) ?? 0;
    let name = base;
    while (this.uses.has(name)) name = `${base}${base === "v" ? "" : "_"}${++count}`;
    this.uses.set(base, Math.max(count, 1)).set(name, 1);
    return name;
  }
}

/** A line comment. Nothing in the text can end it early. */
export function comment(text: string): string {
  return `// ${text.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, " ")}`;
}
