// Keeps the diagnostics, the sliders and the tabs in step with the network that is being edited.

import { element } from "../../dom.js";
import type {
  Checked,
  ParameterControl,
  Note,
  Solved,
  SolverService,
  NetworkInput,
  Values,
} from "../protocol.js";
import { validSettings, type Choices } from "./draft.js";
import type { Editor } from "./editor.js";
import { FilesTab } from "./files-tab.js";
import { parts } from "./parts.js";
import { PlotsTab } from "./plots-tab.js";
import { Remote } from "./remote.js";
import { Sliders } from "./sliders.js";
import { TextTabs } from "./text-tabs.js";

/** The network that is being edited. */
export interface OpenNetwork {
  input(): NetworkInput;
  choices(): Choices;
  choose(changes: Partial<Choices>): void;
}

/** The text is checked once typing has paused this long. */
const PAUSE_MS = 300;

const milliseconds = (time: number) => `${time < 10 ? time.toFixed(1) : Math.round(time)} ms`;

function summaryOf({ solveMs, compileMs }: Solved): string {
  const compiled =
    compileMs === undefined
      ? "with no recompiling"
      : `after compiling in ${milliseconds(compileMs)}`;
  return `Solved in ${milliseconds(solveMs)}, ${compiled}`;
}

export class Runner {
  private readonly solver = new Remote<SolverService>("solver-worker");
  private readonly sliders = new Sliders(parts.sliders, parts.filter, (control, value) =>
    this.set(control, value),
  );
  private readonly plots = new PlotsTab();
  private readonly tabs = new TextTabs();
  private readonly files = new FilesTab();
  private timer?: number;
  /** Absent while the text is unchecked or has errors. */
  private checked?: Checked;
  private solved?: Solved;
  private solving = false;
  /** Whether values have changed since the run in progress began. */
  private overtaken = false;

  constructor(
    private readonly network: OpenNetwork,
    private readonly editor: Editor,
  ) {
    parts.reset.onclick = () => this.rerun({ settings: [] });
    parts.mode.onchange = () => {
      this.cancel();
      this.rerun({ mode: parts.mode.value === "steady" ? "steady" : "run" });
    };
    parts.scenario.onchange = () => {
      network.choose({ scenario: parts.scenario.value || undefined });
      void this.check();
    };
    parts.again.onclick = () => void this.check();
    parts.stop.onclick = () => {
      this.cancel();
      this.report("stopped", "Stopped");
    };
  }

  /** For another network, of which nothing is known yet. */
  open(): void {
    this.solved = undefined;
    this.plots.show(undefined);
    this.sliders.list([]);
    this.files.list(new Map());
    this.tabs.follow("unchecked");
    this.tell([]);
    parts.mode.value = this.network.choices().mode;
    void this.check();
  }

  edited(): void {
    this.cancel();
    this.checked = undefined;
    this.report("busy", "Checking…");
    this.timer = window.setTimeout(() => void this.check(), PAUSE_MS);
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.solver.cancel();
    this.solving = this.overtaken = false;
  }

  private async check(): Promise<void> {
    this.cancel();
    this.checked = undefined;
    this.report("busy", "Checking…");
    const checked = await this.solver
      .ask("check", this.network.input())
      .catch(({ message }: Error): Checked => ({
        notes: [{ severity: "error", printed: message }],
        scenarios: [],
        files: new Map(),
      }));
    if (!checked) return;
    const { notes, scenarios, controls } = checked;
    const { scenario, settings } = this.network.choices();
    if (controls && scenario !== undefined && !scenarios.includes(scenario)) {
      this.network.choose({ scenario: undefined });
      return this.check();
    }
    this.offer(scenarios, scenario);
    this.editor.annotate(notes);
    this.files.list(checked.files);
    this.tell(notes);
    if (!controls) {
      const errors = notes.filter(({ severity }) => severity === "error").length;
      this.tabs.follow("faulty");
      return this.report("failed", errors === 1 ? "1 error" : `${errors} errors`);
    }
    this.checked = checked;
    this.solved = undefined;
    this.sliders.list(controls);
    this.rerun({ settings: validSettings(settings, controls) });
  }

  private set({ name, unit, value: base }: ParameterControl, value: number | undefined): void {
    const others = this.network.choices().settings.filter((setting) => setting.name !== name);
    const own = value === undefined ? [] : [{ name, value, base, unit }];
    this.rerun({ settings: [...others, ...own] });
  }

  /** A run in progress is left to end, since cancelling it would lose the compiled kernel. */
  private rerun(changes: Partial<Choices>): void {
    this.network.choose(changes);
    const { settings } = this.network.choices();
    this.sliders.show(settings, this.solved?.values);
    parts.reset.disabled = settings.length === 0;
    if (!this.checked) void this.check();
    else if (this.solving) this.overtaken = true;
    else void this.solve(this.checked.notes);
  }

  private async solve(notes: readonly Note[]): Promise<void> {
    const { settings, mode } = this.network.choices();
    const values: Values = new Map(settings.map(({ name, value }) => [name, value]));
    const input = this.network.input();
    [this.solving, this.overtaken] = [true, false];
    this.report("busy", "Solving…");
    this.tabs.follow([input, values]);
    const solved = await this.solver
      .ask("solve", input, values, mode)
      .catch((error: Error) => error);
    if (!solved) return;
    this.solving = false;
    if (solved instanceof Error) {
      this.tell([{ severity: "error", printed: solved.message }, ...notes]);
      this.report("failed", "The run failed");
    } else {
      this.solved = solved;
      const warnings = solved.solution.warnings.map((printed): Note => ({
        severity: "warning",
        printed,
      }));
      this.tell([...notes, ...warnings]);
      this.plots.show(solved);
      this.sliders.show(this.network.choices().settings, solved.values);
      this.report("solved", summaryOf(solved));
    }
    if (this.overtaken) return this.solve(notes);
  }

  /** A scenario that is chosen stays on offer while an error hides it. */
  private offer(scenarios: readonly string[], chosen = ""): void {
    const names = [...new Set(["", ...scenarios, chosen])];
    parts.scenario.replaceChildren(
      ...names.map((value) =>
        element("option", { value, selected: value === chosen }, value || "none"),
      ),
    );
    parts.scenario.disabled = names.length === 1;
  }

  private report(state: "busy" | "solved" | "failed" | "stopped", text: string): void {
    parts.status.textContent = text;
    document.body.dataset.state = state;
    parts.stop.hidden = state !== "busy";
    parts.again.hidden = state !== "stopped";
    if (state === "failed" || state === "stopped") this.plots.outdate();
  }

  /** A message that points into the network's own text leads there on a click. */
  private tell(notes: readonly Note[]): void {
    const own = `${this.network.input().model.file}:`;
    const items = notes.map(({ severity, printed }) => {
      const place = printed.startsWith(own) && /^(\d+):(\d+)/.exec(printed.slice(own.length));
      if (!place) return element("pre", { className: severity }, printed);
      const onclick = () => this.editor.goTo(Number(place[1]), Number(place[2]));
      const link = element("button", { onclick }, own + place[0]);
      const rest = printed.slice(own.length + place[0].length);
      return element("pre", { className: severity }, link, rest);
    });
    parts.messages.replaceChildren(...items);
  }
}
