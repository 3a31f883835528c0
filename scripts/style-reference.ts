// Writes docs/style-reference.md from the schema of a style: `npm run docs:styles`.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Counter } from "../schemas/style/common.ts";
import { ExerciseRule, NoteRule } from "../schemas/style/exercises.ts";
import { StyleConfig } from "../schemas/style/index.ts";
import { GeneratedPage, SolutionArea } from "../schemas/style/pages.ts";
import { assetPath } from "../support/assets.ts";

interface Schema {
  type?: string | string[];
  description?: string;
  format?: string;
  enum?: unknown[];
  $ref?: string;
  items?: Schema;
  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
  allOf?: { else: Schema }[];
}

/** What several keys share, and so gets a table of its own. */
const SHARED: Record<string, Schema> = {
  Counter,
  "Note rule": NoteRule,
  "Exercise rule": ExerciseRule,
  "Generated page": GeneratedPage,
  "Solution area": SolutionArea,
};

const linkTo = (title: string) => `[${title.toLowerCase()}](#${title.toLowerCase().replaceAll(" ", "-")})`;

function sharedName({ properties = {} }: Schema): string | undefined {
  const keys = (of: object) =>
    Object.keys(of)
      .filter((key) => key !== "pages")
      .join();
  return Object.keys(SHARED).find((name) => keys(SHARED[name]?.properties ?? {}) === keys(properties));
}

/** Names a value's kind. An object that is not shared is added to `tables`. */
function kindOf(schema: Schema, key: string, tables: Map<string, Schema>): string {
  const types = [schema.type].flat();
  const [entry] = Object.values(schema.patternProperties ?? {});
  if (schema.$ref) return "parts";
  if (schema.enum) return schema.enum.map((value) => `\`${value}\``).join(", ");
  if (schema.allOf) return schema.allOf.map((form) => kindOf(form.else, key, tables)).join(" or ");
  if (schema.items) return `list: ${kindOf(schema.items, key, tables)}`;
  if (key === "labels") return "map";
  if (key === "print") return "[print design](pdf.md)";
  if (entry) return `map: ${kindOf(entry, key, tables)}`;
  if (!schema.properties) return schema.format ?? (types.includes("object") ? "text" : String(types[0]));
  const shared = sharedName(schema);
  if (!shared) tables.set(key, schema);
  return linkTo(shared ?? key) + (types.includes("boolean") ? " or `false`" : "");
}

export function referencePage(): string {
  const tables = new Map<string, Schema>([["The top level", StyleConfig]]);
  const section = ([title, { description, properties = {} }]: [string, Schema]) => {
    const rows = Object.entries(properties).map(
      ([key, value]) =>
        `| \`${key}\` | ${kindOf(value, key, tables)} | ${value.description?.replaceAll("|", "\\|") ?? ""} |\n`,
    );
    return `\n## ${title}\n\n${description}\n\n| key | value | meaning |\n|---|---|---|\n${rows.join("")}`;
  };
  let text = "";
  for (const table of tables) text += section(table);
  return `# The keys of a style

Look up here what you can write in a style's config. [Styles](styles.md) has an example, and explains the values that
are called texts, parts and selectors. Every key is optional, and its default is in
[base.yaml](../content/bake/styles/house/base.yaml). \`npm run docs:styles\` writes this page from the schema.
${text}${Object.entries(SHARED).map(section).join("")}`;
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href) {
  writeFileSync(assetPath("docs/style-reference.md"), referencePage());
}
