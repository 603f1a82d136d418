import { dirname, basename } from "node:path";
import { PROPERTIES } from "../dsl/domains/properties.js";
import { PRELUDE_LINES } from "../dsl/expressions/prelude.js";
import { builtInFunctions } from "../dsl/lowering/calls.js";
import { FORMS } from "../dsl/program/fields.js";
import { isKeyword, KEYWORDS } from "../dsl/syntax/keywords.js";
import { UNIT_SYMBOLS } from "../dsl/units/symbols.js";
import { shippedNames } from "../library/files.js";
import { cursorIn, type Cursor } from "./cursor.js";
import { networksUnder } from "./folders.js";
import { BUILT_IN_VALUES, summaryOf } from "./hover.js";
import type { Space } from "./names/mention.js";
import { ASSIGNING, CHOICES, NAMED_BY_FIELD } from "./names/walk.js";
import type { View } from "./view.js";
import type { Workspace } from "./workspace.js";

export interface Offer {
  readonly text: string;
  readonly kind: Space | "keyword" | "field" | "unit";
  readonly detail?: string;
}

/** Past this many names, working out each one's value would hold up the typing. */
const MAX_DETAILED = 2000;

const NAME = /[\p{L}\p{N}_]*$/u;
const SPECIES = /(?:\p{L}[^\s,[]*)?$/u;
const UNIT_FOLLOWS = /(?:(?<![\p{L}\p{N}_])[\d.]+(?:e[+-]?\d+)?|\bin) +(?:\S+\/)?\p{L}*$/u;

const words = (kind: Offer["kind"], texts: Iterable<string>): Offer[] =>
  [...texts].map((text) => ({ text, kind }));

function declared({ context, index, source }: View, space: Space): Offer[] {
  if (!context) return [];
  const written = index.mentions.filter(
    (one) => one.space === space && one.declaredBy && !one.isPattern,
  );
  const { definitions, species, processes, solubilities } = context.names;
  // These leave out what a condition rules out, and hold what a database brings.
  const checked = { value: definitions, species, process: processes, solubility: solubilities };
  const names =
    space in checked
      ? [...checked[space as keyof typeof checked].keys()]
      : [...new Set(written.map(({ name }) => name))];
  const at = { source, start: 0, end: 0 };
  return names.map((text) => {
    const detail = names.length > MAX_DETAILED ? undefined : summaryOf(context, space, text, at);
    return { text, kind: space, detail };
  });
}

function concentrations(view: View): Offer[] {
  return declared(view, "species").map((offer) => ({ ...offer, text: `[${offer.text}]` }));
}

function values(view: View, { locals }: Cursor): Offer[] {
  const builtIn = [...builtInFunctions()].map(([name, { usage }]) => [name, usage]);
  return [
    ...words("local", locals),
    ...declared(view, "value"),
    ...concentrations(view),
    ...declared(view, "function"),
    ...[...PRELUDE_LINES, ...builtIn].map(([text, detail]) => ({
      text,
      kind: "function" as const,
      detail,
    })),
    ...[...BUILT_IN_VALUES].map(([text, detail]) => ({ text, kind: "value" as const, detail })),
    ...words("value", view.context?.names.places.length ? PROPERTIES : []),
  ];
}

function openings(view: View, owner: string | undefined): Offer[] {
  if (owner === undefined) {
    return [...KEYWORDS].map(([text, detail]) => ({ text, kind: "keyword", detail }));
  }
  if (!ASSIGNING.includes(owner)) {
    const forms = (isKeyword(owner) && FORMS[owner]) || [];
    return forms.map((detail) => ({ text: detail.split(" ")[0], kind: "field", detail }));
  }
  const isEvent = owner === "at" || owner === "when";
  const kinds =
    owner === "use" ? ["param", "let"] : ["invariant", ...(isEvent ? ["param", "variable"] : [])];
  const settable = declared(view, "value").filter(({ text }) =>
    kinds.includes(view.context?.names.definitions.get(text)?.head.kind ?? ""),
  );
  if (owner === "use") return settable;
  return [...settable, ...concentrations(view), ...words("field", ["total", "dissolved", "pH"])];
}

/** What the text before the cursor calls for, where that is one kind of name. */
function spacesAfter(before: string, owner: string | undefined): Space[] {
  if (/\b(?:rate|contribution)\( *$/.test(before)) return ["process"];
  if (/\bomega\( *$/.test(before)) return ["solubility"];
  if (/\binside\( *$/.test(before) || /^joins +$/.test(before)) return ["place"];
  if (/^initial *= *$/.test(before)) return ["water"];
  if (/^(?:inflow|exchange) +$/.test(before))
    return owner === "box" ? ["water", "place"] : ["water"];
  if (/(?:^for|\bsum\() *\S+ +in +$/.test(before)) return ["list", "value"];
  const space = NAMED_BY_FIELD.get(/^(\w+) *= *$/.exec(before)?.[1] ?? "");
  return space ? [space] : [];
}

function offersAt(view: View, cursor: Cursor, file: string): [typed: RegExp, Offer[]] {
  const { clause, owner } = cursor;
  if (/^use +"[^"]*$/.test(clause)) {
    const beside = networksUnder(dirname(file), 0).filter((path) => path !== file);
    const shipped = [...shippedNames("libraries"), ...shippedNames()];
    return [/[^"]*$/, words("file", [...beside.map((path) => basename(path)), ...shipped])];
  }
  if (cursor.isInProse || owner === "table") return [NAME, []];
  if (/\[[^\]\s]*$/.test(clause)) return [/[^[]*$/, declared(view, "species")];
  if (/\{\w*$/.test(clause)) return [NAME, words("local", cursor.locals)];
  const before = clause.replace(NAME, "");
  if (before === "") return [NAME, openings(view, owner)];
  const spaces = spacesAfter(before, owner);
  if (spaces.length > 0) return [NAME, spaces.flatMap((space) => declared(view, space))];
  const choices = CHOICES.get(/^(\w+) *= *$/.exec(before)?.[1] ?? "");
  if (choices) return [NAME, words("keyword", choices)];
  const isEquation = /^(?:(?:reaction|equilibrium|solubility) [^:]*:|components )/.test(clause);
  if (isEquation && !/(?:^|\s)\([^)]*$/.test(clause)) {
    return [SPECIES, [...declared(view, "species"), ...declared(view, "value")]];
  }
  if (
    (owner === "units" && !before.startsWith("start")) ||
    /^unit *=/.test(clause) ||
    UNIT_FOLLOWS.test(clause)
  ) {
    return [NAME, words("unit", UNIT_SYMBOLS.keys())];
  }
  // What a statement declares is a new name, and a number is none.
  const declares = owner === undefined && !/[=:]|^(?:output|at|when|require|if|for)\b/.test(clause);
  return [NAME, declares || /^\d/.test(clause.slice(before.length)) ? [] : values(view, cursor)];
}

/** What may be typed at an offset, and where the text starts that it would replace. */
export function completionsAt(workspace: Workspace, file: string, offset: number) {
  const cursor = cursorIn(workspace.source(file).text, offset);
  const view = workspace.view(workspace.hostOf(file), cursor.scenario);
  const [typed, all] = offersAt(view, cursor, file);
  const offers = [...new Map(all.toReversed().map((offer) => [offer.text, offer])).values()];
  return { start: offset - (typed.exec(cursor.clause)?.[0].length ?? 0), offers: offers.reverse() };
}
