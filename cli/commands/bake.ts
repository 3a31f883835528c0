import { existsSync, mkdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Command, Option } from "commander";
import { readIfFile, resourceNameOf } from "../../content/bake/loading/disk.ts";
import { type Baked, Oven, type PictureSize, type Platform } from "../../content/bake/recipes/index.ts";
import { type Diagnostic, isError } from "../../content/diagnostics/index.ts";
import { messageOf, UsageError } from "../../support/errors.ts";
import { EXIT } from "../../support/exit-status.ts";
import { printDiagnostics } from "../diagnostics.ts";
import { recipesInFile, recipesNamed } from "../styles.ts";
import { count, table } from "../terminal.ts";

interface Options {
  style?: string;
  recipe?: string[];
  input: string;
  output: string;
  platform: Platform | "default";
  resources?: string;
  profile?: boolean;
}

/** A fragment of a book can have hundreds of links that lead nowhere. */
const WARNINGS_OF_A_KIND = 5;
const SLOWEST = 15;

export function define(command: Command): void {
  const collect = (file: string, files: string[] = []) => [...files, file];
  command
    .option("-b, --style <name>", "a house style, or the file of a style's config")
    .option("--recipe <file>", "a TypeScript or JavaScript recipe; it runs after the style (repeatable)", collect)
    .requiredOption("-i, --input <file>", "an assembled book")
    .requiredOption("-o, --output <file>", "where the baked book goes")
    .addOption(
      new Option("-p, --platform <name>", "the variant to bake; default is cookbook's name for print")
        .choices(["print", "web", "default"])
        .default("print"),
    )
    .option("-r, --resources <folder>", "the pictures' sidecars (SHA1.json), which give the web variant their sizes")
    .option("--profile", "list the time of each recipe, and the slowest searches")
    .action(bake);
}

async function bake(options: Options): Promise<void> {
  const { style, recipe = [], input, output, resources, profile } = options;
  const platform = options.platform === "default" ? "print" : options.platform;
  if (style === undefined && recipe.length === 0) throw new UsageError("Give --style NAME or --recipe FILE.");
  if (!existsSync(input) || isFolder(input)) throw new UsageError(`There is no file ${input}.`);
  if (isFolder(output)) throw new UsageError(`${output} is a folder. Give --output the name of a file.`);
  if (resources !== undefined && !isFolder(resources)) throw new UsageError(`There is no folder ${resources}.`);
  const recipes = style === undefined ? [] : await recipesNamed(style);
  for (const file of recipe) recipes.push(...(await recipesInFile(file)));
  mkdirSync(dirname(output), { recursive: true });
  const pictureSize = resources === undefined ? undefined : (src: string) => sizeIn(resources, src);
  const baked = await new Oven({ profile, check: true }).bakeFile({ input, output, recipes, platform, pictureSize });
  printSome(baked.diagnostics);
  if (profile) console.log(describeProfile(baked));
  if (baked.diagnostics.some(isError)) process.exitCode = EXIT.bookHasErrors;
  else console.log(`Baked ${output} for ${platform} in ${baked.timings.total.toFixed(2)} s.`);
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function sizeIn(folder: string, src: string): PictureSize | undefined {
  const file = join(folder, `${resourceNameOf(src)}.json`);
  try {
    return JSON.parse(new TextDecoder().decode(readIfFile(file)) || "null") ?? undefined;
  } catch (error) {
    throw new UsageError(`${file} is not a picture's sidecar: ${messageOf(error)}`);
  }
}

function printSome(diagnostics: Diagnostic[]): void {
  const counts = new Map<string, number>();
  const shown = diagnostics.filter((diagnostic) => {
    const seen = (counts.get(diagnostic.code) ?? 0) + 1;
    counts.set(diagnostic.code, seen);
    return process.env.VERBOSE || isError(diagnostic) || seen <= WARNINGS_OF_A_KIND;
  });
  printDiagnostics(shown);
  const hidden = diagnostics.length - shown.length;
  if (hidden > 0) console.error(`Add --verbose for ${count(hidden, "more warning")} of these kinds.`);
}

function describeProfile({ timings, searches }: Baked): string {
  const ms = (seconds: number): string => `${(seconds * 1000).toFixed(1)} ms`.padStart(10);
  const phases = [
    ["Reading", ms(timings.read)],
    ...timings.recipes.map(({ name, seconds }) => [`Recipe ${name}`, ms(seconds)]),
    ["Finishing", ms(timings.finish)],
    ["Writing", ms(timings.write)],
  ];
  const rows = searches
    .slice(0, SLOWEST)
    .map(({ seconds, calls, cached, matches, selector }) => [
      ms(seconds),
      `${calls}`,
      `${cached}`,
      `${matches}`,
      selector,
    ]);
  const slowest = table([["time".padStart(10), "calls", "cached", "matches", "selector"], ...rows]);
  return `${table(phases)}\n\nSlowest searches\n${rows.length > 0 ? slowest : "The recipes made none."}\n`;
}
