import { ELEMENTS } from "../../chemistry/elements.js";
import { apply, ZERO } from "../../expressions/build.js";
import type { Context } from "../../expressions/context.js";
import { MAY } from "../../expressions/dependence.js";
import type { Network } from "../../network.js";
import { fieldsCalled } from "../../program/fields.js";
import { isItem } from "../../program/item.js";
import { deltaEntriesOf, findIsotope } from "../deltas.js";
import { contentsOf } from "./atoms.js";
import { withHeavyBoundaries } from "./boundaries.js";
import { HeavySpecies } from "./heavy-species.js";
import { heavyEquilibriaOf, heavyTermsOf } from "./processes.js";

type Parts = Pick<Network, "species" | "reactions" | "equilibria" | "elements" | "domain">;

/** An `alpha` names an isotope in a process, and a process in an isotope. */
function checkSubjects(context: Context, { equilibria }: Parts): void {
  const { processes, solubilities, isotopes } = context.names;
  const subjectsIn = (item: Parameters<typeof fieldsCalled>[0]) =>
    fieldsCalled(item, "alpha").flatMap(({ subject }) => subject ?? []);
  const names = [...processes.keys(), ...equilibria.map(({ name }) => name)];
  for (const item of [...processes.values(), ...solubilities.values()]) {
    for (const subject of subjectsIn(item)) {
      findIsotope(context, subject);
      if (
        equilibria.some(({ name }) => name === item.head.name.text) ||
        item.head.kind === "reaction"
      )
        continue;
      const help = "give it to the reaction that forms or dissolves the mineral";
      context.report.error(
        "field",
        `this alpha has no effect, as ${item.head.name.text} is not held at equilibrium`,
        subject.at,
        { help },
      );
    }
  }
  for (const subject of [...isotopes.values()].flatMap(subjectsIn))
    if (!names.includes(subject.text)) context.unknown("reaction or equilibrium", subject, names);
}

/** The same parts with the heavy species of each `isotope`, after all others. */
export function withIsotopes(context: Context, whole: Parts): Parts & Pick<Network, "isotopes"> {
  const { names, report } = context;
  checkSubjects(context, whole);
  const deltas = names.places.map((item, place) => deltaEntriesOf(context, item, MAY.state, place));
  const reactions = [...names.processes.values()].filter((item) => isItem(item, "reaction"));
  const equilibria = whole.equilibria.flatMap((one) => {
    const item = one.across ? names.solubilities.get(one.name) : names.processes.get(one.name);
    return item ? [[item, one] as const] : [];
  });
  let parts: ReturnType<typeof withIsotopes> = { ...whole, isotopes: [] };
  for (const item of names.isotopes.values()) {
    const { name, element } = item.head;
    const heavy = new HeavySpecies(context, item, whole.species, parts.species.length);
    const [holder] = heavy.heavyOf.keys();
    if (holder === undefined) {
      const help = ELEMENTS.has(element.text)
        ? "give the species their formulas"
        : "it is an element, such as S";
      report.error("formula", `no species holds ${element.text}`, element.at, { help });
      continue;
    }
    const rival = [...names.isotopes.values()].find(
      ({ head }) => head.element.text === element.text,
    );
    if (rival !== item) {
      const message = `${name.text} is reckoned against all other ${element.text}, ${rival?.head.name.text} included`;
      report.warn("isotope", message, name.at, {
        help: "its standard is then the ratio of itself to all the rest",
      });
    }
    const counts = heavy.species.map((one) =>
      apply("mul", one.heavy?.atoms ?? ZERO, heavy.standardShare),
    );
    const amount = contentsOf(context, item).stockUnitOf(element.text, names.mobileSpecies[holder]);
    const own = deltas.map((all) => all.filter(({ isotope }) => isotope === names.indexOf(item)));
    parts = {
      isotopes: [...parts.isotopes, heavy.isotope],
      species: [...parts.species, ...heavy.species],
      reactions: parts.reactions.map((one, k) => ({
        ...one,
        terms: [...one.terms, ...heavyTermsOf(heavy, reactions[k], one)],
      })),
      equilibria: [...parts.equilibria, ...heavyEquilibriaOf(heavy, equilibria)],
      elements: [
        ...parts.elements.map((one) => ({
          ...one,
          counts: [...one.counts, ...counts.map(() => ZERO)],
        })),
        { name: name.text, counts: [...parts.species.map(() => ZERO), ...counts], amount },
      ],
      domain: withHeavyBoundaries(heavy, parts.domain, own),
    };
  }
  return parts;
}
