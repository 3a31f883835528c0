import { findStyle, styleFromConfig, styleNames } from "nisaba";
import { describe, expect, test } from "vitest";
import { printDesignOf } from "../../../../content/bake/loading/print.ts";
import { houseConfig, houseConfigNames } from "../../../../content/bake/styles/config/house.ts";
import { faultsOf } from "../../../../content/bake/styles/config/validate.ts";
import { bake, figure, note, para, texts } from "./samples.ts";

const faults = (config: unknown, resolve?: (name: string) => unknown) =>
  styleFromConfig(config, "styles/own.yaml", resolve).then(
    () => [],
    (error) => error.diagnostics.map(({ message }) => message),
  );

describe("a config is refused", () => {
  test.each([
    [["a list"], /must be a map/],
    [{}, /The style is empty/],
    [{ figurs: {} }, /"figurs" is not a known key.*figures/],
    [{ footnotes: "greek" }, /"footnotes" must be one of arabic, roman/],
    [{ exercises: { "p >": {} } }, /"exercises.p >" is not a valid selector/],
    [{ index: { symbols: "(" } }, /"index.symbols" is not a valid regular expression/],
    [{ notes: { tip: { lable: "Tip" } } }, /"notes.tip.lable" is not a known key/],
    [{ titles: { unit: [{ "os-text": 4 }] } }, /"titles.unit.0.os-text" must be a text/],
    [{ titles: { unit: [{ "os-text": "%{titel}" }] } }, /holds %\{titel\}, which is neither a label/],
    [{ chapterPages: [{ title: "Quiz" }] }, /"chapterPages.0" needs collect/],
    [{ chapterPages: [{ kind: "index" }] }, /only under bookPages/],
    [{ exercises: { ".quiz": { solutions: "book" } } }, /bookPages has no page of the kind solutions/],
    [{ directions: ["sparkle"] }, /"directions.0" must be one of .*number-steps/],
    [{ extends: "alchemy" }, /"extends" names "alchemy"/],
    [{ print: { pageSize: "a9" } }, /"print.pageSize"/],
  ])("%j", async (config, message) => {
    expect(await faults(config)).toEqual([expect.stringMatching(message)]);
  });

  test("with every fault at once", async () => {
    expect(await faults({ figurs: {}, footnotes: 1, allow: { iframes: "no" } })).toHaveLength(3);
  });

  test("if it extends itself", async () => {
    const siblings = { a: { extends: "b" }, b: { extends: "a" } };
    expect(await faults({ extends: "a" }, (name) => siblings[name])).toEqual([
      expect.stringMatching(/circle: a, b, a/),
    ]);
  });
});

test("extends merges maps, and null removes what was inherited", async () => {
  const style = { extends: "biology", labels: { en: { figure: "Plate" } }, notes: { career: null, lab: "Lab" } };
  const content = figure() + ["career", "evolution", "lab"].map((name) => note(name, para("x"))).join("");
  const book = await bake(style, { m1: content });
  expect(texts(book, ".os-title-label")).toEqual(["Plate", "Evolution Connection", "Lab"]);
});

test("what a style does not allow is an error at its line", async () => {
  const content = `<media id="m" alt="A pendulum"><iframe src="https://sims.example/swing" width="4" height="3"/></media>
${para('<link url="https://sims.example/a" class="os-interactive-link">Swing</link>')}
${para('<link class="os-embed" url="#exercise/gone"/>')}`;
  const allow = { iframes: false, simulationLinks: false, missingExercises: false };
  const { diagnostics } = await bake({ allow }, { m1: content });
  expect(diagnostics.map(({ code, line }) => `${code}:${line}`)).toEqual(
    [9, 10, 11].map((line) => `not-allowed-by-style:${line}`),
  );

  const allowed = await bake("default", { m1: content });
  expect(allowed.diagnostics).toEqual([]);
  expect(texts(allowed, ".os-has-iframe > a[data-needs-rex-link]")).toEqual(["Access multimedia content"]);
});

test("every house style fits the schema", () => {
  const found = houseConfigNames().flatMap((name) => faultsOf(houseConfig(name)).map((fault) => ({ name, ...fault })));
  expect(found).toEqual([]);
  expect(styleNames.filter((name) => !findStyle(name))).toEqual([]);
  expect(findStyle("../base")).toBeUndefined();
});

test("dummy numbers nothing", async () => {
  const book = await bake("dummy", { m1: figure() });
  expect(book.search("[class^=os-]").count()).toBe(0);
  expect(book.search("figure").count()).toBe(1);
});

test("a print design comes from the repository's config, over that of the style that it extends", async () => {
  const read = (path: string) =>
    path === "styles/own.yaml" ? Buffer.from("extends: biology\nprint: { pageSize: a5 }\n") : undefined;
  const { colors } = await printDesignOf("biology", read);
  expect(colors?.primary).toMatch(/^#/);
  expect(await printDesignOf("own", read)).toEqual({ colors, pageSize: "a5" });
});
