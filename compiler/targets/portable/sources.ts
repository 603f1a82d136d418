// The source text of the functions that generated code shares with Stoich itself.

import { parse } from "@babel/parser";
import type { Declaration } from "@babel/types";
import { SOURCES } from "./texts.js";

/** A function, a constant or a type. */
export interface Portable {
  readonly name: string;
  readonly node: Declaration;
  /** Its own comment, on one line. */
  readonly summary?: string;
  /** As it is written, but not exported. */
  readonly text: string;
  /** The others that it names. */
  readonly uses: readonly Portable[];
}

const parsed = new Map<string, ReadonlyMap<string, Portable>>();

export function summaryOf(comments: Declaration["leadingComments"]): string | undefined {
  const comment = comments?.at(-1);
  if (comment?.type !== "CommentBlock") return undefined;
  return comment.value
    .replace(/\s*\n\s*\*?\s*/g, " ")
    .replace(/^\*/, "")
    .trim();
}

function nameOf(node: Declaration): string | undefined {
  const id =
    node.type === "VariableDeclaration" ? node.declarations[0].id : "id" in node && node.id;
  return id && id.type === "Identifier" ? id.name : undefined;
}

function declarationsIn(source: string): ReadonlyMap<string, Portable> {
  const known = parsed.get(source);
  if (known) return known;
  const found = new Map<string, Portable>();
  parsed.set(source, found);
  const imported = new Set(
    source
      .match(/^import [^;]*;/gm)
      ?.join()
      .match(/\w+/g),
  );
  for (const statement of parse(source, { sourceType: "module", plugins: ["typescript"] }).program
    .body) {
    const node = (
      statement.type === "ExportNamedDeclaration" ? statement.declaration : statement
    ) as Declaration;
    const [name, summary] = [nameOf(node), summaryOf(statement.leadingComments)];
    if (name === undefined) continue;
    const code = source.slice(node.start ?? 0, node.end ?? 0);
    found.set(name, {
      name,
      node,
      summary,
      text: summary ? `/** ${summary} */\n${code}` : code,
      get uses() {
        const names = new Set(code.replace(/\/\*.*\*\/|\/\/.*/g, "").match(/(?<![.\w])\w+/g));
        names.delete(name);
        return [...names].flatMap(
          (other) => found.get(other) ?? (imported.has(other) ? exported(other) : []),
        );
      },
    });
  }
  return found;
}

/** What some file exports under a name, if one does. */
function exported(name: string): Portable[] {
  const declaration = new RegExp(`^export (function|const|type) ${name}\\b`, "m");
  const source = SOURCES.find((text) => declaration.test(text));
  const one = source && declarationsIn(source).get(name);
  return one ? [one] : [];
}

/** The functions with these names and all that they use, each after what it uses. Other names are passed over. */
export function portablesFor(names: Iterable<string>): Portable[] {
  const all = new Set<Portable>();
  const add = (one: Portable) => {
    if (all.has(one)) return;
    one.uses.forEach(add);
    all.add(one);
  };
  [...names].flatMap(exported).forEach(add);
  return [...all];
}
