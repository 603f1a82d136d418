// A model as plain data, with the text of every file it reads. Threads and cluster nodes build from
// this alone, so that a file which is edited meanwhile cannot change a sweep halfway.

import { basename } from "node:path";
import { Build } from "../../library/build.js";
import { diskFiles } from "../../library/files.js";
import type { Recipe } from "../../library/pipeline.js";
import { readState } from "../../library/state-file.js";
import type { Request, Simulator } from "../../runtime/simulator.js";
import type { Varied } from "./design.js";

interface Text {
  readonly file: string;
  readonly text: string;
}

export interface PackedModel extends Pick<Recipe, "scenario" | "cells" | "engine"> {
  /** The network first. Their names have no folder, so that results do not say where they lay. */
  readonly files: readonly Text[];
  /** The file that each `path` leads to from the file that names it. */
  readonly links: readonly { readonly from: string; readonly path: string; readonly to: string }[];
  /** The values that the user has set, in the coherent units. */
  readonly set: readonly { name: string; value: number; structural: boolean }[];
  readonly state?: Text;
  readonly options: Pick<Request, "from" | "until" | "every" | "rtol" | "atol" | "integrator">;
}

/** The model with one member's parameters. */
export interface Setup {
  readonly build: Build;
  readonly simulator: Simulator;
  readonly request: Request;
}

export function packModel({ build, request }: Setup, state?: Text): PackedModel {
  const { recipe, network } = build;
  const packed = new Map<string, Text>();
  const pack = (path: string, text = "") => {
    let file = basename(path);
    const isTaken = () => [...packed.values()].some((other) => other.file === file);
    for (let copy = 2; isTaken(); copy++) file = `${basename(path)} (${copy})`;
    if (!packed.has(path)) packed.set(path, { file, text });
    return packed.get(path)?.file ?? file;
  };
  pack(recipe.file ?? "", recipe.text);
  const links: PackedModel["links"][number][] = [];
  const read = (path: string, from: string) => {
    const found = diskFiles.read(path, from);
    links.push({ from: pack(from), path, to: pack(found.file, found.text) });
    return found;
  };
  new Build({ ...recipe, files: { read } });
  const { scenario, cells, engine } = recipe;
  const { parameters, from, until, every, rtol, atol, integrator } = request;
  return {
    files: [...packed.values()],
    links,
    scenario,
    cells,
    engine,
    set: network.parameters.flatMap(({ name }, k) => {
      const value = parameters.get(k);
      const structural = recipe.parameters?.has(name) ?? false;
      return value === undefined ? [] : { name, value, structural };
    }),
    state: state && { ...state, file: basename(state.file) },
    options: { from, until, every, rtol, atol, integrator },
  };
}

export interface UnpackedModel {
  /** With no parameter varied. */
  readonly base: Setup;
  /** Whether a varied parameter is structural, so that members are compiled anew. */
  readonly recompiles: boolean;
  /** With these values of the varied parameters. */
  readonly setupAt: (values: readonly number[]) => Setup;
}

export function unpackModel(model: PackedModel, varied: readonly Varied[]): UnpackedModel {
  const { files, links, scenario, cells, engine, set, state, options } = model;
  const read = (path: string, from: string) => {
    const link = links.find((other) => other.from === from && other.path === path);
    const found = files.find(({ file }) => file === link?.to);
    if (!found) throw new Error("the network did not read it when the sweep began");
    return found;
  };
  const entries = (list: PackedModel["set"]) =>
    list.map(({ name, value }) => [name, value] as const);
  let last: { key: string; build: Build; start: Request["start"] } | undefined;
  const setupWith = (given: PackedModel["set"]): Setup => {
    const shaping = entries(given.filter(({ structural }) => structural));
    const key = String(shaping);
    if (last?.key !== key) {
      const recipe = { ...files[0], files: { read }, scenario, cells, engine };
      const build = new Build({ ...recipe, parameters: new Map(shaping) });
      last = { key, build, start: state && readState(build, state.file, state.text, []) };
    }
    const { build, start } = last;
    const parameters = new Map<number, number>();
    for (const { name, value } of given) {
      const index = build.network.parameters.findIndex((other) => other.name === name);
      // A loop that has been shortened no longer declares some parameters.
      if (index >= 0) parameters.set(index, value);
    }
    return { build, simulator: build.simulator, request: { ...options, parameters, start } };
  };

  const base = setupWith(set);
  const { parameters } = base.build.network;
  const structural = varied.map(({ name }) =>
    parameters.some((other) => other.name === name && other.structural),
  );
  return {
    base,
    recompiles: structural.includes(true),
    setupAt: (values) =>
      setupWith([
        ...set,
        ...varied.map(({ name, scale, offset }, k) => {
          return { name, structural: structural[k], value: values[k] * scale + offset };
        }),
      ]),
  };
}
