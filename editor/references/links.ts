import { basename } from "node:path";
import { locationOf, type Span } from "../../dsl/source.js";
import type { Mention } from "../names/mention.js";
import type { View } from "../view.js";
import type { Workspace } from "../workspace.js";

/**
 * Loops and tables spell names from parts, so that `diatom` in a list is also in `[diatom]` and in
 * `k_diatom`. Each name is linked to its parts, and whatever a stretch of text can reach through the
 * links must change with it.
 */

/** Its message says why a rename cannot be done. */
export class CannotRename extends Error {}

/** A symbol of one network, or a piece of written text. */
interface Node {
  readonly length: number;
  readonly links: Link[];
  readonly at?: Span;
  isDeclared?: boolean;
}

/** `length` characters from `start` in the name are the whole `part`, or a loop's number. */
interface Link {
  readonly name: Node;
  readonly start: number;
  readonly length: number;
  readonly part?: Node;
}

export type Reach =
  | { readonly spans: readonly Span[]; readonly isDeclared: boolean }
  /** Somewhere the text is spelt from two parts, which meet after this many characters. */
  | { readonly seam: number }
  | { readonly isNumber: true };

export function shortLocation(at: Span): string {
  return basename(locationOf(at));
}

export class Links {
  /** Every view of every network that holds a file which has been reached. */
  readonly views: View[] = [];
  private readonly nodes = new Map<string, Node>();
  private readonly files = new Set<string>();
  private readonly networks = new Set<string>();

  constructor(private readonly workspace: Workspace) {}

  /** All the text that must change with the characters `from` to `to` of a written part. */
  reach(written: Span, from: number, to: number): Reach {
    this.include(written.source.file);
    const spans: Span[] = [];
    const seen = new Map<Node, Set<number>>();
    const pending: [Node, number, number][] = [[this.text(written), from, to]];
    let [isDeclared, isNumber] = [false, false];
    for (const [node, from, to] of pending) {
      const starts = seen.get(node) ?? new Set();
      if (starts.has(from)) continue;
      seen.set(node, starts.add(from));
      isDeclared ||= node.isDeclared ?? false;
      if (node.at) {
        this.include(node.at.source.file);
        spans.push({ ...node.at, start: node.at.start + from, end: node.at.start + to });
      }
      for (const { name, start, length, part } of node.links) {
        const end = start + length;
        // The two ends are matched rather than counted to, as a charge has several spellings.
        if (part === node)
          pending.push([name, start + from, to === part.length ? end : start + to]);
        if (name !== node || end <= from || to <= start) continue;
        if (from < start || end < to) return { seam: (from < start ? start : end) - from };
        if (part) pending.push([part, from - start, to === end ? part.length : to - start]);
        else isNumber = true;
      }
    }
    return isNumber ? { isNumber } : { spans, isDeclared };
  }

  private include(file: string): void {
    const { workspace } = this;
    if (this.files.has(file)) return;
    this.files.add(file);
    // No such file will be changed, so its other users do not matter.
    if (this.views.length > 0 && workspace.isInstalled(file)) return;
    for (const network of workspace.networksOf(file)) {
      if (this.networks.has(network)) continue;
      this.networks.add(network);
      for (const view of workspace.viewsOf(network)) this.enter(view);
    }
  }

  private enter(view: View): void {
    const error = view.reading.diagnostics.find(({ severity }) => severity === "error");
    const { file } = view.source;
    if (error) {
      const within = error.at.source.file === file ? "" : `, as ${basename(file)} reads it`;
      throw new CannotRename(
        `Not every use of a name can be found while there is an error (${shortLocation(error.at)}${within}: ${error.message}).`,
      );
    }
    if (view.index.isCutShort) {
      throw new CannotRename(`The loops of ${basename(file)} have too many passes to follow.`);
    }
    this.views.push(view);
    for (const mention of view.index.mentions) this.link(file, mention);
  }

  private link(network: string, { space, name, symbol, parts, declaredBy }: Mention): void {
    if (space === "file") return;
    const whole = this.node(`${network} ${symbol}`, name.length);
    whole.isDeclared ||= declaredBy !== undefined;
    for (const { start, length, at, word } of parts) {
      const filled =
        word === undefined ? undefined : this.node(`${network} word ${word}`, word.length);
      const link = { name: whole, start, length, part: at ? this.text(at) : filled };
      whole.links.push(link);
      if (link.part !== whole) link.part?.links.push(link);
    }
  }

  private text(at: Span): Node {
    const key = `${this.workspace.identity(at.source.file)}:${at.start}`;
    return this.node(key, at.end - at.start, at);
  }

  private node(key: string, length: number, at?: Span): Node {
    const node = this.nodes.get(key) ?? { length, links: [], at };
    this.nodes.set(key, node);
    return node;
  }
}
