// What a user has made of a network. Browsers and links keep these, so a change needs a new version.

import { withPlainBreaks, type Model } from "../model.js";
import type { ParameterControl, Mode } from "../protocol.js";

/** A slider's value, which stands only while the file gives the parameter this `base` and `unit`. */
export interface Setting {
  readonly name: string;
  readonly value: number;
  readonly base: number;
  readonly unit: string;
}

export interface Choices {
  readonly scenario?: string;
  readonly mode: Mode;
  readonly settings: readonly Setting[];
}

export interface Draft extends Choices {
  /** Absent while the text is the original. `of` is the original's fingerprint when the edit began. */
  readonly edit?: { readonly text: string; readonly of: string };
}

export const UNTOUCHED: Draft = { mode: "run", settings: [] };

/** An edit of a parameter's line takes over from its slider. */
export function validSettings(
  settings: readonly Setting[],
  controls: readonly ParameterControl[],
): Setting[] {
  return settings.filter(({ name, base, unit }) =>
    controls.some(
      (control) =>
        control.name === name &&
        control.value === base &&
        control.unit === unit &&
        !control.structural,
    ),
  );
}

/** The length and the 32-bit FNV-1a hash. */
export function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let k = 0; k < text.length; k++) hash = Math.imul(hash ^ text.charCodeAt(k), 0x01000193);
  return `${text.length}-${(hash >>> 0).toString(36)}`;
}

export function fieldsOf(data: unknown): Record<string, unknown> {
  return typeof data === "object" && data !== null ? (data as Record<string, unknown>) : {};
}

function isSetting(data: unknown): data is Setting {
  const { name, value, base, unit } = fieldsOf(data);
  const texts = typeof name === "string" && typeof unit === "string";
  return texts && Number.isFinite(value) && Number.isFinite(base);
}

/** Undefined if the data is anything else. */
export function asDraft(data: unknown): Draft | undefined {
  const { scenario, mode, settings, edit } = fieldsOf(data);
  if (mode !== "run" && mode !== "steady") return undefined;
  if (scenario !== undefined && typeof scenario !== "string") return undefined;
  if (!Array.isArray(settings) || !settings.every(isSetting)) return undefined;
  const { text, of } = fieldsOf(edit);
  const edited = typeof text === "string" && typeof of === "string";
  return { scenario, mode, settings, edit: edited ? { text, of } : undefined };
}

export function asModel(data: unknown): Model | undefined {
  const { file, text, files, shipped } = fieldsOf(data);
  const others = fieldsOf(files);
  if (typeof file !== "string" || typeof text !== "string") return undefined;
  if (Object.values(others).some((other) => typeof other !== "string")) return undefined;
  return {
    file,
    text: withPlainBreaks(text),
    files: others as Model["files"],
    shipped: shipped === true,
  };
}
