import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { assetPath } from "../support/assets.ts";
import { tempFolder } from "./support/folders.ts";
import { commit, git } from "./support/git.ts";
import { buildWith, npm, SLOW } from "./support/npm.ts";

test("installed from a git URL, it compiles itself and builds", SLOW, async (context) => {
  const [repository, project] = [tempFolder(), tempFolder({ "package.json": "{}" })];
  const files = git(assetPath(), "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => name && existsSync(assetPath(name))))
    cpSync(assetPath(file), join(repository, file));
  commit(repository);
  await npm(project, "install", `git+file://${repository}`);
  expect(await buildWith(context, join(project, "node_modules/.bin/nisaba"), "web,site")).toEqual(["site", "web"]);
});
