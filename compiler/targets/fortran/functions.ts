// What Fortran lacks of math/operators.ts, or leaves to the compiler.

interface Own {
  readonly text: string;
  /** The others that it calls. */
  readonly needs?: readonly string[];
}

const real = (name: string, args: string, body: string) => `
pure real(dp) function ${name}(${args}) result(y)
${args && `  real(dp), intent(in) :: ${args}\n`}${body.replace(/^\n/, "")}
end function ${name}`;

const bits = (name: string, pattern: string): Own => ({
  text: real(
    name,
    "",
    `
  use, intrinsic :: iso_fortran_env, only: int64
  y = transfer(${pattern}_int64, 1.0_dp)`,
  ),
});

export const FORTRAN_FUNCTIONS: Readonly<Record<string, Own>> = {
  not_a_number: bits("not_a_number", String(0x7ff8n << 48n)),
  infinity: bits("infinity", String(0x7ffn << 52n)),
  equal: {
    text: `
pure logical function equal(a, b)
  real(dp), intent(in) :: a, b
  equal = a <= b .and. a >= b
end function equal`,
  },
  lesser: {
    text: real(
      "lesser",
      "a, b",
      `
  ! Unlike min, this never hides a NaN.
  y = merge(a, merge(b, a + b, b < a), a <= b)`,
    ),
  },
  greater: {
    text: real(
      "greater",
      "a, b",
      `
  ! Unlike max, this never hides a NaN.
  y = merge(a, merge(b, a + b, b > a), a >= b)`,
    ),
  },
  round_down: {
    text: real(
      "round_down",
      "a",
      `
  y = aint(a)
  if (y > a) y = y - 1`,
    ),
  },
  power: {
    needs: ["equal", "not_a_number"],
    text: real(
      "power",
      "a, b",
      `
  ! The standard forbids a real power of a negative number, even a whole one.
  y = abs(a)**b
  if (a < 0) then
    if (.not. equal(b, aint(b))) y = not_a_number()
    if (abs(mod(b, 2.0_dp)) > 0) y = -y
  end if`,
    ),
  },
  exp_minus_one: {
    text: real(
      "exp_minus_one",
      "a",
      `
  if (abs(a) < 1) then
    y = 2 * exp(a / 2) * sinh(a / 2)
  else
    y = exp(a) - 1
  end if`,
    ),
  },
};

/** Those of these functions that have been called, and all that they need. */
export function ownFunctions(called: ReadonlySet<string>): string[] {
  const wanted = new Set(
    [...called].flatMap((name) => [name, ...(FORTRAN_FUNCTIONS[name]?.needs ?? [])]),
  );
  return Object.entries(FORTRAN_FUNCTIONS).flatMap(([name, { text }]) =>
    wanted.has(name) ? [...text.trim().split("\n"), ""] : [],
  );
}
