// A random network in a random domain, as a text with a slot for each species' name. Every quantity
// has its unit, and every rate falls to zero with what it consumes.

import { stream } from "../../studies/sweep/random.js";

export interface RandomModel {
  /** In any order. `{k}` stands for the name of species k. */
  readonly statements: readonly string[];
  readonly count: number;
  /** The building blocks, each with the forms that may stand for it in a basis. */
  readonly blocks: readonly (readonly number[])[];
  /** The species that nothing brings or makes. */
  readonly absent: readonly number[];
  readonly hasProtons: boolean;
  readonly isColumn: boolean;
}

export function randomOf(name: string) {
  const random = stream(name);
  let index = 0;
  const next = () => random(index++);
  return {
    chance: (share: number) => next() < share,
    pick: <T>(items: readonly T[]) => items[Math.floor(next() * items.length)],
    between: (low: number, high: number) => +(low + (high - low) * next()).toPrecision(3),
    /** Evenly on a logarithmic scale. */
    about: (low: number, high: number) => +(low * (high / low) ** next()).toPrecision(3),
    shuffled: <T>(items: readonly T[]) =>
      items
        .map((item) => ({ item, key: next() }))
        .sort((a, b) => a.key - b.key)
        .map(({ item }) => item),
  };
}

const DOMAINS = ["batch", "tank", "bed", "boxes", "column", "column", "channel"] as const;

