import { describe, expect, test } from "vitest";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { checkChoices, needsPrint } from "../../builds/requests.ts";
import { declaredSteps } from "../../service/steps.ts";
import { planSteps } from "../../workflows/graph.ts";

const steps = declaredSteps(new Catalogue(), {});
const books = [
  { slug: "a", style: "default", linksTo: ["b"] },
  { slug: "b", style: "default", linksTo: [] },
  { slug: "c", style: "default", linksTo: ["a"] },
];
const plan = (request, embedsExercises = false) =>
  planSteps(steps, { formats: ["web"], ...request }, { books, embedsExercises });
const keys = (request, embedsExercises = false) => plan(request, embedsExercises).map(({ key }) => key);

test("one book brings along only the baked metadata of the books that it links to", () => {
  expect(keys({ books: ["a"] }).filter((key) => !key.endsWith(":a"))).toEqual([
    "fetch",
    "fetch-metadata",
    "assemble:b",
    "assemble-meta:b",
    "bake:b",
    "bake-meta:b",
  ]);
});

test("fetch-exercises runs only for a repository that embeds exercises, and then must succeed", () => {
  expect(keys({})).not.toContain("fetch-exercises");
  const assemble = plan({}, true).find(({ key }) => key === "assemble:a");
  expect(assemble.inputs.find(({ from }) => from.key === "fetch-exercises").optional).toBe(false);
});

test("the site takes the formats that are asked for, and asks for none itself", () => {
  const inputs = (formats) =>
    plan({ books: ["b"], formats })
      .at(-1)
      .inputs.filter(({ optional }) => optional);
  expect(inputs(["site"])).toEqual([]);
  expect(inputs(["site", "epub"]).map(({ from }) => from.key)).toEqual(["epub:b"]);
});

test("a build can stop at any step", () => {
  expect(keys({ books: ["b"], stopAt: "bake" })).toEqual([
    "fetch",
    "fetch-metadata",
    "assemble:b",
    "assemble-meta:b",
    "bake:b",
  ]);
  expect(keys({ stopAt: "fetch" })).toEqual(["fetch"]);
});

test("the print variant is baked only for the formats that read it", () => {
  const formats = ["web", "site", "pdf", "epub", "docx", "pptx"];
  expect(formats.filter((format) => needsPrint({ formats: [format] }, steps))).toEqual(["pdf", "epub", "docx", "pptx"]);
});

test("enki's names for steps are taken, and wrong names are answered with the right ones", () => {
  expect(checkChoices({ formats: ["web"], startAt: "git-bake", stopAt: "step-link" }, steps)).toMatchObject({
    startAt: "bake",
    stopAt: "link",
  });
  expect(() => checkChoices({ formats: ["mobi"] }, steps)).toThrow(/no format "mobi".*web, pdf/);
  expect(() => checkChoices({ formats: ["web"], startAt: "link", stopAt: "bake" }, steps)).toThrow(/comes before/);
});

describe("steps from the config", () => {
  const added = { image: "x", inputs: { book: { from: "bake" } }, outputs: [{ files: "*" }] };
  test.each([
    [{ mine: { image: "x" } }, /needs an image, inputs and outputs/],
    [{ mine: { ...added, inputs: { book: { from: "bakke" } } } }, /reads from "bakke"/],
    [{ mine: { ...added, outputs: [{ files: "*", rules: ["tidy"] }] } }, /no rule "tidy".*well-formed/],
    [{ mine: added, bake: { inputs: { more: { from: "mine" } } } }, /circle: .*bake → mine → bake/],
  ])("%j is refused", (config, message) => {
    expect(() => declaredSteps(new Catalogue(), { steps: config })).toThrow(message);
  });
});
