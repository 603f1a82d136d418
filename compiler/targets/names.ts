/** Leaves room for a counter and a prefix within the 63 characters of Fortran and C. */
const LONGEST_BASE = 40;

/** Letters, digits and single underscores, starting with a letter: `CO3-2` gives `CO3_m2`. */
export function identifier(wanted: string, longest = LONGEST_BASE): string {
  return wanted
    .replace(/\+(\d*)(?=\)?$)/, "_p$1")
    .replace(/-(\d*)(?=\)?$)/, "_m$1")
    .replace(/[^A-Za-z0-9]+/g, "_")
    .replace(/^_/, "")
    .replace(/^(?![A-Za-z])/, "n")
    .slice(0, longest)
    .replace(/_$/, "");
}

interface Rules {
  readonly longest?: number;
  readonly ignoresCase?: boolean;
  /** A name that means something else gets a final underscore. It is asked in lower case where case is ignored. */
  isReserved?(name: string): boolean;
}

/** Gives out identifiers that are distinct, and as near to the users' names as can be. */
export class Identifiers {
  private readonly uses = new Map<string, number>();

  constructor(private readonly rules: Rules = {}) {}

  take(wanted: string): string {
    const { longest, ignoresCase = true, isReserved } = this.rules;
    const keyOf = (name: string) => (ignoresCase ? name.toLowerCase() : name);
    const base = identifier(wanted, longest);
    let count = this.uses.get(keyOf(base)) ?? 1;
    let name = base;
    while (this.uses.has(keyOf(name))) name = `${base}_${++count}`;
    this.uses.set(keyOf(base), count).set(keyOf(name), 1);
    return isReserved?.(keyOf(name)) ? `${name}_` : name;
  }
}
