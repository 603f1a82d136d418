// What `stoich fit --json` prints. docs/fitting.md describes each field.

export interface FittedParameter {
  readonly value: number;
  readonly unit: string;
  readonly start: number;
  readonly standardError: number | null;
  readonly identifiable: boolean;
  readonly confoundedWith: readonly string[];
  /** The bound that it ended on. */
  readonly bound: "lower" | "upper" | null;
}

export interface FittedObservation {
  readonly output: string;
  readonly time?: number;
  readonly x?: number;
  readonly place?: string;
  readonly observed: number;
  readonly fitted: number;
  /** As stated, or else as estimated. */
  readonly uncertainty: number | null;
}

type ByName<T> = Readonly<Record<string, T>>;

export interface FitResult {
  readonly converged: boolean;
  readonly parameters: ByName<FittedParameter>;
  readonly correlations: ByName<ByName<number | null>>;
  /** Null unless every observation states its uncertainty. */
  readonly chiSquare: number | null;
  readonly degreesOfFreedom: number;
  readonly outputs: ByName<{ readonly count: number; readonly rmse: number }>;
  readonly observations: readonly FittedObservation[];
  readonly units: ByName<string>;
  readonly starts: {
    readonly tried: number;
    readonly failed: number;
    readonly reachedBest: number;
  };
  readonly stats: { readonly solveMs: number; readonly solves: number };
  readonly warnings: readonly string[];
}

/** A few words on what is wrong with an estimate; empty if nothing is. */
export function remarkOn({ identifiable, confoundedWith, bound }: FittedParameter): string {
  const partners = confoundedWith.length > 0 ? ` apart from ${confoundedWith.join(", ")}` : "";
  return [identifiable ? [] : `not identified${partners}`, bound ? `on its ${bound} bound` : []]
    .flat()
    .join("; ");
}
