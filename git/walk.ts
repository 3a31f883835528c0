import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../support/errors.ts";

export interface Walked {
  /** Where each file really is, by its path in the repository. */
  files: Map<string, string>;
  /** The symbolic links, which the paths in `files` lead through. */
  links: string[];
  escapingLinks: string[];
  /** The folders that are the top of a repository, such as submodules. Each but the root ends with a slash. */
  repositories: string[];
}

/** Links to folders of links can multiply without end. */
const MAX_FILES = 1_000_000;

/** The files of a folder, without git's own. A symbolic link counts as what it leads to, if that is inside. */
export function walkRepository(folder: string, leaveOut: (path: string) => boolean = () => false): Walked {
  const root = realpathSync(folder);
  const walked: Walked = { files: new Map(), links: [], escapingLinks: [], repositories: [] };
  let seen = 0;

  function follow(path: string, link: string, above: string[]): void {
    let target = "";
    try {
      target = realpathSync(link);
    } catch (error) {
      // A link to nothing, such as an editor's lock, is no file. Whatever needs it reports it as missing.
      if (codeOf(error) === "ENOENT") return void walked.links.push(path);
    }
    walked.links.push(path);
    const inside = target.startsWith(`${root}/`) && !target.slice(root.length).split("/").includes(".git");
    if (!inside || above.includes(target) || seen > MAX_FILES) walked.escapingLinks.push(path);
    else if (statSync(target).isDirectory()) walk(`${path}/`, target, above);
    else if (statSync(target).isFile()) walked.files.set(path, target);
  }

  function walk(prefix: string, real: string, above: string[]): void {
    for (const entry of readdirSync(real, { withFileTypes: true })) {
      const path = prefix + entry.name;
      seen++;
      if (entry.name === ".git") walked.repositories.push(prefix);
      if (entry.name === ".git" || leaveOut(path)) continue;
      if (entry.isSymbolicLink()) follow(path, join(real, entry.name), [...above, real]);
      else if (entry.isDirectory()) walk(`${path}/`, join(real, entry.name), [...above, real]);
      // No page can name a file such as macOS's "Icon\r".
      else if (entry.isFile() && !/\p{Cc}|\uFFFD/u.test(path)) walked.files.set(path, join(real, entry.name));
    }
  }

  walk("", root, []);
  return walked;
}
