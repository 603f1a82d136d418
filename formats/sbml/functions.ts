/** MathML's functions of one argument that the language has, by their names there. */
// prettier-ignore
export const BUILT_IN: ReadonlyMap<string, string> = new Map([
  ...["abs", "exp", "ln", "floor", "sin", "cos", "tan", "sinh", "cosh", "tanh"].map((name) => [name, name] as const),
  ["arcsin", "asin"], ["arccos", "acos"], ["arctan", "atan"],
]);

/**
 * Those that it lacks. An imported file defines the ones that it uses. Near 0 the logarithms
 * cancel, so the inverse hyperbolic functions take their series there. 170! is the last double.
 */
export const DEFINED: ReadonlyMap<string, { formals: string[]; body: string }> = new Map(
  Object.entries({
    "ceiling z": "-floor(-z)",
    "quotient a b": "if a / b < 0 then -floor(-a / b) else floor(a / b)",
    "rem a b": "a - b * quotient(a, b)",
    "factorial n":
      "if n < 0 or n > 170 or n != floor(n) then 0 / 0 else\n" +
      "    floor(0.5 + exp(sum(i in 2..170, if i <= n then ln(i) else 0)))",
    "sec z": "1 / cos(z)",
    "csc z": "1 / sin(z)",
    "cot z": "cos(z) / sin(z)",
    "sech z": "1 / cosh(z)",
    "csch z": "1 / sinh(z)",
    "coth z": "1 / tanh(z)",
    "arcsec z": "acos(1 / z)",
    "arccsc z": "asin(1 / z)",
    "arccot z": "atan(1 / z)",
    "arcsinh z":
      "if abs(z) < 0.003 then z - z^3 / 6 + 3 * z^5 / 40 else\n" +
      "    z / abs(z) * ln(abs(z) + sqrt(z^2 + 1))",
    "arccosh z": "ln(z + sqrt(z - 1) * sqrt(z + 1))",
    "arctanh z": "if abs(z) < 0.003 then z + z^3 / 3 + z^5 / 5 else ln((1 + z) / (1 - z)) / 2",
    "arcsech z": "arccosh(1 / z)",
    "arccsch z": "arcsinh(1 / z)",
    "arccoth z": "arctanh(1 / z)",
  }).map(([usage, body]) => {
    const [name, ...formals] = usage.split(" ");
    return [name, { formals, body }];
  }),
);

/** Every function that an imported file may call, which none of the model's own may hide. */
// prettier-ignore
export const CALLED: ReadonlySet<string> = new Set([
  ...BUILT_IN.values(), ...DEFINED.keys(), "sqrt", "log10", "min", "max", "mod", "sum",
]);

/** The statements that define what these lines call. */
export function definitionsFor(lines: readonly string[]): string[] {
  const callsIn = (line: string) => [...line.matchAll(/\b(\w+)\(/g)].map((found) => found[1]);
  const wanted = new Set(lines.flatMap((line) => callsIn(line.replace(/"[^"]*"/g, ""))));
  const statements: string[] = [];
  for (const name of wanted) {
    const definition = DEFINED.get(name);
    if (!definition) continue;
    statements.push(`function ${name}(${definition.formals.join(", ")}) = ${definition.body}`);
    for (const other of callsIn(definition.body)) wanted.add(other);
  }
  return statements;
}
