// Some functions of this folder also go into generated code, as they are in TypeScript and translated
// in C and Fortran. They keep to what compiler/targets/portable/translate.ts reads: numbers, arrays
// that the caller owns, and plain loops. One that returns a value changes nothing.

/** A number that is an integer in C and Fortran. */
export type Int = number;
