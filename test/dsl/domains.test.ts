import { describe, expect, test } from "vitest";
import type { Channel, Column } from "../../dsl/domain.js";
import type { ReadOptions } from "../../dsl/reading.js";
import { readNetwork } from "../../formats/index.js";
import { changes, computed, onlyError, read, UNITS, unmet, valueOf } from "./reading.js";

const SEDIMENT = `units; time = yr; length = cm; concentration = mmol/L
species A; diffusion = 300 cm2/yr\nwater sea; [A] = 1\n`;
const COLUMN = "column; depth = 15 cm; cells = 4; porosity = 0.8";

function columnOf(text: string, options?: ReadOptions): Column {
  const { domain } = read(text, options);
  if (domain.kind !== "column") throw new Error("not a column");
  return domain;
}

function channelsOf(text: string, options?: ReadOptions): readonly Channel[] {
  const { domain } = read(text, options);
  return domain.kind === "channels" ? domain.channels : [];
}

describe("columns", () => {
  test("cells grow geometrically from the first", () => {
    const { edges } = columnOf(`${SEDIMENT}${COLUMN}; first = 1 cm`);
    expect(edges).toEqual([0, 1, 3, 7, 15].map((edge) => expect.closeTo(edge, 12)));
  });

  test.each([{ cells: 8 }, { refinement: 2 }])("%j keeps the stretching", (options) => {
    const { edges } = columnOf(`${SEDIMENT}${COLUMN}; first = 1 cm`, options);
    expect(edges).toEqual(
      Array.from({ length: 9 }, (_, i) => expect.closeTo(Math.SQRT2 ** i - 1, 12)),
    );
  });

  test.each([
    ["solid S", "rate = 1 mmol/L/yr; per = solid", { S: -1, A: 0.25 }],
    ["solid S", "rate = 1 mmol/L/yr; per = water", { S: -4, A: 1 }],
    ["solid S", "rate = 1 mmol/L/yr; per = bulk", { S: -5, A: 1.25 }],
    ["solid S; unit = umol/g", "rate = 1 umol/g/yr; per = solid", { S: -1, A: 0.625 }],
    ["solid S; unit = umol/g", "rate = 1 mmol/L/yr; per = water", { S: -1.6, A: 1 }],
  ])("%s reacting at %s", (solid, fields, { S, A }) => {
    const network = read(
      `${SEDIMENT}${solid}\n${COLUMN}; solid_density = 2.5 g/cm3\nreaction r: S -> A; ${fields}`,
    );
    expect(changes(network, {})).toEqual({ S: expect.closeTo(S, 12), A: expect.closeTo(A, 12) });
  });

  test("both ends take waters, values and fluxes", () => {
    const text = `${SEDIMENT}solid S\n${COLUMN}; top = sea; bottom [A] = 2 mM
  deposit [S] = 3 umol/cm2/yr - flux([A]); bottom_flux [S] = 1 mol/m2/yr`;
    const { top, bottom } = columnOf(text);
    expect([top.water, top.fluxes[0].species, bottom.water]).toEqual([0, 1, undefined]);
    expect([bottom.values[0].value, bottom.fluxes[0].value]).toEqual(
      [2, 100].map((value) => ({ kind: "number", value })),
    );
  });

  test("a bound that hangs on a parameter is kept for later", () => {
    const network = read(`${SEDIMENT}param p = 0.8\n${COLUMN.replace("0.8", "p")}`);
    expect([unmet(network, {}), unmet(network, { values: { p: 1 } })]).toEqual([
      [],
      ["porosity must lie between 0 and 1"],
    ]);
  });

  test("a flow that varies with no lateral water draws a warning", () => {
    const codes = (more: string) =>
      readNetwork(`${SEDIMENT}${COLUMN}; flow = x / 1 yr${more}`).diagnostics.map(
        ({ code }) => code,
      );
    expect([codes(""), codes("; lateral = sea")]).toEqual([["lateral"], []]);
  });

  test.each([
    [
      COLUMN.replace("0.8", "0.9 + x / 100 cm"),
      /between 0 and 1, but it is 1.0125 at x = 11.25 cm/,
    ],
    [COLUMN.replace("0.8", "0.5 + t / 1 yr"), /water_content/],
    [`${COLUMN}; water_content = 0.9`, /cannot exceed/],
    [`${COLUMN}; bioturbation = -1 cm2/yr`, /cannot be negative/],
    [`${COLUMN}; burial = [A] * 1 cm/yr/mM`, /cannot depend on \[A\]/],
    [`${COLUMN}; first = 4 cm`, /at most depth \/ cells/],
    [COLUMN.replace("4", "2.5"), /whole number/],
    [COLUMN.replace("4", "2e6"), /1000000/],
    ["column; depth = 1 cm; cells = 2", /no porosity/],
    [`${COLUMN}\nspecies B`, /B needs a diffusion/],
    [`${COLUMN}\nbed B`, /no bed/],
    [`${COLUMN}\nsolid S\nreaction r: S -> A; k = 1 1/yr`, /crosses phases/],
    [
      `${COLUMN}\nsolid S; unit = umol/g\nreaction r: S -> A; k = 1 1/yr; per = solid`,
      /needs solid_density/,
    ],
    [`${COLUMN}; top = mud\nsolid S\nwater mud; [S] = 1`, /cannot hold the solid/],
    [`${COLUMN}; deposit [A] = 1 umol/cm2/yr`, /top_flux/],
    [`${COLUMN}; top [A] = 0; top_flux [A] = 0`, /two conditions/],
    [`${COLUMN}; deposit [S] = flux([S])\nsolid S`, /flux of the solid/],
    [`${COLUMN}; irrigation = 1 1/yr`, /add top/],
    [`${COLUMN}\nreaction r: A ->; rate = flux([A]) / 1 cm`, /read-out for outputs/],
    [`${COLUMN}\noutput a = sample([A], 20 cm)`, /between 0 and 15 cm/],
    [`${COLUMN}\nbox; volume = 1 L`, /one domain/],
  ])("%j is refused", (text, message) => {
    expect(onlyError(SEDIMENT + text)).toMatch(message);
  });
});

