// What the JavaScript engine computes for a network in its own domain, with transport switched off.

import { vi } from "vitest";
import { System } from "../../../compiler/system/system.js";
import * as sides from "../../../compiler/mesh/beyond.js";
import type { Network } from "../../../dsl/network.js";
import { Build } from "../../../library/build.js";
import { engineFor, translate, type Recipe } from "../../../library/pipeline.js";
import { Problem } from "../../../runtime/problem.js";
import type { Settings } from "./probes.js";

/** The probes get at most this many of a grid's cells, evenly spread. */
const MOST_CELLS = 4;

function withoutTransport(network: Network) {
  const carried = vi.spyOn(System.prototype, "carried").mockImplementation(function (this: System) {
    return this.model.components.map(() => this.model.g.zero);
  });
  // What lies beyond a cell is an input of a kernel, and 0 by default.
  const beyond = vi.spyOn(sides, "beyond").mockImplementation(({ g }) => g.zero);
  try {
    return engineFor(translate(network).program, "js");
  } finally {
    carried.mockRestore();
    beyond.mockRestore();
  }
}

export interface Expected {
  readonly name: string;
  readonly value: number;
}

/** The input of a probe at a state in which every reaction runs, and all that it should print. */
export function reference(recipe: Recipe, time: number, settings: Settings) {
  const build = new Build(recipe);
  const { network } = build;
  const problem = new Problem(withoutTransport(network));
  const { kernel, workspace, routines } = problem;
  const { cells, states, pattern } = kernel;
  const start = problem.reset(build.configure(Object.entries(settings)).parameters).from || 0;
  problem.begin(start);
  problem.setTime(time);
  routines.initial();

  const totals = states.length - network.variables.length;
  const units = states.map(
    ({ name, unit }, k) =>
      network.variables[k - totals]?.unit ??
      network.species.find((one) => one.temperature && one.name === name)?.unit ?? {
        scale: unit,
        offset: 0,
      },
  );
  const count = Math.min(cells, MOST_CELLS);
  const chosen = Array.from({ length: count }, (_, k) =>
    Math.floor((k * (cells - 1)) / (count - 1 || 1)),
  );
  const expected: Expected[] = [];
  const expect = (
    what: string,
    names: readonly string[],
    at: (k: number, cell: number) => number,
  ) => {
    for (const cell of chosen)
      names.forEach((name, k) =>
        expected.push({ name: `${what} ${name} in cell ${cell}`, value: at(k, cell) }),
      );
  };
  const names = states.map(({ name }) => name);
  const own = (k: number, cell: number) =>
    (workspace.state[k * cells + cell] - units[k].offset) / units[k].scale;
  const cold = (routine: () => void) => {
    workspace.guesses.fill(NaN);
    routine();
  };
  expect("initial", names, own);

  const given = names.map((_, k) =>
    Array.from({ length: cells }, (_, cell) => {
      const wobble = 1 + 0.01 * Math.sin(1 + k + 7 * cell);
      return (own(k, cell) || 0.3) * wobble;
    }),
  );
  given.forEach((values, k) =>
    workspace.state.set(
      values.map((value) => value * units[k].scale + units[k].offset),
      k * cells,
    ),
  );
  const regions = [...new Set(kernel.places)];
  const lines = chosen.map((cell) => {
    const place = kernel.places ? regions.indexOf(kernel.places[cell]) + 1 : 1;
    return [kernel.x?.[cell] ?? 0, place, ...given.map((values) => values[cell])].join(" ");
  });

  cold(routines.rates);
  expect("change of", names, (k, cell) => workspace.change[k * cells + cell] / units[k].scale);
  cold(routines.jacobian);
  const pairs = names.flatMap((column) => names.map((row) => `${row} by ${column}`));
  expect("slope of", pairs, (k, cell) => {
    const [row, column] = [k % names.length, Math.floor(k / names.length)];
    const entry = pattern.entries.findIndex(
      ([i, j, link]) => i === row && j === column && link < 0,
    );
    const scale = units[column].scale / units[row].scale;
    return entry < 0 ? 0 : workspace.jacobian[entry * cells + cell] * scale;
  });
  cold(routines.speciate);
  expect("species", kernel.species, (k, cell) => {
    const { scale, offset } = network.species[k].unit;
    return (workspace.species[k * cells + cell] - offset) / scale;
  });
  routines.invariants();
  expect("invariant", names, (k, cell) => (k < totals ? own(k, cell) : 0));
  expect("failed", ["requirement"], () => 0);
  return { input: [`${count} ${time}`, ...lines, ""].join("\n"), expected, totals };
}
