import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { assetPath } from "../../../support/assets.ts";
import { book } from "../../content/source/checks/support.ts";
import { tempFolder } from "../../support/folders.ts";
import { findProgram, need } from "../../support/needs.ts";

test("Neovim gets diagnostics, completion, targets, the quick fix and edits of the contents", async (context) => {
  const neovim = need(context, "Neovim", findProgram("nvim"));
  const cwd = tempFolder(book('<para>é<link document="m2" target-id="second"/></para>'));
  const home = tempFolder();
  const RESULT = join(home, "result.json");
  const env = { ...process.env, HOME: home, RESULT, NODE: process.execPath, NISABA: assetPath("bin/nisaba.js") };
  const script = assetPath("test/editor/lsp/neovim.lua");
  await once(spawn(neovim, ["--headless", "--clean", "-n", "-S", script], { cwd, env, stdio: "ignore" }), "exit");
  expect(JSON.parse(readFileSync(RESULT, "utf8"))).toEqual({
    opened: ["missing-id"],
    target: expect.stringMatching(/modules\/m2\/index.cnxml$/),
    completion: "second",
    fixed: '<para id="para-00001">é<link document="m2" target-id="second"/></para>',
    affected: ["missing-link-target"],
    outline: "Renamed",
  });
});
