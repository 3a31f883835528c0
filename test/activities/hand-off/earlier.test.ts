import { join } from "node:path";
import { expect, test } from "vitest";
import { checkHandOff } from "../../../activities/hand-off/check.ts";
import { Files } from "../../../activities/hand-off/files.ts";
import { sha256 } from "../../../store/disk.ts";
import { zip } from "../../../support/zip.ts";
import { tempFolder, writeFiles } from "../../support/folders.ts";

const blobs = tempFolder();

function filesOf(files: Record<string, string | Uint8Array>) {
  writeFiles(blobs, Object.fromEntries(Object.values(files).map((data) => [sha256(data), data])));
  return new Files(new Map(Object.entries(files).map(([name, data]) => [name, join(blobs, sha256(data))])));
}

async function violations(rule: string, earlier, now) {
  const step = { name: "step", outputs: [{ files: "*", rules: [rule] }] };
  const found = await checkHandOff(step, {
    output: filesOf({ ...earlier, ...now }),
    earlier: filesOf(earlier),
    input: () => filesOf({}),
  });
  return found.map(({ file }) => file);
}

const page = (body: string) => `<html xmlns="http://www.w3.org/1999/xhtml"><body>${body}</body></html>`;

test("a rule is not repeated for a file that is the same, or only reworded", async () => {
  // No earlier output could have this fault, which is here to show whether the rule has run.
  const twice = page('<p id="a">One</p><p id="a">Two</p>');
  expect(await violations("unique-ids", { a: twice, b: twice }, { b: twice.replace("One", "1") })).toEqual([]);
  expect(
    await violations("unique-ids", { a: twice, b: twice }, { b: twice.replace("One", "<i>1</i>"), c: twice }),
  ).toEqual(["b", "c"]);
});

test("new words that break a file are found", async () => {
  expect(await violations("well-formed", { a: page("<p>One</p>") }, { a: page("<p>One & two</p>") })).toEqual(["a"]);
});

test("an unchanged page is checked again when what it links to has changed", async () => {
  const site = { "a.html": '<a href="b.html#x">There</a>', "b.html": '<p id="x">Here</p>' };
  expect(await violations("site-links", site, { "b.html": '<p id="y">Here</p>' })).toEqual(["a.html"]);
});

test("a zip file is checked again unless only its members' words have changed", async () => {
  const deck = (title: string, shape = "sp") =>
    zip([["slide.xml", `<sld><${shape}><ph type="title"/><t>${title}</t></${shape}></sld>`]]);
  expect(await violations("titled-slides", { a: deck("One") }, { a: deck("Two") })).toEqual([]);
  expect(await violations("titled-slides", { a: deck("One") }, { a: deck(" ") })).toEqual(["a"]);
  expect(await violations("titled-slides", { a: deck("One") }, { a: deck("One", "pic") })).toEqual(["a"]);
});
