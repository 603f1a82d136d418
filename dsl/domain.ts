import type { Expr, Located } from "./expression.js";
import type { Span } from "./source.js";

export type Domain =
  | { readonly kind: "batch" }
  | { readonly kind: "boxes"; readonly boxes: readonly Box[] }
  | Column
  | { readonly kind: "channels"; readonly channels: readonly Channel[] };

/** A value given for one species, such as `deposit [X] = v`. */
export interface SpeciesValue extends Located {
  readonly species: number;
}

export interface Box {
  /** Absent for a file's one unnamed box. */
  readonly name?: string;
  /** Water and solids together. Where it varies, the outflow is what balances the water. */
  readonly volume: Located;
  readonly depth?: Located;
  /** Solids stay in a porous box, and move with the water in any other. */
  readonly porosity?: Expr;
  /** The box that lies on top of this one; what settles out of it arrives here. */
  readonly under?: number;
  /** Pure water that leaves, as a volume per time. */
  readonly evaporation?: Located;
  /** Amounts per time. */
  readonly loads: readonly SpeciesValue[];
  readonly flows: readonly BoxFlow[];
  readonly at: Span;
}

export interface BoxFlow extends Located {
  readonly kind: "inflow" | "exchange";
  readonly from: { readonly kind: "water" | "box"; readonly index: number };
}

/** One end of a column. A species that is given nothing here has no gradient there. */
export interface ColumnEnd {
  /** The water whose solutes are held at this end. */
  readonly water?: number;
  /** Concentrations held at this end, in place of the water's. */
  readonly values: readonly SpeciesValue[];
  /** Total fluxes into the column, as amounts per area and time. */
  readonly fluxes: readonly SpeciesValue[];
}

export interface Column {
  readonly kind: "column";
  /** The cells' boundaries, from 0 to the depth. */
  readonly edges: readonly number[];
  readonly porosity: Expr;
  /** Water per bulk volume; the porosity unless the file gives `water_content`. */
  readonly waterContent: Expr;
  readonly tortuosity: Expr;
  readonly burial: Expr;
  readonly bioturbation: Expr;
  readonly soluteMixing: Expr;
  readonly irrigation: Expr;
  /** The Darcy flux, positive downward, on top of the water that is buried. */
  readonly flow?: Expr;
  /** The water that enters from the side where `flow` or the water content calls for more. */
  readonly lateral?: number;
  /** Exchange with the lateral water, per volume of pore water and time. */
  readonly lateralExchange?: Expr;
  readonly boundaryLayer?: Expr;
  /** A solid with no value and no flux at the top has a flux of 0. */
  readonly top: ColumnEnd;
  readonly bottom: ColumnEnd;
  readonly at: Span;
}

export interface Channel {
  readonly name?: string;
  /** The cells' boundaries, from upstream to downstream. */
  readonly edges: readonly number[];
  readonly area: Expr;
  readonly depth?: Expr;
  /** The channel's own discharge; `inflows` and channels that join it add to it downstream. */
  readonly discharge: Expr;
  readonly dispersion: Expr;
  /** The waters at the two ends. An end with none has no gradient. */
  readonly upstream?: number;
  readonly downstream?: number;
  /** The water that enters along the way where the discharge or the area calls for more. */
  readonly lateral?: number;
  /** Where this channel's downstream end flows into another. Channels form a tree. */
  readonly joins?: { readonly channel: number; readonly position: number };
  readonly inflows: readonly (Located & { readonly water: number; readonly position: number })[];
  /** Amounts per time. */
  readonly loads: readonly (SpeciesValue & { readonly position: number })[];
  /** Each gives a concentration below the weir from those above it. Nothing disperses across. */
  readonly weirs: readonly {
    readonly position: number;
    readonly below: readonly SpeciesValue[];
    readonly at: Span;
  }[];
  readonly at: Span;
}

/** For each box, or for the whole of another domain: whether its solids stay when the water moves. */
export function porousPlaces(domain: Domain): boolean[] {
  return domain.kind === "boxes"
    ? domain.boxes.map(({ porosity }) => porosity !== undefined)
    : [domain.kind === "column"];
}

/** Whether a water flows into the domain, or stands at one of its boundaries. */
export function usesWater(domain: Domain, water: number): boolean {
  switch (domain.kind) {
    case "batch":
      return false;
    case "boxes":
      return domain.boxes.some(({ flows }) =>
        flows.some(({ from }) => from.kind === "water" && from.index === water),
      );
    case "column":
      return [domain.top.water, domain.bottom.water, domain.lateral].includes(water);
    case "channels":
      return domain.channels.some(({ upstream, downstream, lateral, inflows }) =>
        [upstream, downstream, lateral, ...inflows.map((inflow) => inflow.water)].includes(water),
      );
  }
}
