import type { Diagnostic } from "../../dsl/diagnostics.js";
import type { Network } from "../../dsl/network.js";
import type { Span } from "../../dsl/source.js";
import { listOf } from "../../dsl/report.js";

/** What a network may hold besides its chemistry. */
export type Part = "domain" | "forcings" | "events" | "spinup" | "outputs";

interface Found {
  readonly part: Part;
  readonly name: string;
  readonly at: Span;
}

function domainOf({ domain }: Network): { name: string; at: Span } | undefined {
  switch (domain.kind) {
    case "batch":
      return undefined;
    case "column":
      return { name: "transport in the column", at: domain.at };
    case "boxes":
      return {
        name: `transport in the ${domain.boxes.length > 1 ? "boxes" : "box"}`,
        at: domain.boxes[0].at,
      };
    case "channels":
      return {
        name: `transport in the channel${domain.channels.length > 1 ? "s" : ""}`,
        at: domain.channels[0].at,
      };
  }
}

function counted(part: Part, noun: string, items: readonly { readonly at: Span }[]): Found[] {
  if (items.length === 0) return [];
  return [{ part, name: `${items.length} ${noun}${items.length > 1 ? "s" : ""}`, at: items[0].at }];
}

function spinupOf({ run, at }: Network): Found[] {
  const { spinup } = run;
  if (!spinup) return [];
  const span = "period" in spinup ? spinup.period : "duration" in spinup ? spinup.duration : null;
  return [{ part: "spinup", name: "the spin-up", at: (span ?? run.until ?? { at }).at }];
}

/** The outputs that the file asks for. The default ones stand where the species are declared. */
export function statedOutputs(network: Network) {
  const declared = [...network.species, ...network.variables];
  const isDeclaration = (span: Span) =>
    declared.some(({ at }) => at.source === span.source && at.start === span.start);
  return network.outputs.some(({ at }) => isDeclaration(at)) ? [] : network.outputs;
}

/**
 * The warning that lists what a target leaves to its host, or none when the network has nothing
 * of the kind. `kept` names the parts that the target does carry over.
 */
export function leftOut(
  network: Network,
  target: string,
  kept: readonly Part[] = [],
  keptOutputs: readonly { readonly name: string }[] = [],
): Diagnostic[] {
  const domain = domainOf(network);
  const found: Found[] = [
    ...(domain ? [{ part: "domain" as const, ...domain }] : []),
    ...counted("forcings", "forcing table", network.forcings),
    ...counted("events", "event", network.events),
    ...spinupOf(network),
    ...counted(
      "outputs",
      "output",
      statedOutputs(network).filter(({ name }) => !keptOutputs.some((one) => one.name === name)),
    ),
  ].filter(({ part }) => !kept.includes(part));
  if (found.length === 0) return [];
  return [
    {
      severity: "warning",
      code: "left-out",
      at: found[0].at,
      message: `the ${target} target leaves out ${listOf(found.map(({ name }) => name))}`,
      related: found.slice(1).map(({ name, at }) => ({ at, message: `left out: ${name}` })),
      help: "the host must supply what it needs of these",
    },
  ];
}
