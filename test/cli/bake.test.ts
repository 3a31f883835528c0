import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chapter, page, xhtml } from "../content/bake/recipes/samples.ts";
import { nisaba } from "../support/cli.ts";
import { tempFolder } from "../support/folders.ts";

const FILES = {
  "in.xhtml": xhtml(chapter(page("p", '<figure id="p"><img src="../resources/abc"/></figure><a href="#gone">x</a>'))),
  "sidecars/abc.json": '{"width":8,"height":6}',
  "count.ts": 'export default (book) => { book.body.setAttr("data-figures", book.xpath("//figure").count()); };',
};
const FILE_FLAGS = ["--input", "in.xhtml", "--output", "new/out.xhtml"];

test("bakes a fragment with a style and a recipe, warns of its faults, and profiles", async () => {
  const cwd = tempFolder(FILES);
  const flags = ["--style", "default", "--recipe", "count.ts", "--platform", "web", "--resources", "sidecars"];
  const { status, stdout, stderr } = await nisaba(["bake", ...flags, ...FILE_FLAGS, "--profile"], { cwd });
  expect(stderr).toContain("0 errors, 2 warnings");
  expect(status).toBe(0);
  expect(stdout).toMatch(/Recipe default.*Recipe count.*Slowest searches.*\/\/figure/s);
  expect(readFileSync(join(cwd, "new/out.xhtml"), "utf8")).toMatch(/data-figures="1".*width="8" height="6".*1\.1/s);
});

test.each([
  [[], "Give --style NAME or --recipe FILE."],
  [["--style", "biolgy"], "biology"],
  [["--recipe", "absent.ts"], "There is no file absent.ts."],
])("bake %j is wrong usage", async (flags, message) => {
  const { status, stderr } = await nisaba(["bake", ...flags, ...FILE_FLAGS], { cwd: tempFolder(FILES) });
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});
