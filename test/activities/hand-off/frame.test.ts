import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkHandOff } from "../../../activities/hand-off/check.ts";
import { collectOutput } from "../../../activities/hand-off/collect.ts";
import { sha256 } from "../../../store/disk.ts";
import { tempFolder } from "../../support/folders.ts";
import { filesIn } from "../../support/steps.ts";

test("an output may link to a file of the inputs, and to nothing else", () => {
  const folder = tempFolder({
    "in/pictures/a.png": "a",
    "in/task.json": "{}",
    "out/own": "own",
    "out/.report.json": "{}",
    secret: "",
  });
  const links = {
    near: "../in/pictures/a.png",
    far: "/step/in/pictures/a.png",
    up: "../secret",
    folder: "../in/pictures",
    task: "../in/task.json",
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, "out", name));
  execFileSync("mkfifo", [join(folder, "out/pipe")]);
  const picture = { hash: sha256("a"), size: 1 };
  const { tree, refused } = collectOutput(folder, { pictures: new Map([["a.png", picture]]) });
  expect(Object.fromEntries(tree)).toEqual({ near: picture, far: picture, own: { hash: sha256("own"), size: 3 } });
  expect(refused.map(({ file }) => file).sort()).toEqual(["folder", "pipe", "task", "up"]);
});

test("a list may hand on files of the inputs, each under a free name below the output", () => {
  const picture = { hash: sha256("a"), size: 1 };
  const collect = (list: string) =>
    collectOutput(tempFolder({ "out/own": "own", "out/deep/own": "own", "out/.passed-on.json": list }), {
      pictures: new Map([["a.png", picture]]),
    });
  const bad = ["../up", "/top", "a//b", "a/./b", "", "own", "deep", "own/below", "new", "new/below", "line\nbreak"];
  const entries = ["new", "deep/é", ...bad].map((file) => [file, "pictures", "a.png"]);
  const { tree, written, refused } = collect(
    JSON.stringify([...entries, ["lost", "pictures", "b.png"], ["odd", "constructor", "a.png"]]),
  );
  expect([tree.size, tree.get("new"), tree.get("deep/é"), written.sort()]).toEqual([
    4,
    picture,
    picture,
    ["deep/own", "own"],
  ]);
  expect(refused.map(({ file }) => file)).toEqual([...bad, "lost", "odd"]);
  for (const list of ["[", "{}", "[null]", '["abc"]', '[["a", "pictures"]]', '[["a", "pictures", 1]]'])
    expect(collect(list).refused).toMatchObject([{ file: ".passed-on.json" }]);
});

test("every violation names the step, the file and the rule", async () => {
  const outputs = [
    { files: "*.xhtml", rules: ["well-formed", "unique-ids"] },
    { files: "commit.json", rules: ["schema:commit"] },
    { files: "{book}.pdf" },
  ];
  const files = {
    "a.xhtml": "<a>",
    "b.xhtml": '<a><b id="x"/>\n<b id="x"/></a>',
    "commit.json": '{"version":"1","date":"2024-05-17T09:30:00+00:00"}',
    stray: "",
  };
  const found = await checkHandOff({ name: "mine", outputs }, { book: "b(1)", output: filesIn(tempFolder(files)) });
  expect(found.map(({ message }) => message.split(":")[0])).toEqual([
    "Step mine, file a.xhtml, rule well-formed",
    "Step mine, file b.xhtml, rule unique-ids",
    "Step mine, file commit.json, rule schema",
    "Step mine, file b(1).pdf, rule declared-outputs",
    "Step mine, file stray, rule declared-outputs",
  ]);
  expect(found[1]).toMatchObject({ file: "b.xhtml", line: 2, column: 1 });
});
