/** The text of a file, as Vite and scripts/bundle.js give it. */
declare module "*?raw" {
  const text: string;
  export default text;
}
