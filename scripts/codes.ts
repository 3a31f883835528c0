// Writes docs/codes.md from every problems.ts: `npm run docs:codes`.
import { readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Problem } from "../content/diagnostics/index.ts";
import { assetPath } from "../support/assets.ts";

export type Entry = Pick<Problem<never>, "code" | "severity" | "about"> & { file: string };

const SOURCE_FOLDERS = ["activities", "builds", "cli", "content", "git", "server", "service", "step-images", "store"];

/** The first heading whose pattern matches a file gets its codes. */
const SECTIONS: [RegExp, string][] = [
  [/^content\/(?:source\/(?:checks|repository|web-sheets)|diagnostics)\//, "Checking a repository"],
  [/^content\/tools\/(?:edition|import)\//, "Editions and imports"],
  [/^content\/(?:assemble|source)\//, "Converting pages, pictures and exercises"],
  [/^content\/bake\//, "Baking with a style"],
  [/^content\//, "Making the formats"],
  [/^/, "Running a build"],
];

export async function catalogue(): Promise<Entry[]> {
  const present = readdirSync(assetPath()).filter((folder) => SOURCE_FOLDERS.includes(folder));
  const files = present
    .flatMap((folder) =>
      readdirSync(assetPath(folder), { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)),
    )
    .filter((file) => basename(file) === "problems.ts")
    .map((file) => file.replaceAll("\\", "/"));
  const found = new Map<Problem<never>, string>();
  for (const file of files.sort()) {
    for (const value of Object.values(await import(pathToFileURL(assetPath(file)).href))) {
      if (isProblem(value) && !found.has(value)) found.set(value, file);
    }
  }
  const entries = [...found].map(([{ code, severity, about }, file]) => ({ code, severity, about, file }));
  return entries.sort((a, b) => (a.code < b.code ? -1 : 1));
}

function isProblem(value: unknown): value is Problem<never> {
  return typeof value === "function" && "code" in value && "about" in value;
}

export function codesPage(entries: readonly Entry[]): string {
  const sections = SECTIONS.map(([, heading]) => {
    const own = entries.filter(({ file }) => SECTIONS.find(([pattern]) => pattern.test(file))?.[1] === heading);
    const rows = own.map(({ code, severity, about }) => `| \`${code}\` | ${severity} | ${escapeCell(about)} |\n`);
    return rows.length > 0 ? `\n## ${heading}\n\n| code | severity | meaning |\n|---|---|---|\n${rows.join("")}` : "";
  });
  return `# Codes

Every problem that Nisaba reports has a code, which never changes. An error stops a build, and a warning does not.
\`nisaba validate\` and the editor find those of the first table; the rest show in a build or a preview.

\`npm run docs:codes\` writes this page from the \`problems.ts\` files of the source.
${sections.join("")}`;
}

/** Outside code spans, Markdown would take `<` for a tag. */
function escapeCell(text: string): string {
  return text.replace(/`[^`]*`|</g, (part) => (part === "<" ? "&lt;" : part)).replaceAll("|", "\\|");
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href) {
  writeFileSync(assetPath("docs/codes.md"), codesPage(await catalogue()));
}
