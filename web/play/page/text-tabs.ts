// The tabs, and the two that are worked out only while they are shown.

import { download, element } from "../../dom.js";
import type {
  DerivationService,
  Generated,
  Language,
  SolverService,
  NetworkInput,
  Values,
} from "../protocol.js";
import { parts } from "./parts.js";
import { Remote } from "./remote.js";

const hint = (text: string) => element("p", { className: "hint" }, text);
const printed = (text: string, className: string) => element("pre", { className }, text);
const ARROWS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

type About = readonly [NetworkInput, Values] | "unchecked" | "faulty";

const excuse = (about: "unchecked" | "faulty", what: string) =>
  hint(about === "faulty" ? `Mend the network's errors to see its ${what}.` : "Checking…");

export class TextTabs {
  private readonly deriver = new Remote<DerivationService>("derivation-worker");
  private readonly generator = new Remote<SolverService>("solver-worker");
  /** Keeps the derivation's style from the page, and the page's from it. */
  private readonly sheet = parts.derivation.attachShadow({ mode: "open" });
  /** The panels that show the present subject. */
  private readonly current = new Set<string>();
  private shown = "plots-panel";
  private about: About = "unchecked";
  private generated?: Generated;

  constructor() {
    const tabs = [...parts.tabs.querySelectorAll("button")];
    tabs.forEach((tab, k) => {
      tab.onclick = () => this.select(tabs, tab);
      tab.onkeydown = ({ key }) => {
        if (key in ARROWS) this.select(tabs, tabs[(k + ARROWS[key] + tabs.length) % tabs.length]);
      };
    });
    parts.language.onchange = () => void this.generate();
    parts.codeFile.onchange = () => this.showCode();
    parts.saveCode.onclick = () => {
      const name = parts.codeFile.value;
      download(name, "text/plain", this.generated?.files.get(name) ?? "");
    };
  }

  follow(about: About): void {
    this.about = about;
    this.current.clear();
    this.fill();
  }

  private select(tabs: readonly HTMLElement[], chosen: HTMLElement): void {
    for (const tab of tabs) {
      const panel = tab.getAttribute("aria-controls") ?? "";
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      document.getElementById(panel)?.toggleAttribute("hidden", tab !== chosen);
      if (tab === chosen) this.shown = panel;
    }
    chosen.focus();
    this.fill();
  }

  private fill(): void {
    if (this.current.has(this.shown)) return;
    this.current.add(this.shown);
    if (this.shown === "derivation-panel") void this.derive();
    if (this.shown === "code-panel") void this.generate();
  }

  private async derive(): Promise<void> {
    const say = (message: HTMLElement) => {
      this.sheet.replaceChildren(element("slot"));
      parts.derivation.replaceChildren(message);
    };
    this.deriver.cancel();
    parts.derivation.ariaBusy = null;
    if (typeof this.about === "string") return say(excuse(this.about, "derivation"));
    if (parts.derivation.hasChildNodes() || !this.sheet.hasChildNodes()) say(hint("Deriving…"));
    parts.derivation.ariaBusy = "true";
    try {
      const derivation = await this.deriver.ask("derive", ...this.about);
      if (!derivation) return;
      const body = element("div", { innerHTML: derivation.html });
      this.sheet.replaceChildren(element("style", {}, derivation.style), body);
      parts.derivation.replaceChildren();
    } catch (error) {
      say(printed((error as Error).message, "error"));
    }
    parts.derivation.ariaBusy = null;
  }

  private async generate(): Promise<void> {
    this.generator.cancel();
    parts.saveCode.disabled = parts.codeFile.disabled = true;
    parts.code.ariaBusy = null;
    if (typeof this.about === "string")
      return parts.code.replaceChildren(excuse(this.about, "code"));
    parts.code.ariaBusy = "true";
    try {
      const language = parts.language.value as Language;
      const generated = await this.generator.ask("generate", ...this.about, language);
      if (!generated) return;
      this.generated = generated;
      const chosen = parts.codeFile.value;
      const names = [...generated.files.keys()];
      parts.codeFile.replaceChildren(
        ...names.map((name) => element("option", { value: name, selected: name === chosen }, name)),
      );
      parts.saveCode.disabled = parts.codeFile.disabled = false;
      this.showCode();
    } catch (error) {
      parts.code.replaceChildren(printed((error as Error).message, "error"));
    }
    parts.code.ariaBusy = null;
  }

  private showCode(): void {
    const { files, warnings = [] } = this.generated ?? {};
    parts.code.replaceChildren(
      ...warnings.map((warning) => printed(warning, "warning")),
      printed(files?.get(parts.codeFile.value) ?? "", "source"),
    );
  }
}
