import { existsSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { assetPath } from "../support/assets.ts";
import { listFiles, tempFolder } from "./support/folders.ts";
import { buildWith, npm, run, SLOW } from "./support/npm.ts";

test("installed from npm pack, it builds every format, and its library has types", SLOW, async (context) => {
  const project = tempFolder({
    "package.json": '{ "type": "module" }',
    "recipe.ts":
      'import { h, serialize } from "nisaba";\nconst text: string = serialize(h("p"));\nconsole.log(text);\n',
  });
  await npm(assetPath(), "pack", "--ignore-scripts", "--pack-destination", project);
  await npm(project, "install", `./${listFiles(project).find((file) => file.endsWith(".tgz"))}`);
  expect(existsSync(join(project, "node_modules/nisaba/npm-shrinkwrap.json"))).toBe(true);
  const formats = ["docx", "epub", "pdf", "pptx", "site", "web"];
  expect(await buildWith(context, join(project, "node_modules/.bin/nisaba"), formats.join())).toEqual(formats);
  const tsc = [
    assetPath("node_modules/typescript/bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--skipLibCheck",
    "recipe.ts",
  ];
  await run(process.execPath, tsc, { cwd: project });
  expect((await run(process.execPath, ["recipe.js"], { cwd: project })).stdout).toMatch(/^<p /);

  // A worker that cannot be made leaves Temporal's connection open, which must not keep the command alive.
  rmSync(join(project, "node_modules/nisaba/dist/workflows.cjs"));
  await expect(buildWith(context, join(project, "node_modules/.bin/nisaba"), "web")).rejects.toMatchObject({
    code: 3,
    stderr: expect.stringContaining("workflows.cjs"),
  });
});

test("Temporal's SDK is pinned to the version that bundled the workflows, since a worker refuses any other", () => {
  const { version } = createRequire(import.meta.url)("@temporalio/workflow/package.json");
  const parts = ["activity", "client", "common", "worker", "workflow"] as const;
  expect(parts.map((part) => manifest.dependencies[`@temporalio/${part}`])).toEqual(parts.map(() => version));
});
