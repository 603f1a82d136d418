import { readFileSync } from "node:fs";
import { filesOf } from "./reading.js";

export function textOf(path: string): string {
  return readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
}

const PAGES = [
  "docs/language.md",
  "docs/phases.md",
  "docs/isotopes.md",
  "docs/domains.md",
  "docs/files.md",
];

/** A block that a page introduces with "`name`:" is a file that the other examples may read. */
const blocks = PAGES.flatMap((page) =>
  [...textOf(page).matchAll(/(?:`([\w.]+)`:\n\n)?```(rnet|csv)\n([^]*?)```/g)].map(
    ([, name, language, text]) => {
      return { title: `${page}: ${text.split("\n")[0]}`, name, language, text };
    },
  ),
);

export const EXAMPLES = blocks.filter(({ language }) => language === "rnet");

export const NAMED_EXAMPLES: Record<string, string> = Object.fromEntries(
  blocks.filter(({ name }) => name).map(({ name, text }) => [name, text]),
);

export const EXAMPLE_FILES = filesOf(NAMED_EXAMPLES);
