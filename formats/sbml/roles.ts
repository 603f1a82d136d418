// What each SBML quantity becomes in the language.

import { invalid } from "./elements.js";
import { ONE, partsOf, print, quotient, type Formula } from "./formula.js";
import type { Quantity, SbmlModel, SbmlReaction } from "./model.js";

export interface Role {
  /** The statement that holds its value. */
  readonly holder: "param" | "let" | "variable" | "species" | "fixed";
  /** What the value of its id is multiplied by to give the value that is held. */
  readonly scale: Formula;
  /** How much a unit of a reaction's extent changes the value that is held. */
  readonly gain: Formula;
  /** Whether the value of its id can change in a run. */
  readonly varies: boolean;
}

export class Roles {
  /** The species that fast reactions change. */
  readonly fast = new Set<Quantity>();
  private readonly assigned: ReadonlySet<Quantity>;
  private readonly written = new Set<Quantity>();
  /** An equilibrium's coefficients are also its powers, so they cannot make up for sizes. */
  private countsExtents = false;

  constructor(private readonly model: SbmlModel) {
    this.assigned = new Set(model.events.flatMap(({ assignments }) => [...assignments.keys()]));
    for (const reaction of model.reactions.values()) {
      for (const { species } of reaction.participants) {
        this.written.add(species);
        if (species.reactive && species.rule) {
          const message = `${species.id} is changed by both a rule and reaction ${reaction.id}`;
          throw invalid(message, species.rule.at, 'give it boundaryCondition="true"');
        }
      }
      if (reaction.fast) this.addFast(reaction);
    }
  }

  of(quantity: Quantity): Role {
    const { kind, rule, size, conversion, reactive } = quantity;
    const plain = { scale: ONE, gain: quotient(conversion, size), varies: true };
    if (rule) return { ...plain, holder: rule.kind === "rate" ? "variable" : "let" };
    if (this.countsExtents && this.fast.has(quantity))
      return { holder: "species", scale: quotient(size, conversion), gain: ONE, varies: true };
    const isDiluted = size.kind === "symbol" && this.varies(size.id);
    const isAssigned = this.assigned.has(quantity);
    const holder =
      reactive && this.written.has(quantity)
        ? "species"
        : kind === "species" && !isAssigned && !isDiluted
          ? "fixed"
          : "param";
    // As its compartment grows, a species keeps its amount.
    if (isDiluted) return { holder, scale: size, gain: conversion, varies: true };
    return { ...plain, holder, varies: holder === "species" || isAssigned };
  }

  /** Every quantity on whose held value these formulas depend. */
  reads(...formulas: Formula[]): Set<Quantity> {
    const found = new Set<Quantity>();
    const seen = new Set<string>();
    for (const formula of formulas) {
      for (const part of partsOf(formula)) {
        if ((part.kind !== "symbol" && part.kind !== "rateOf") || seen.has(print(part))) continue;
        seen.add(print(part));
        const [quantity, law] = [this.model.quantities.get(part.id), this.lawOf(part.id)];
        if (law) formulas.push(law);
        if (!quantity) continue;
        found.add(quantity);
        formulas.push(this.of(quantity).scale);
        const { rule } = quantity;
        if (rule && (rule.kind === "assignment" || part.kind === "rateOf"))
          formulas.push(rule.formula);
        if (part.kind === "rateOf") formulas.push(...this.changers(quantity));
      }
    }
    return found;
  }

  private lawOf(id: string): Formula | undefined {
    return this.model.reactions.get(id)?.law;
  }

  /** All that the rate of change of a species is made of. */
  private changers(species: Quantity): Formula[] {
    const { size } = species;
    return [...this.model.reactions.values()]
      .flatMap(({ law, participants }) =>
        participants.flatMap((one) => (one.species === species ? [law, one.stoichiometry] : [])),
      )
      .concat(size.kind === "symbol" ? [size, { ...size, kind: "rateOf" }] : []);
  }

  private varies(id: string): boolean {
    const quantity = this.model.quantities.get(id);
    return quantity !== undefined && this.of(quantity).varies;
  }

  private addFast({ participants }: SbmlReaction): void {
    const changed = participants.map(({ species }) => species).filter((one) => one.reactive);
    for (const species of changed) this.fast.add(species);
    const gains = changed.map(({ conversion, size }) => print(quotient(conversion, size)));
    const isDiluted = changed.some(({ size }) => size.kind === "symbol" && this.varies(size.id));
    if (new Set(gains).size > 1 || isDiluted) this.countsExtents = true;
  }
}
