import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { normalise } from "../../content/bake/recipes/index.ts";

export interface Agreement {
  total: number;
  /** One line for each value of the reference that ours lacks or has otherwise. */
  differences: string[];
}

const VERSION = /@[0-9a-f]{7}\b/g;
const STAMPS = new Set(["revised", "version"]);

/** Holds the JSON files in some folders of a build to the reference's, value by value, dates and versions aside. */
export function compareValues(reference: string, ours: string, folders: string[]): Agreement {
  const agreement: Agreement = { total: 0, differences: [] };
  for (const folder of folders.filter((each) => existsSync(join(reference, each)))) {
    for (const name of readdirSync(join(reference, folder)).filter((each) => each.endsWith(".json"))) {
      const found = valuesOf(join(ours, folder, name));
      for (const [path, wanted] of valuesOf(join(reference, folder, name))) {
        agreement.total++;
        if (agree(wanted, found.get(path))) continue;
        agreement.differences.push(
          `${name} ${path}: ${JSON.stringify(wanted)}, not ${JSON.stringify(found.get(path))}`,
        );
      }
    }
  }
  return agreement;
}

function valuesOf(file: string): Map<string, unknown> {
  const values = new Map<string, unknown>();
  const visit = (value: unknown, path: string): void => {
    if (typeof value !== "object" || value === null) values.set(path, value);
    else
      for (const [key, inner] of Object.entries(value)) visit(STAMPS.has(key) ? typeof inner : inner, `${path}/${key}`);
  };
  if (existsSync(file)) visit(JSON.parse(readFileSync(file, "utf8").replace(VERSION, "@")), "");
  return values;
}

/** Titles and abstracts are markup, whose indentation and order of attributes say nothing. */
function agree(wanted: unknown, found: unknown): boolean {
  if (wanted === found) return true;
  if (typeof wanted !== "string" || typeof found !== "string" || !wanted.includes("<")) return false;
  try {
    return normalise(wanted) === normalise(found);
  } catch {
    return false;
  }
}