export function randomModel(seed: number): RandomModel {
  const { chance, pick, between, about } = randomOf(`model ${seed}`);
  const domain = pick(DOMAINS);
  const isColumn = domain === "column";
  const hasProtons = chance(0.5);
  const statements: string[] = [];
  /** The building blocks in each species. */
  const contents: number[][] = [];
  const diffusion = () => (isColumn ? `; diffusion = ${about(0.3, 3)} cm2/d` : "");
  const declare = (kind: "species" | "solid", parts?: number[]) => {
    const k = contents.length;
    contents.push(parts ?? [k]);
    statements.push(`${kind} {${k}}${kind === "species" ? diffusion() : ""}`);
    return k;
  };
  const level = (k: number) => `([{${k}}] / 1 mM)`;

  const solutes = Array.from({ length: pick([2, 3, 3, 4]) }, () => declare("species"));
  const blocks = solutes.map((k) => [k]);
  const equilibrium = (equation: string, logK: number) =>
    statements.push(`equilibrium e${statements.length}: ${equation}; logK = ${logK}`);
  if (hasProtons) {
    statements.push(`species H+${diffusion()}`, `species OH-${diffusion()}`, "fixed H2O");
    equilibrium("H2O <=> H+ + OH-", -14);
    for (const forms of blocks.filter(() => chance(0.7))) {
      for (let steps = pick([1, 1, 2]); steps > 0; steps--) {
        const acid = declare("species", [forms[0]]);
        equilibrium(`{${forms.at(-1)}} + H+ <=> {${acid}}`, between(3, 6) + 2.5 * steps);
        forms.push(acid);
      }
    }
  }
  for (let complexes = pick([0, 0, 1, 2]); complexes > 0; complexes--) {
    const [a, b] = [pick(solutes), pick(solutes)];
    equilibrium(`{${a}} + {${b}} <=> {${declare("species", [a, b])}}`, between(2, 5));
  }
  const isOpen = domain === "tank" || domain === "channel" || domain === "boxes";
  const loads: string[] = [];
  if (chance(0.4)) {
    const a = pick(solutes);
    equilibrium(`{${a}} <=> {${declare("solid", [a])}}`, between(-1, 1));
  }
  if (chance(0.25)) {
    const site = declare("solid");
    blocks.push([site]);
    loads.push(`total([{${site}}]) = ${about(0.3, 3)} mM`);
    for (const a of new Set([pick(solutes), pick(solutes)])) {
      const bound = `{${site}} + {${a}} <=> {${declare("solid", [site, a])}}`;
      if (hasProtons && chance(0.5)) equilibrium(`${bound} + H+`, between(-5, -3));
      else equilibrium(bound, between(2, 4));
    }
  }

  const present = new Set(solutes.filter((_, k) => k === 0 || chance(0.75)));
  const brought = [...present];
  const recipes: { needs: number[]; makes: number[] }[] = [];
  const react = (from: number[], to: number[], rate: string, needs = from) => {
    const side = (terms: number[]) => terms.map((k) => `{${k}}`).join(" + ");
    const name = `r${statements.length}`;
    statements.push(`reaction ${name}: ${side(from)} -> ${side(to)}; rate = ${rate}; per = water`);
    recipes.push({
      needs: needs.flatMap((k) => contents[k]),
      makes: to.flatMap((k) => contents[k]),
    });
  };
  const speed = () => `${about(0.03, 3)} mM/d`;
  const laws = [
    (k: number) => level(k),
    (k: number) => `monod([{${k}}], ${about(1e-4, 1)} mM)`,
    (k: number) => `1 / (1 + ${about(0.01, 1)} mM / [{${k}}])`,
    (k: number) => `${level(k)}^${pick([0.3, 0.5, 0.67, 1.5, 2])}`,
    (k: number) => `hill([{${k}}], ${about(0.01, 1)} mM, ${pick([0.7, 2, 3.5])})`,
    (k: number) => `ramp([{${k}}], ${about(1e-5, 0.1)} mM)`,
    (k: number) => `(if [{${k}}] > 0 then 1 else 0)`,
  ];
  const controls = [
    () => "1",
    () => "1",
    (k: number) => `inhibit([{${k}}], ${about(0.01, 1)} mM)`,
    (k: number) => `1 / (1 + exp(([{${k}}] - ${about(0.05, 1)} mM) / ${about(1e-3, 0.1)} mM))`,
  ];
  // Each solute turns only into later ones, and is held back only by earlier ones.
  solutes.forEach((from, k) => {
    if (!chance(0.8)) return;
    const to = k + 1 < solutes.length && chance(0.8) ? [pick(solutes.slice(k + 1))] : [];
    const control = k > 0 ? pick(controls)(pick(solutes.slice(0, k))) : "1";
    const form = pick(blocks[k]);
    react([form], to, `${speed()} * ${pick(laws)(form)} * ${control}`);
  });
  if (chance(0.35)) {
    const [a, b] = [solutes[0], pick(solutes.slice(1))];
    const mineral = declare("solid");
    const omega = `${level(a)} * ${level(b)} / ${about(1e-4, 1)}`;
    const grains = pick([level(mineral), `${level(mineral)}^(2/3)`, laws[6](mineral)]);
    react([a, b], [mineral], `${speed()} * max(0, ${omega} - 1)`);
    react([mineral], [a, b], `${speed()} * ${grains} * max(0, 1 - ${omega})`);
    react([mineral], [], `0.02 1/d * [{${mineral}}]`);
    if (chance(0.5)) {
      loads.push(`[{${mineral}}] = ${about(0.1, 3)} mM`);
      present.add(mineral);
    }
  }
  if (chance(0.25)) {
    const [food, cells] = [solutes[0], declare(isOpen ? "species" : "solid")];
    const growth = `${about(1, 5)} 1/d * [{${cells}}] * monod([{${food}}], 0.5 mM)`;
    react([food], [cells], growth, [food, cells]);
    react([cells], [], `0.3 1/d * [{${cells}}]`);
    if (chance(0.5)) {
      loads.push(`[{${cells}}] = 0.05 mM`);
      present.add(cells);
    }
  }
  for (const [site] of blocks.slice(solutes.length)) present.add(site);
  for (let before = 0; before < present.size;) {
    before = present.size;
    for (const { needs, makes } of recipes)
      if (needs.every((k) => present.has(k))) makes.forEach((k) => present.add(k));
  }

  const water = () =>
    [
      ...brought.map((k) => `total([{${k}}]) = ${k > 0 && chance(0.2) ? 0 : about(0.05, 5)} mM`),
      ...(hasProtons ? [`pH = ${between(5, 9)}`] : []),
    ].join("; ");
  statements.push(`water feed; ${water()}`);
  const own = domain === "batch" || chance(0.4);
  const fresh = !own || domain === "batch" || chance(0.5) ? water() : hasProtons ? "pH = 7" : "";
  statements.push(
    [own ? "initial" : "initial = feed", own && fresh, ...loads].filter(Boolean).join("; "),
  );
  const flow = `inflow feed = ${about(0.1, 2)} m3/d`;
  const porosity = `porosity = ${between(0.3, 0.9)}`;
  const places = {
    batch: [],
    tank: [`box; volume = 1 m3; ${flow}`],
    bed: [`box; volume = 1 m3; ${porosity}; ${flow}`],
    boxes: [
      `box upper; volume = 1 m3; ${flow}\nbox lower; volume = 2 m3; ${porosity}; exchange upper = 0.5 m3/d`,
    ],
    column: [
      `column; depth = 3 cm; cells = ${pick([4, 7, 12])}; ${porosity}; top = feed; flow = ${pick([0, 0.5])} cm/d; bioturbation = ${pick([0, 0.1])} cm2/d`,
    ],
    channel: [
      `channel; length = 1 km; cells = ${pick([3, 8])}; area = 10 m2; discharge = 5000 m3/d; dispersion = ${pick([0, 2])} m2/s; upstream = feed`,
    ],
  };
  statements.push(...places[domain]);
  const absent = [...contents.keys()].filter((k) => contents[k].some((part) => !present.has(part)));
  return { statements, count: contents.length, blocks, absent, hasProtons, isColumn };
}
