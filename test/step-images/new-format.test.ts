import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { checkChoices, formatsOf, needsPrint } from "../../builds/requests.ts";
import type { StepDeclaration } from "../../schemas/step.ts";
import { readJobType } from "../../server/jobs/types.ts";
import { declaredSteps } from "../../service/steps.ts";
import { FORMAT_INPUTS } from "../../step-images/runtime/format-inputs.ts";
import { performStep } from "../../step-images/runtime/step.ts";
import { DOWNLOADS } from "../../step-images/site/downloads.ts";
import makeSite from "../../step-images/site/main.ts";
import { assetPath } from "../../support/assets.ts";
import { listFiles, tempFolder, writeFiles } from "../support/folders.ts";
import { openPlace } from "../support/places.ts";
import { Steps } from "../support/steps.ts";

const BRAILLE: StepDeclaration = {
  name: "emboss",
  description: "Makes a braille file of each page.",
  scope: "book",
  inputs: FORMAT_INPUTS,
  outputs: [{ files: "{book}/*.brf" }],
  memoryMb: 512,
  timeoutSeconds: 60,
  delivers: { format: "braille", folder: "dots", title: "Braille", download: "page" },
};
const before = new Steps(assetPath("examples/how-far"));
let steps: StepDeclaration[];

// The made-up format joins the one list and nothing else.
beforeAll(async () => {
  await before.run("site");
  DOWNLOADS.push(BRAILLE);
  // The query loads the file once more, so that it sees the longer list.
  const site = await import("../../step-images/site/declaration.ts?again");
  const catalogue = new Catalogue();
  catalogue.declarations.push(BRAILLE, site.declaration);
  steps = declaredSteps(catalogue, {});
  return () => DOWNLOADS.pop();
});

test("every step that declares a download is on the list", () => {
  const declared = steps.filter(({ delivers }) => delivers?.download).map(({ name }) => name);
  expect(declared).toEqual(DOWNLOADS.map(({ name }) => name));
});

test("a build and a job can ask for a new format, which gets the print variant", () => {
  expect(formatsOf(steps).join()).toContain("braille,site");
  const choices = checkChoices({ formats: ["braille"] }, steps);
  expect(needsPrint({ ...choices, source: { kind: "git", url: "" } }, steps)).toBe(true);
  expect(readJobType("...braille", steps).formats).toEqual(["braille"]);
  expect(readJobType("...", steps).formats).toEqual(["pdf"]);
});

test("the site offers a new format, on the front page and on the page that a file holds", async () => {
  const folder = join(before.folder, "site/how-far");
  rmSync(join(folder, "out"), { recursive: true });
  mkdirSync(join(folder, "out"));
  writeFiles(folder, { "in/emboss/how-far/preface.brf": ",PREFACE", "in/emboss/notes.txt": "" });
  expect(await performStep(makeSite, folder)).toEqual({ diagnostics: [] });
  const read = (file: string) => readFileSync(join(folder, "out/how-far", file), "utf8");
  expect(read("index.html")).toContain('<summary>Braille</summary><ul><li><a href="downloads/preface.brf"');
  expect(read("index.html")).not.toContain("notes.txt");
  expect(read("pages/preface.html")).toContain('<a href="../downloads/preface.brf" download>Braille</a>');
});

test("publishing removes the stale files of a new format, and not those that books may share", async () => {
  const location = tempFolder();
  const { publish } = await openPlace(location);
  for (const day of [1, 2])
    await publish(String(day), day, {}, { files: { [`dots/demo/${day}.brf`]: "A", [`own/${day}.txt`]: "a" } });
  const published = listFiles(location).filter((path) => /^(dots|own)\//.test(path));
  expect(published).toEqual(["dots/demo/2.brf", "own/1.txt", "own/2.txt"]);
});
