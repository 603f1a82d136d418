import { Refusal } from "../report.js";
import type { Name, Span } from "../source.js";
import type { Field, Head } from "../syntax/tree.js";

/** The values of the loop variables around a piece of text. */
export type Bindings = ReadonlyMap<string, string | number>;

export const NO_BINDINGS: Bindings = new Map();

export interface BoundField extends Field {
  readonly bindings: Bindings;
}

/** A statement once files, the scenario and loops are laid out flat and its own names are spelt. */
export interface Item<H extends Head = Head> {
  readonly head: H;
  readonly description?: string;
  readonly fields: readonly BoundField[];
  readonly bindings: Bindings;
  /** The number of `use` statements between the main file and this one. */
  readonly depth: number;
  readonly inScenario: boolean;
  /** For a parameter given as a field of `use`: that file's name. */
  readonly overrides?: string;
  /** For a parameter that is an entry of a table: where that starts. */
  readonly table?: Span;
  /** It stands for part of a database, and no file spells it out. */
  readonly generated?: boolean;
  /** For an `equilibrium` that was written as an `isotherm`. */
  readonly isIsotherm?: boolean;
  readonly damaged: boolean;
  readonly at: Span;
}

type HeadOf<Kind, H = Head> = H extends { readonly kind: infer Own }
  ? [Extract<Own, Kind>] extends [never]
    ? never
    : H & { readonly kind: Kind }
  : never;

export type ItemOf<Kind extends Head["kind"]> = Item<Extract<HeadOf<Kind>, Head>>;

export function isItem<Kind extends Head["kind"]>(
  item: Item,
  ...kinds: Kind[]
): item is ItemOf<Kind> {
  return kinds.some((kind) => kind === item.head.kind);
}

/** Fills in each `{i}`, `{i+1}` or `{i-1}`. */
export function spell({ text, at }: Name, bindings: Bindings): string {
  if (!text.includes("{")) return text;
  return text.replace(/\{([^{}]*)\}/g, (slot, inside: string) => {
    const [, variable = "", shift] = /^\s*([^\s+-]+)\s*([+-]\s*\d+)?\s*$/.exec(inside) ?? [];
    const value = bindings.get(variable);
    if (value === undefined) {
      throw new Refusal("loop", `${slot} does not name the variable of a loop around it`, at, {
        help: "inside for i in 1..12, a name may hold {i}, {i+1} or {i-1}",
      });
    }
    if (shift === undefined && !(Number(value) < 0)) return String(value);
    const shifted = Number(value) + Number(shift?.replace(/\s/g, "") ?? 0);
    if (shifted >= 0) return String(shifted);
    throw new Refusal("loop", `${slot} makes no name where ${variable} is ${value}`, at);
  });
}

export function spelt(name: Name, bindings: Bindings): Name {
  return name.text.includes("{") ? { text: spell(name, bindings), at: name.at } : name;
}

/** Of the statements of one kind, the one that the fewest `use`s lead to. */
export function nearest<Kind extends "database" | "activity">(items: readonly Item[], kind: Kind) {
  return items.filter((item) => isItem(item, kind)).sort((a, b) => a.depth - b.depth)[0] as
    ItemOf<Kind> | undefined;
}
