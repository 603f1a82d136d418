import type { Box, BoxFlow } from "../domain.js";
import type { Located } from "../expression.js";
import { requireBound } from "../expressions/bounds.js";
import type { Context } from "../expressions/context.js";
import { FAULT, MAY } from "../expressions/dependence.js";
import { expect, word } from "../expressions/expect.js";
import type { Composition } from "../network.js";
import { nameOfPlace } from "../program/declarations.js";
import { fieldsCalled, hasValue, valueField, type ValueField } from "../program/fields.js";
import { FLOW } from "../units/dimension.js";
import { findWater, requireFlowing, speciesValueOf, type Site } from "./boundaries.js";
import { refuseLoops } from "./links.js";
import { findPlace, placeField, placeIndices } from "./places.js";

function flowOf(site: Site, field: ValueField): BoxFlow[] {
  const { context, place } = site;
  const { subject, at } = field;
  if (!subject) return [];
  const kind = field.key.text === "inflow" ? "inflow" : "exchange";
  const what = `the ${kind} ${kind === "inflow" ? "from" : "with"} ${subject.text}`;
  const value = expect(
    context,
    field.value,
    { ...field, place },
    { what, dimension: FLOW, may: MAY.state },
  );
  requireBound(context, value, "not negative", what, field.value.at, place);
  const boxes = placeIndices(context);
  const box = boxes.get(subject.text);
  if (box === undefined) {
    const index = findWater(
      context,
      subject,
      context.names.waters.has(subject.text) ? [] : [...boxes.keys()],
    );
    if (index === undefined) return [];
    requireFlowing(site, index, subject.at);
    return [{ kind, from: { kind: "water", index }, value: value.expr, at }];
  }
  if (context.names.waters.has(subject.text)) {
    context.report.error("duplicate", `${subject.text} is both a water and a box`, subject.at, {
      help: "rename one of them",
    });
  } else if (box === place) {
    context.report.error(
      "domain",
      `box ${subject.text} cannot have an ${kind} from itself`,
      subject.at,
    );
  }
  return [{ kind, from: { kind: "box", index: box }, value: value.expr, at }];
}

function checkBox(site: Site): Box {
  const { context, place } = site;
  const item = context.names.places[place];
  const given = (key: string): Located | undefined => {
    const value = placeField(context, place, key);
    return value && { value: value.expr, at: valueField(item, key)?.value.at ?? item.at };
  };
  const volume = given("volume");
  if (!volume) context.missing(item, "the box has no volume", "add volume = 1000 m3");
  const under = valueField(item, "under");
  const upper = under && word(context, under.value, under, "the name of a box");
  const flows = item.fields.filter(hasValue).filter(({ subject, of }) => subject && !of);
  return {
    name: nameOfPlace(item)?.text,
    volume: volume ?? { value: FAULT, at: item.at },
    depth: given("depth"),
    porosity: given("porosity")?.value,
    under: upper && findPlace(context, upper),
    evaporation: given("evaporation"),
    loads: fieldsCalled(item, "load").flatMap((field) => speciesValueOf(site, field, FLOW)),
    flows: flows.flatMap((field) => flowOf(site, field)),
    at: item.at,
  };
}

export function checkBoxes(context: Context, waters: readonly Composition[]): Box[] {
  const boxes = context.names.places.map((_, place) => checkBox({ context, place, waters }));
  refuseLoops(
    context,
    boxes.map((box) => box.under),
    "these boxes lie under one another",
  );
  const below = new Map<number, Box>();
  for (const box of boxes) {
    const other = box.under === undefined ? undefined : below.get(box.under);
    if (box.under === undefined) continue;
    below.set(box.under, box);
    if (!other) continue;
    context.report.error("domain", `only one box can lie under ${boxes[box.under].name}`, box.at, {
      related: [{ at: other.at, message: `${other.name} does too` }],
    });
  }
  return boxes;
}
