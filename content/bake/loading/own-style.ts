import { posix } from "node:path";
import { BookError } from "../../diagnostics/index.ts";
import type { Position } from "../../xml/index.ts";
import { invalidRecipe } from "../recipes/problems.ts";
import { locateKey, parseConfig, type StyleFiles } from "./files.ts";

/** Where a book repository keeps styles of its own. */
export const STYLES_FOLDER = "styles";

const CONFIGS = [".yaml", ".yml", ".json"];
const PROGRAMS = [".ts", ".mts", ".js", ".mjs"];

/** The files of a repository that its styles may read. */
export function styleFiles(read: StyleFiles["read"]): StyleFiles {
  return {
    folder: STYLES_FOLDER,
    read: (path) => (posix.normalize(path).startsWith(`${STYLES_FOLDER}/`) ? read(posix.normalize(path)) : undefined),
  };
}

/** A config as `styleFromConfig` takes it: its data, its file, the configs beside it, and where its keys are. */
export function configArguments(file: string, files: StyleFiles) {
  const chain = [file];
  const sibling = (name: string): unknown => {
    const paths = CONFIGS.map((extension) => posix.join(posix.dirname(file), name + extension));
    const path = paths.find((each) => each !== posix.normalize(file) && files.read(each) !== undefined);
    if (path) chain.push(path);
    return path && parseConfig(path, files);
  };
  // A fault may lie in a config that this one extends: the one that has most of the path to it.
  const locate = (keys: readonly string[]): Position =>
    chain.map((each) => locateKey(each, files, keys)).reduce((a, b) => (b.depth > a.depth ? b : a)).position;
  return [parseConfig(file, files), file, sibling, locate] as const;
}

export function ownFile(style: string, files: StyleFiles): string | undefined {
  const path = posix.join(STYLES_FOLDER, style.replace(/^(?:\.\.?\/)?styles\//, ""));
  const extensions = [...CONFIGS, ...PROGRAMS];
  const paths = extensions.includes(posix.extname(path))
    ? [path]
    : [path, `${path}/index`].flatMap((stem) => extensions.map((extension) => stem + extension));
  const [file, rival] = paths.filter((each) => files.read(each) !== undefined);
  if (!rival) return file;
  const reason = `Both ${file} and ${rival} are the style "${style}".`;
  throw new BookError(invalidRecipe({ file: rival }, { reason, hint: "Rename or delete one of them." }));
}

export function isConfig(file: string): boolean {
  return CONFIGS.includes(posix.extname(file).toLowerCase());
}
