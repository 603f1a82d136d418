// Which species an exchanger, a surface or an isotherm holds. They need no declaration of their own.

import { readSpeciesName } from "../chemistry/species-name.js";
import { attempt, Report } from "../report.js";
import type { Name } from "../source.js";
import { fieldsCalled, hasValue, valueField, type ValueField } from "./fields.js";
import { isItem, spelt, type Item, type ItemOf } from "./item.js";

export type SorbentItem = ItemOf<"exchanger" | "surface">;

/** One type of site. */
export interface SiteType {
  readonly sorbent: SorbentItem;
  readonly master: Name;
  /** `capacity` or `sites`. */
  readonly amount?: ValueField;
}

export interface Sorbed {
  /** Absent for an isotherm's. */
  readonly site?: SiteType;
  /** The first equilibrium that forms it. A master has none. */
  readonly formedBy?: ItemOf<"equilibrium">;
}

interface Declared {
  readonly species: ReadonlyMap<string, { readonly item: Item }>;
  readonly processes: ReadonlyMap<string, Item>;
  readonly sorbents: ReadonlyMap<string, SorbentItem>;
}

const canonical = ({ text, at }: Name): Name => ({ text: readSpeciesName(text)?.name ?? text, at });

export function sitesOf(sorbent: SorbentItem): SiteType[] {
  const { kind, name } = sorbent.head;
  if (kind === "exchanger")
    return [
      {
        sorbent,
        master: { ...name, text: `${name.text}-` },
        amount: valueField(sorbent, "capacity"),
      },
    ];
  return fieldsCalled(sorbent, "sites")
    .filter(hasValue)
    .flatMap((amount) =>
      amount.subject ? { sorbent, master: canonical(amount.subject), amount } : [],
    );
}

/** A name that cannot be spelt is reported when the equation is checked. */
function speciesIn({ head: { equation }, bindings }: ItemOf<"equilibrium">): Name[] {
  const spell = () =>
    [...equation.left, ...equation.right].map(({ species }) => canonical(spelt(species, bindings)));
  return attempt(new Report(), spell) ?? [];
}

export function findSorbed(
  { species, processes, sorbents }: Declared,
  declareSolid: (name: Name, owner: Item) => void,
  report: Report,
): Map<string, Sorbed> {
  const sorbed = new Map<string, Sorbed>();
  const isSolid = ({ text }: Name) => species.get(text)?.item.head.kind === "solid";
  function hold(name: Name, owner: Item, how: Sorbed): void {
    if (!species.has(name.text)) declareSolid(name, owner);
    if (!species.has(name.text)) return;
    if (sorbed.has(name.text))
      report.error("duplicate", `${name.text} is sorbed in two ways`, name.at);
    else if (isSolid(name)) sorbed.set(name.text, how);
    else
      report.error("sorbed", `${name.text} is sorbed, so it must be a solid`, name.at, {
        help: "leave out its declaration, or declare it with solid",
      });
  }

  for (const sorbent of sorbents.values()) {
    for (const site of sitesOf(sorbent)) hold(site.master, sorbent, { site });
    for (const name of sorbent.head.names)
      if (!species.has(canonical(name).text)) declareSolid(name, sorbent);
  }
  const equilibria = [...processes.values()].filter((item) => isItem(item, "equilibrium"));
  for (const item of equilibria.filter(({ isIsotherm }) => isIsotherm)) {
    const names = speciesIn(item);
    const solid = names.find(isSolid) ?? names.at(-1);
    if (solid && names.length === 2) hold(solid, item, { formedBy: item });
  }
  const open = new Map(sorbents.size > 0 ? equilibria.map((item) => [item, speciesIn(item)]) : []);
  for (let before = -1; before < sorbed.size;) {
    before = sorbed.size;
    for (const [item, names] of open) {
      const site = names.map(({ text }) => sorbed.get(text)?.site).find(Boolean);
      const others = names.filter(({ text }) => !sorbed.has(text));
      const solids = others.filter(isSolid);
      const [formed, rival] =
        solids.length > 0 ? solids : others.filter(({ text }) => !species.has(text));
      if (!site || rival) continue;
      if (formed) hold(formed, site.sorbent, { site, formedBy: item });
      open.delete(item);
    }
  }
  return sorbed;
}
