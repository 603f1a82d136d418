// Finds expressions that are zero for every input, such as the derivative of shares that add up to
// one. Each is evaluated exactly, modulo a prime, at random points (Schwartz 1980, Zippel 1979).
// Any operation but arithmetic stands for an arbitrary function of its arguments.

import type { Graph } from "./graph.js";
import { argsOf, walk, type Node } from "./node.js";

/** Below 2^26.5, so that a product of two residues is exact in a double. */
const PRIMES = [94906249, 94906247, 94906219];

function scramble(seed: number, value: number): number {
  const mixed = Math.imul(seed ^ value, 0x9e3779b1);
  const again = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return (again ^ (again >>> 13)) >>> 0;
}

function power(base: number, exponent: number, prime: number): number {
  let result = 1;
  for (; exponent > 0; exponent >>= 1, base = (base * base) % prime) {
    if (exponent & 1) result = (result * base) % prime;
  }
  return result;
}

/** A finite double is a whole number over a power of two. */
function residueOf(value: number, prime: number): number {
  let halvings = 0;
  for (; !Number.isInteger(value); halvings++) value *= 2;
  return ((((value % prime) + prime) % prime) * power((prime + 1) / 2, halvings, prime)) % prime;
}

function residues({ limits }: Graph, prime: number): (node: Node) => number {
  const known = new Map<Node, number>();
  const of = (node: Node) => known.get(node) ?? NaN;

  function compute(node: Node): number {
    if (node.kind === "constant" && Number.isFinite(node.value))
      return residueOf(node.value, prime);
    if (node.kind !== "apply") return scramble(prime, node.id) % prime;
    const equivalent = limits.equivalent.get(node);
    if (equivalent) return of(equivalent);
    const a = of(node.args[0]);
    const b = node.args.length > 1 ? of(node.args[1]) : 0;
    switch (node.operator) {
      case "add":
        return (a + b) % prime;
      case "sub":
        return (a - b + prime) % prime;
      case "neg":
        return (prime - a) % prime;
      case "mul":
        return (a * b) % prime;
      case "div":
        return b === 0 ? NaN : (a * power(b, prime - 2, prime)) % prime;
      default:
        return scramble(prime, node.id) % prime;
    }
  }

  const parts = (node: Node) => (node.kind === "apply" ? argsOf(node) : []);
  const settled = (node: Node) => known.has(node);
  return (root) => {
    walk(root, parts, settled, (node) => known.set(node, compute(node)));
    return of(root);
  };
}

/** A test for being identically zero. It errs only by a chance of about one in 10^20. */
export function zeroTest(g: Graph): (node: Node) => boolean {
  const fields = PRIMES.map((prime) => residues(g, prime));
  return (node) => fields.every((residue) => residue(node) === 0);
}
