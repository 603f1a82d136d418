import { CALLED } from "./functions.js";
import type { Named, SbmlModel } from "./model.js";

const RESERVED = new Set(["if", "then", "else", "and", "or", "not", "in", "t", "for"]);
/** No output may have these names. */
const AXES = new Set(["time", "x"]);
/** The most characters of a `name` attribute that are kept. */
const LONGEST_TITLE = 200;

/** Keeps each id as a name where the language allows it, and makes up names that clash with none. */
export class Names {
  /** Each id that could not be kept, with its name. */
  readonly changed: [id: string, name: string][] = [];
  private readonly names = new Map<string, string>();
  private readonly taken: Set<string>;

  constructor({ functions, quantities, reactions, events }: SbmlModel) {
    const ids = [...functions.keys(), ...quantities.keys(), ...reactions.keys()];
    this.taken = new Set([...RESERVED, ...AXES, ...CALLED, ...ids, ...events.map(({ id }) => id)]);
    const uses = new Map<string, number>();
    const bare = (id: string) => id.slice(id.indexOf(".") + 1);
    for (const id of ids) uses.set(bare(id), (uses.get(bare(id)) ?? 0) + 1);
    for (const id of ids.filter((one) => one.includes("."))) {
      const isFree = uses.get(bare(id)) === 1 && !this.taken.has(bare(id));
      this.names.set(id, this.fresh(isFree ? bare(id) : id.replace(".", "_")));
    }
    for (const id of ids.filter((one) => !one.includes("."))) {
      const needsLetter = quantities.get(id)?.kind === "species" && id.startsWith("_");
      const clashes =
        RESERVED.has(id) ||
        (functions.has(id) && CALLED.has(id)) ||
        (reactions.has(id) && id === "transport");
      const name = needsLetter ? this.fresh(`s${id}`) : clashes ? this.fresh(id) : id;
      this.names.set(id, name);
      if (name !== id) this.changed.push([id, name]);
    }
  }

  of(id: string): string {
    return this.names.get(id) ?? id;
  }

  /** The name of the output that reports an id. */
  column(id: string): string {
    return AXES.has(this.of(id)) ? this.fresh(id) : this.of(id);
  }

  fresh(wanted: string): string {
    let name = wanted;
    while (this.taken.has(name)) name += "_";
    this.taken.add(name);
    return name;
  }
}

/** The names of a function's arguments. */
export function formalNames(formals: readonly string[]): string[] {
  const taken = new Set([...RESERVED, ...formals]);
  return formals.map((formal) => {
    let name = formal;
    while (RESERVED.has(formal) && taken.has(name)) name += "_";
    return name;
  });
}

/** Text from the file, made safe for one line of a comment or a description. */
export function oneLine(title: string): string {
  const plain = title.replace(/["“”]/g, "'").replace(/[\p{C}\s]+/gu, " ");
  return plain.trim().slice(0, LONGEST_TITLE);
}

/** What follows a statement's first line: the element's name, where it says more than the id. */
export function description({ id, title = id }: Omit<Named, "at">): string {
  return title === id.slice(id.indexOf(".") + 1) || oneLine(title) === ""
    ? ""
    : ` "${oneLine(title)}"`;
}
