import { readSpeciesName } from "../chemistry/species-name.js";
import type { Span } from "../source.js";
import type { Declarations } from "./declarations.js";

/** What one `given(...)` asked for. */
export interface GivenQuery {
  readonly kind: "name" | "species";
  readonly text: string;
  readonly at: Span;
}

export function isGiven(
  { definitions, species }: Declarations,
  { kind, text }: GivenQuery,
): boolean {
  return kind === "name" ? definitions.has(text) : species.has(readSpeciesName(text)?.name ?? text);
}
