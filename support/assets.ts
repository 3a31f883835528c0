import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// Source files, their bundles and a step's image all lie somewhere below one package.json.
function findRoot(folder: string): string {
  if (existsSync(join(folder, "package.json"))) return folder;
  if (dirname(folder) === folder) throw new Error("Nisaba's package.json is missing. Install it again.");
  return findRoot(dirname(folder));
}

const ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));

/** The path of a file that ships with Nisaba, such as `schemas/grammars/book.rng`. */
export function assetPath(...path: string[]): string {
  return join(ROOT, ...path);
}

/** The folder of an installed package, as seen from the package in the folder `from`. */
export function findPackage(name: string, from: string = ROOT): string | undefined {
  const folders = createRequire(join(from, "package.json")).resolve.paths(`${name}/`) ?? [];
  return folders.map((folder) => join(folder, name)).find((folder) => existsSync(join(folder, "package.json")));
}

/** The path of a file in an installed package, whatever that package exports. */
export function packagePath(name: string, ...path: string[]): string {
  const folder = findPackage(name);
  if (!folder) throw new Error(`The package ${name} is not installed.`);
  return join(folder, ...path);
}
