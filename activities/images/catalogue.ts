import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import type { StepDeclaration } from "../../schemas/step.ts";
import { hashFile, sha256 } from "../../store/disk.ts";
import { assetPath, findPackage } from "../../support/assets.ts";

interface Index {
  steps: { declaration: StepDeclaration; bundle: string }[];
  podHelper: Index["steps"][number];
  /** A hash of the code that checks hand-offs. */
  checks: string;
  rules: string[];
}

export interface Package {
  name: string;
  version: string;
  folder: string;
  /** Where it goes below the root of the image's package. */
  place: string;
}

/**
 * A step lives for seconds, and its tree lives to its end. Inlining then costs more than it gains, and so do early
 * collections and collecting on several cores. Together these save a quarter of a step's CPU time.
 */
export const NODE_FLAGS = [
  "--no-turbo-inlining",
  "--single-threaded-gc",
  "--min-semi-space-size=32",
  "--initial-old-space-size=300",
];

/** The steps that this installation was compiled with. */
export class Catalogue {
  readonly #index: Index = JSON.parse(readFileSync(assetPath("dist/steps/index.json"), "utf8"));
  readonly #hashes = new Map<string, string>();
  readonly declarations: StepDeclaration[] = this.#index.steps.map(({ declaration }) => declaration);
  readonly checksHash: string = this.#index.checks;
  readonly rules: string[] = this.#index.rules;
  /** The program that moves a step's files in a pod. It has an image under this name, as a step has. */
  readonly podHelper: string = this.#index.podHelper.declaration.name;

  declaration(name: string): StepDeclaration {
    return this.#entry(name).declaration;
  }

  /** From the root of the package. */
  entryPoint(name: string): string {
    return `dist/steps/${this.declaration(name).name}.mjs`;
  }

  assets(name: string): string[] {
    const files = (this.declaration(name).image?.assets ?? []).flatMap((asset) => filesBelow(assetPath(), asset));
    return files.filter((file) => !file.endsWith(".ts"));
  }

  packages(name: string): Package[] {
    const found = new Map<string, Package>();
    for (const dependency of this.declaration(name).image?.packages ?? []) addPackage(found, dependency, undefined);
    return [...found.values()];
  }

  /** Changes whenever the step could behave differently: with its code, its files, its packages, or Node. */
  contentHash(name: string): string {
    const known = this.#hashes.get(name);
    if (known) return known;
    const assets = this.assets(name).map((file) => [file, hashFile(assetPath(file)).hash]);
    const packages = this.packages(name).map(({ place, version }) => [place, version]);
    const hash = sha256(
      JSON.stringify([this.#entry(name).bundle, assets, packages, this.nodeFlags(name), process.version, process.arch]),
    );
    this.#hashes.set(name, hash);
    return hash;
  }

  /** The pod's helper keeps nothing in memory, and a large heap would only slow its start. */
  nodeFlags(name: string): string[] {
    return name === this.podHelper ? [] : NODE_FLAGS;
  }

  /** Such as `bake:0123456789abcdef`, below `nisaba/` in an engine or below a registry's path. */
  imageName(name: string, baseImage = ""): string {
    return `${name}:${sha256(this.contentHash(name) + baseImage).slice(0, 16)}`;
  }

  #entry(name: string): Index["steps"][number] {
    const entry = [...this.#index.steps, this.#index.podHelper].find(({ declaration }) => declaration.name === name);
    if (!entry) throw new Error(`This installation of Nisaba has no step named ${name}.`);
    return entry;
  }
}

/** A file, or the files in a folder and below it, without other packages. The paths are from `root`. */
export function filesBelow(root: string, path: string): string[] {
  if (!statSync(join(root, path)).isDirectory()) return [path];
  const names = readdirSync(join(root, path)).filter((name) => name !== "node_modules");
  return names.sort().flatMap((name) => filesBelow(root, join(path, name)));
}

function addPackage(found: Map<string, Package>, name: string, parent: Package | undefined): void {
  const located = findPackage(name, parent?.folder);
  // Optional packages for other platforms are not installed.
  if (!located) return;
  const folder = realpathSync(located);
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const atTop = found.get(`node_modules/${name}`);
  if (atTop?.folder === folder) return;
  const place = `${atTop ? `${parent?.place}/` : ""}node_modules/${name}`;
  const added = { name, version: manifest.version, folder, place };
  found.set(place, added);
  for (const dependency of Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })) {
    addPackage(found, dependency, added);
  }
}
