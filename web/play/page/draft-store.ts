// The networks to pick from, and the draft of each, kept in the browser's storage.

import { shippedModels, stemOf, type Model, type Site } from "../model.js";
import { asDraft, asModel, fingerprint, UNTOUCHED, type Draft } from "./draft.js";
import type { Shared } from "./link.js";

export interface Entry {
  readonly id: string;
  readonly group: "Your file" | "Shipped" | "From links";
  readonly model: Model;
}

const KEYS = { draft: "stoich.1.draft.", link: "stoich.1.link.", last: "stoich.1.last" };
/** What a first visit shows: a run in which something happens. */
const WELCOME = { id: "shipped:schelde", scenario: "fertiliser_spill" };

/** A browser may forbid storage, have none left, or hold something else under our key. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export class DraftStore {
  /** What the browser would not store. It lasts until the page is closed. */
  private readonly unsaved = new Map<string, unknown>();

  constructor(private readonly site: Site) {}

  get losesWork(): boolean {
    return this.unsaved.size > 0;
  }

  entries(): Entry[] {
    const { opened, shipped } = this.site;
    const entries: Entry[] = [];
    if (opened) entries.push({ id: `file:${opened.id}`, group: "Your file", model: opened.model });
    for (const model of shippedModels(shipped))
      entries.push({ id: `shipped:${stemOf(model.file)}`, group: "Shipped", model });
    const keys = [...(attempt(() => Object.keys(localStorage)) ?? []), ...this.unsaved.keys()];
    for (const key of new Set(keys.sort())) {
      const model = key.startsWith(KEYS.link) ? asModel(this.read(key)) : undefined;
      if (model) entries.push({ id: key.slice(KEYS.link.length), group: "From links", model });
    }
    return entries;
  }

  /** What this tab showed before a reload, else the file that was given, else the last one shown. */
  first(): Entry {
    const entries = this.entries();
    const given = this.site.opened && entries[0].id;
    const inTab = attempt(() => sessionStorage.getItem(this.tabKey));
    const wanted = [inTab, given, attempt(() => localStorage.getItem(KEYS.last)), WELCOME.id];
    return wanted.flatMap((id) => entries.filter((entry) => entry.id === id))[0] ?? entries[0];
  }

  remember({ id }: Entry): void {
    attempt(() => sessionStorage.setItem(this.tabKey, id));
    attempt(() => localStorage.setItem(KEYS.last, id));
  }

  draftOf({ id }: Entry): Draft {
    const scenario = id === WELCOME.id ? WELCOME.scenario : undefined;
    return asDraft(this.read(KEYS.draft + id)) ?? { ...UNTOUCHED, scenario };
  }

  save({ id }: Entry, draft: Draft): void {
    this.write(KEYS.draft + id, draft);
  }

  /** Whether a change that another tab made under this key is to the entry's draft. */
  concerns(key: string | null, { id }: Entry): boolean {
    return key === KEYS.draft + id;
  }

  /** A link gets an entry of its own. If that has been edited since, the link gets another. */
  receive({ model, choices }: Shared): Entry {
    const id = `link:${fingerprint(JSON.stringify(model))}`;
    let entry: Entry = { id, group: "From links", model };
    while (this.draftOf(entry).edit) entry = { ...entry, id: `${entry.id}+` };
    this.write(KEYS.link + entry.id, model);
    this.save(entry, choices);
    return entry;
  }

  remove({ id }: Entry): void {
    for (const key of [KEYS.link + id, KEYS.draft + id]) {
      this.unsaved.delete(key);
      attempt(() => localStorage.removeItem(key));
    }
  }

  private get tabKey(): string {
    return `${KEYS.last}.${this.site.opened?.id ?? ""}`;
  }

  private read(key: string): unknown {
    return this.unsaved.get(key) ?? attempt(() => JSON.parse(localStorage.getItem(key) ?? "null"));
  }

  private write(key: string, data: unknown): void {
    try {
      localStorage.setItem(key, JSON.stringify(data));
      this.unsaved.delete(key);
    } catch {
      this.unsaved.set(key, data);
    }
  }
}
