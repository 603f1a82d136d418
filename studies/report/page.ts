import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot, reasonOf } from "../../library/files.js";
import { StoichError } from "../../runtime/errors.js";

/** Makes the browser itself refuse the page any access to a network. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** The text of a file of the built package. */
export function installed(path: string): string {
  try {
    return readFileSync(join(packageRoot(), path), "utf8");
  } catch (error) {
    const message = `cannot read Stoich's own ${path}: ${reasonOf(error)}; \`npm run build\` makes it`;
    throw new StoichError("usage", message);
  }
}

export function madeBy(command: string): string {
  const { version } = JSON.parse(installed("package.json")) as { version: string };
  return `stoich ${command}, version ${version}`;
}

/**
 * Gives the function that prints a whole page, which web/PAGE/main.ts draws from its data.
 * A file's words are only in the JSON, where no `<` is left to end the element.
 */
export function pagePrinter(page: "report" | "fit" | "sweep"): (data: object) => string {
  const script = installed("dist/web/report.js").replace(/<(?=\/script|!--)/gi, "\\x3c");
  return (data) => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>Stoich report</title>
</head>
<body data-page="${page}">
<noscript>This report needs JavaScript to draw its plots.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
