import { element } from "../../dom.js";
import type { ParameterControl, Values } from "../protocol.js";
import type { Setting } from "./draft.js";
import { STEPS, scaleOf } from "./slider-scale.js";

/** A field shows this many digits of a value that the user has not typed. */
const DIGITS = 5;
/** More sliders than these get a field to find one by. */
const FEW = 8;
/** A number field would take `1,5` for 15 in some languages, so the text is read here. */
const DECIMAL = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

type OnSet = (control: ParameterControl, value: number | undefined) => void;

interface Row {
  readonly control: ParameterControl;
  readonly node: HTMLElement;
  show(value: number, set: boolean): void;
}

function rowOf(control: ParameterControl, onSet: OnSet): Row {
  const { name, unit, description } = control;
  const scale = scaleOf(control);
  const [min, max] = [String(-STEPS), String(STEPS)];
  const slider = element("input", { type: "range", min, max, ariaLabel: name });
  const field = element("input", { type: "text", ariaLabel: `Value of ${name}` });
  const reset = element("button", { ariaLabel: `Reset ${name}`, title: "The file's value" }, "↺");
  const title = description ? `${name}: ${description}` : name;
  const label = element("span", { className: "name", title }, name);
  const units = element("span", { className: "unit", title: unit }, unit);
  const node = element("div", { className: "parameter" }, label, slider, field, units, reset);

  slider.oninput = () => {
    const value = scale.valueAt(slider.valueAsNumber);
    onSet(control, value === control.value ? undefined : value);
  };
  field.onchange = () => {
    const value = DECIMAL.test(field.value) ? Number(field.value) : NaN;
    field.setCustomValidity(Number.isFinite(value) ? "" : "Write a number, such as 0.25 or 3e-4.");
    if (field.reportValidity()) onSet(control, value);
  };
  reset.onclick = () => onSet(control, undefined);

  let shown = "";
  const show = (value: number, set: boolean) => {
    node.classList.toggle("set", set);
    slider.valueAsNumber = scale.positionOf(value);
    const text = String(set ? value : Number(value.toPrecision(DIGITS)));
    // A run that ends must not wipe out what is being typed.
    if (text === shown && document.activeElement === field) return;
    field.value = shown = text;
    field.setCustomValidity("");
    slider.ariaValueText = `${text} ${unit}`;
  };
  return { control, node, show };
}

export class Sliders {
  private rows: Row[] = [];
  private listed = "";

  constructor(
    private readonly parent: HTMLElement,
    private readonly filter: HTMLInputElement,
    private readonly onSet: OnSet,
  ) {
    filter.oninput = () => this.sift();
  }

  list(controls: readonly ParameterControl[]): void {
    if (JSON.stringify(controls) === this.listed) return;
    this.listed = JSON.stringify(controls);
    this.rows = controls
      .filter((control) => !control.structural)
      .map((control) => rowOf(control, this.onSet));
    const fixed = controls.filter((control) => control.structural).map(({ name }) => name);
    const hint =
      fixed.length > 0
        ? `These shape the model, so change them in the text: ${fixed.join(", ")}.`
        : controls.length === 0 && "Each param statement gets a slider here.";
    this.parent.replaceChildren(...this.rows.map(({ node }) => node));
    if (hint) this.parent.append(element("p", { className: "hint" }, hint));
    this.filter.hidden = this.rows.length <= FEW;
    if (this.filter.hidden) this.filter.value = "";
    this.sift();
  }

  /** `solved` has the parameters that follow others as the last run found them. */
  show(settings: readonly Setting[], solved?: Values): void {
    for (const { control, show } of this.rows) {
      const set = settings.find(({ name }) => name === control.name);
      show(set?.value ?? solved?.get(control.name) ?? control.value, set !== undefined);
    }
  }

  private sift(): void {
    const wanted = this.filter.value.trim().toLowerCase();
    for (const { control, node } of this.rows)
      node.hidden = !`${control.name} ${control.description ?? ""}`.toLowerCase().includes(wanted);
  }
}
