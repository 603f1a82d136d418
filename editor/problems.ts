import { basename } from "node:path";
import { compileNetwork } from "../compiler/compile.js";
import { readSpeciesName } from "../dsl/chemistry/species-name.js";
import type { Diagnostic } from "../dsl/diagnostics.js";
import type { Source, Span } from "../dsl/source.js";
import { textOf } from "../dsl/syntax/tree.js";
import { parse } from "./parsing.js";
import { shortLocation } from "./references/links.js";
import type { View } from "./view.js";
import type { Workspace } from "./workspace.js";

export interface Fix {
  readonly title: string;
  readonly at: Span;
  readonly text: string;
}

/** A diagnostic that is placed in the file which is being edited. */
export interface Problem extends Diagnostic {
  readonly fixes: readonly Fix[];
}

/** Under the file's last list of species, or else above its first statement. */
function declaration(source: Source, species: string): Fix {
  const { text } = source;
  const { statements } = parse(source);
  const last = statements.findLastIndex(({ head }) => ["species", "fixed"].includes(head.kind));
  const next = statements.at(last + 1)?.at.start ?? text.length;
  const ending = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const line = `${species === "H2O" ? "fixed" : "species"} ${species}`;
  const title = `Declare ${line}`;
  // Blank lines and comments before the next statement belong to that one.
  const lines = text.slice(0, next).split(/(?<=\n|\r(?!\n))/);
  while (lines.length > 0 && /^\s*(?:#[^]*)?$/.test(lines[lines.length - 1])) lines.pop();
  const start = last < 0 ? next : lines.join("").length;
  const isMidLine = start > 0 && !/[\r\n\u200B]/.test(text[start - 1]);
  return {
    title,
    at: { source, start, end: start },
    text: (isMidLine ? ending : "") + line + ending,
  };
}

function fixesOf(
  { code, message, help, fix, at }: Diagnostic,
  declarable: Map<string, Fix>,
): Fix[] {
  const fixes: Fix[] = [];
  if (fix && fix.at.source === at.source) {
    const isBalance = code === "unbalanced" && help;
    const title = isBalance
      ? help.replace(/^adding (.*) balances it$/, "Add $1")
      : `Change to ${fix.text}`;
    fixes.push({ ...fix, title });
  }
  const species = message.startsWith("unknown species ") && textOf(at).trim();
  if (species && readSpeciesName(species) && message.endsWith(` ${species}`)) {
    const declare = declarable.get(species) ?? declaration(at.source, species);
    declarable.set(species, declare);
    fixes.push(declare);
  }
  return fixes;
}

/** A fault in another file is shown where this one leads to it. */
function movedHere(workspace: Workspace, view: View, diagnostic: Diagnostic): Diagnostic {
  const { source } = view;
  const { at, message, related = [] } = diagnostic;
  const isHere = (span: Span) => span.source.file === source.file;
  const paths = view.index.mentions.filter(({ space }) => space === "file");
  const leadingTo = (file: string) =>
    paths.find(({ name, at }) => {
      try {
        return workspace.files.read(name, at.source.file).file === file;
      } catch {
        return false;
      }
    })?.at;
  let path = leadingTo(at.source.file);
  for (let step = 0; path && !isHere(path) && step < paths.length; step++) {
    path = leadingTo(path.source.file);
  }
  const places = [...related.map((one) => one.at), ...(path ? [path] : [])];
  return {
    ...diagnostic,
    at: places.find(isHere) ?? { source, start: 0, end: 0 },
    message: `${shortLocation(at)}: ${message}`,
    related: [{ at, message }, ...related],
    fix: undefined,
  };
}

/**
 * What `stoich check` finds before it solves anything. It yields the problems so far after each
 * step, so that the caller can show them early and give up when the text has changed.
 */
export function* problemsOf(workspace: Workspace, file: string): Generator<readonly Problem[]> {
  const host = workspace.hostOf(file);
  const problems = new Map<string, Problem>();
  const declarable = new Map<string, Fix>();
  function enter(view: View, diagnostics: readonly Diagnostic[]): Problem[] {
    for (const found of diagnostics) {
      const isOwn = workspace.same(found.at.source.file, file);
      const key = `${found.at.source.file}:${found.at.start} ${found.message}`;
      if (problems.has(key) || (!isOwn && host !== file)) continue;
      const diagnostic = isOwn ? found : movedHere(workspace, view, found);
      const notes = [
        ...(view.scenario === undefined ? [] : [`in scenario ${view.scenario}`]),
        ...(host === file ? [] : [`as ${basename(host)} uses this file`]),
      ];
      const message = diagnostic.message + (notes.length > 0 ? ` (${notes.join(", ")})` : "");
      problems.set(key, { ...diagnostic, message, fixes: isOwn ? fixesOf(found, declarable) : [] });
    }
    return [...problems.values()];
  }
  for (const view of workspace.viewsOf(host)) yield enter(view, view.reading.diagnostics);
  for (const view of workspace.viewsOf(host)) {
    const { network } = view.reading;
    if (network) yield enter(view, compileNetwork(network).diagnostics);
  }
}