describe("boxes", () => {
  const LAKE = `${UNITS}species A\nwater river; [A] = 1
box upper; volume = 100 m3; depth = 2 m; inflow river = 1 L/s; exchange lower = 5 m3/d
box lower; volume = 50 m2 * depth; depth = 6 m; under = upper; load [A] = 2 mol/d\n`;

  test("flows come from waters and from boxes", () => {
    const network = read(LAKE);
    const [upper, lower] = network.domain.kind === "boxes" ? network.domain.boxes : [];
    expect(
      upper.flows.map(({ kind, from, value }) => [
        kind,
        from.kind,
        from.index,
        valueOf(network, value),
      ]),
    ).toEqual([
      ["inflow", "water", 0, 86.4],
      ["exchange", "box", 1, 5],
    ]);
    expect([lower.under, valueOf(network, lower.loads[0].value)]).toEqual([0, 2000]);
  });

  test("a property is that of the box that asks", () => {
    const at = (place: number) =>
      computed("volume / depth + inside(lower) * 1 m2", LAKE, { place });
    expect([at(0), at(1)]).toEqual([50, 51]);
  });

  test("a bed is counted per area", () => {
    const network = read(
      `${LAKE}bed B; unit = mmol/m2\nreaction r: B -> A; rate = 12 mmol/m2/d; per = area`,
    );
    expect(changes(network, { place: 1 })).toEqual({
      B: expect.closeTo(-12, 12),
      A: expect.closeTo(2, 12),
    });
  });

  test("species that all count per mass need no density", () => {
    const head =
      "units; time = d; concentration = umol/kg\nspecies A\nsolid S\nreaction r: S -> A; k = 1 1/d\n";
    const { species, reactions } = read(head);
    expect(new Set([...species, ...reactions].map(({ weight }) => weight)).size).toBe(1);
    expect(onlyError(`${head}box; volume = 1 m3; load [A] = 1 mol/d`)).toMatch(/water_density/);
    expect(
      changes(read(`${head}box; volume = 1 m3; water_density = 1.025 kg/L`), { values: { S: 2 } }),
    ).toEqual({ S: -2, A: 2 });
  });

  test("light is the mean over the cell", () => {
    const light = (k: number) =>
      computed(`light(100, ${k} 1/m)`, LAKE, { thickness: 6, overhead: 2 });
    expect(light(0.5)).toBeCloseTo((100 * (Math.exp(-1) - Math.exp(-4))) / 3, 12);
    expect(light(0)).toBe(100);
  });

  test.each([
    [`${LAKE}box third; volume = 0 m3`, /must be positive/],
    [`${LAKE}box third; volume = 1 m3; under = third`, /third -> third/],
    [`${LAKE}box third; volume = 1 m3; exchange uper = 0`, /did you mean upper/],
    [`${LAKE}box third; volume = 1 m3\nlet a = depth`, /box third has none/],
    [`${LAKE}solid S; settling = 1 m/d; settles_to = A`, /not a bed species/],
    [`${UNITS}solid S; settling = 1 m/d`, /with a depth/],
  ])("%j is refused", (text, message) => {
    expect(onlyError(text)).toMatch(message);
  });
});

