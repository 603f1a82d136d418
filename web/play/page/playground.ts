// Which network is open, and what becomes of its draft: picking, reverting, saving and sharing.

import { download, element } from "../../dom.js";
import { stemOf, type Model, type Site } from "../model.js";
import type { NetworkInput } from "../protocol.js";
import { fingerprint, type Choices, type Draft } from "./draft.js";
import { DraftStore, type Entry } from "./draft-store.js";
import { Editor } from "./editor.js";
import { fragmentOf, LINK_PREFIX, MAX, readFragment } from "./link.js";
import { parts } from "./parts.js";
import { Runner, type OpenNetwork } from "./runner.js";

const NOTICES = {
  unsaved: "This browser will not store your draft. Download it before you leave.",
  changed: "The original has changed since you began this draft. Revert shows the new one.",
  large: "This model and its tables are too large for a link. Send the files themselves.",
  damaged:
    "That link is cut short, damaged or from a later release, so its model could not be opened.",
};

export class Playground implements OpenNetwork {
  private readonly store: DraftStore;
  private readonly editor = new Editor(parts.editor, () => this.edited());
  private readonly runner = new Runner(this, this.editor);
  private entry: Entry;
  private draft: Draft;

  constructor(private readonly site: Site) {
    const store = (this.store = new DraftStore(site));
    this.entry = store.first();
    this.draft = store.draftOf(this.entry);
    parts.network.onchange = () =>
      this.open(store.entries().find(({ id }) => id === parts.network.value) ?? store.first());
    parts.revert.onclick = () => this.editor.replace(this.entry.model.text);
    parts.remove.onclick = () => {
      if (this.draft.edit && !confirm("Remove this network, and your edits to it?")) return;
      store.remove(this.entry);
      this.open(store.first());
    };
    parts.download.onclick = () => download(this.model.file, "text/plain", this.model.text);
    parts.share.onclick = () => void this.share();
    addEventListener("hashchange", () => void this.followLink());
    // Else this tab's next change would write its older text over the other tab's.
    addEventListener("storage", ({ key }) => {
      if (store.concerns(key, this.entry)) this.open(this.entry);
    });
    addEventListener("beforeunload", (event) => {
      if (store.losesWork && store.entries().some((entry) => store.draftOf(entry).edit))
        event.preventDefault();
    });
  }

  async start(): Promise<void> {
    if (!location.hash.startsWith(LINK_PREFIX)) this.open(this.entry);
    await this.followLink();
  }

  input(): NetworkInput {
    return { model: this.model, shipped: this.site.shipped, scenario: this.draft.scenario };
  }

  choices(): Choices {
    return this.draft;
  }

  choose(changes: Partial<Draft>): void {
    const draft = { ...this.draft, ...changes };
    if (JSON.stringify(draft) === JSON.stringify(this.draft)) return;
    this.draft = draft;
    this.store.save(this.entry, draft);
    this.showState();
  }

  private get model(): Model {
    return { ...this.entry.model, text: this.draft.edit?.text ?? this.entry.model.text };
  }

  private open(entry: Entry): void {
    this.entry = entry;
    this.draft = this.store.draftOf(entry);
    this.store.remember(entry);
    this.editor.open(this.model.text);
    this.showState();
    this.runner.open();
  }

  private edited(): void {
    const { text } = this.editor;
    const original = this.entry.model.text;
    const of = this.draft.edit?.of ?? fingerprint(original);
    this.choose({ edit: text === original ? undefined : { text, of } });
    this.runner.edited();
  }

  private showState(): void {
    const { entry, draft, store } = this;
    const groups = new Map<string, HTMLOptGroupElement>();
    for (const other of store.entries()) {
      const group = groups.get(other.group) ?? element("optgroup", { label: other.group });
      const label = stemOf(other.model.file) + (store.draftOf(other).edit ? " (edited)" : "");
      group.append(element("option", { value: other.id }, label));
      groups.set(other.group, group);
    }
    parts.network.replaceChildren(...groups.values());
    parts.network.value = entry.id;
    parts.revert.disabled = !draft.edit;
    parts.remove.hidden = entry.group !== "From links";
    const changed = draft.edit && draft.edit.of !== fingerprint(entry.model.text);
    parts.notice.textContent = store.losesWork ? NOTICES.unsaved : changed ? NOTICES.changed : "";
    document.title = `${stemOf(entry.model.file)} · Stoich playground`;
  }

  /** The fragment is dropped once it is read, so that a reload shows the draft and not the link. */
  private async followLink(): Promise<void> {
    const { hash, href } = location;
    if (!hash.startsWith(LINK_PREFIX)) return;
    const shared = await readFragment(hash);
    this.open(shared ? this.store.receive(shared) : this.entry);
    if (!shared) parts.notice.textContent = NOTICES.damaged;
    else if (!this.store.losesWork) history.replaceState(null, "", href.slice(0, -hash.length));
  }

  private async share(): Promise<void> {
    const address = new URL(location.href);
    address.hash = await fragmentOf({ model: this.model, choices: this.draft });
    if (address.href.length > MAX.characters) {
      parts.notice.textContent = NOTICES.large;
      return;
    }
    parts.link.value = address.href;
    parts.sharing.showModal();
    parts.link.select();
    const copying = navigator.clipboard?.writeText(address.href).then(() => true);
    const copied = await copying?.catch(() => false);
    const local = ["127.0.0.1", "localhost", ""].includes(address.hostname);
    parts.linkNote.textContent =
      (copied ? "Copied. " : "") +
      (local ? "This address is on your own computer, so others need a playground there too." : "");
  }
}