describe("channels", () => {
  const RIVER = `${UNITS}species O2\nwater w; [O2] = 1
channel side; length = 2 km; cells = 2; area = 5 m2; discharge = x * 1 m2/d; lateral = w
  joins main at 6 km
channel main; start = 1 km; length = 8 km; cells = 4; width = 10 m; depth = 2 m
  discharge = 100 m3/d; upstream = w; inflow w at 3 km = 20 m3/d
  load [O2] at 2 km = 5 mol/d; weir at 7 km; weir [O2] at 5 km = 2 * [O2]; weir at 5000 m\n`;

  test("hold their geometry and what stands along them", () => {
    const [side, main] = channelsOf(RIVER);
    expect([side.joins, main.edges]).toEqual([
      { channel: 1, position: 6000 },
      [1000, 3000, 5000, 7000, 9000],
    ]);
    expect(main.weirs.map(({ position, below }) => [position, below.length])).toEqual([
      [5000, 1],
      [7000, 0],
    ]);
    expect([main.inflows[0].position, main.loads[0].position]).toEqual([3000, 2000]);
  });

  test("share the cells in proportion", () => {
    const counts = (cells: number) =>
      channelsOf(RIVER, { cells }).map(({ edges }) => edges.length - 1);
    expect([counts(30), counts(2)]).toEqual([
      [10, 20],
      [1, 1],
    ]);
  });

  test("discharge by name includes inflows and tributaries", () => {
    const velocity = (x: number) => computed("discharge / area", RIVER, { place: 1, x });
    expect([2000, 4000, 8000].map(velocity)).toEqual([5, 6, 106]);
  });

  test("a flux is an amount per time", () => {
    expect(read(`${RIVER}output out = outflux([O2])`).outputs[0].unit).toBe("umol/d");
  });

  test.each([
    [`${RIVER}  joins side at 1 km`, /side -> main -> side/],
    [`${RIVER}  load [O2] at 10 km = 0`, /between 1000 and 9000 m/],
    [`${RIVER}  inflow w = 1 m3/s`, /inflow NAME at position = flow/],
    [`${RIVER}output a = sample([O2], 2 km)`, /also names one/],
    [`${UNITS}channel; length = 1 km; cells = 2`, /no area/],
  ])("%j is refused", (text, message) => {
    expect(onlyError(text)).toMatch(message);
  });
});
