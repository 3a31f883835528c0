import { Book, findStyle, numberTitles, Oven, recipe } from "nisaba";
import { expect, test } from "vitest";
import { bake, equation, example, figure, glossary, link, media, para, section, table, texts } from "./samples.ts";

let rules = 0;

test.each([
  ["figures", figure, ".os-figure .os-number"],
  ["tables", table, ".os-table .os-number"],
  ["equations", equation, ".os-equation-number"],
  ["examples", () => example(para("")), "$example .os-number"],
  [
    "rules",
    () => `<rule id="r${++rules}" type="law"><statement>${para("")}</statement></rule>`,
    "[data-type=rule] .os-number",
  ],
])("%s count up in the order of reading, and on into the answer key", async (_, make, selector) => {
  const solved = `<exercise id="q"><problem id="p">${para("")}</problem><solution id="s">${make()}</solution></exercise>`;
  const book = await bake("default", { m1: make() + solved + section("summary", make()), m2: make() });
  expect(texts(book, selector).join().replace(/[()]/g, "")).toBe("1.1,1.2,1.3,1.4");
  expect(book.search(".os-eob").first().search(selector).count()).toBe(1);
});

test("a note still borrows the number of its example", async () => {
  const style = { extends: "default", notes: { try: { label: "Try It", numberOf: "$example" } } };
  const book = await bake(style, { m1: `${example(para(""))}<note id="n" class="try">Now you.</note>` });
  expect(texts(book, "$note > .os-title")).toEqual(["Try It 1.1"]);
});

test("subfigures are lettered, in their captions and in links", async () => {
  const part = (id: string, after = "", before = "") => `<subfigure id="${id}">${before}${media()}${after}</subfigure>`;
  const parts = [
    part("red", "<caption>Red.</caption>"),
    part("plain", "", "<label/>"),
    part("blue"),
    part("green", "<caption>(c) Green.</caption>"),
  ];
  const links = para(["red", "plain", "blue", "green"].map((id) => link(id)).join(""), "links");
  const book = await bake("default", { m1: `<figure id="f">${parts.join("")}</figure>${links}` });
  expect(texts(book, "figure figure figcaption")).toEqual(["(a) Red.", "(b)", "(c) Green."]);
  expect(texts(book, "[id$=links] a")).toEqual(["Figure 1.1(a)", "Figure 1.1", "Figure 1.1(b)", "Figure 1.1(c)"]);
});

test("enki's habits stay in OpenStax's styles", async () => {
  const pages = { m1: { after: glossary(" zenith", "apex") } };
  const habits = async (style) => {
    const book = await bake(style, pages);
    return [texts(book, "dt")[0], book.search("nav [itemprop]").count() > 0];
  };
  expect(await habits("astronomy")).toEqual(["zenith", true]);
  expect(await habits("default")).toEqual(["apex", false]);
  expect(await habits({ chapterPages: [{ kind: "glossary" }] })).toEqual(["apex", false]);
});

test("a baked book is refused by a style and by its directions, but not by other recipes", async () => {
  const baked = String(await bake("default", { m1: figure() }));
  const again = (recipes) => new Oven().bake(new Book(baked), recipes);
  const refusal = { diagnostics: [{ code: "baked-already" }] };
  await expect(again(findStyle("biology"))).rejects.toMatchObject(refusal);
  await expect(again(recipe(numberTitles))).rejects.toMatchObject(refusal);
  expect((await again(recipe((book) => void book.body.addClass("seen")))).document.body.hasClass("seen")).toBe(true);
});

test("the keys that served to imitate enki are still accepted", async () => {
  const style = { directions: ["bake-again"], footnotes: "untouched", tables: { untouched: "table" } };
  const book = await bake(style, { m1: table() + para('<footnote id="f">Aside.</footnote>') });
  expect(texts(book, ".os-table, [role=doc-noteref]")).toEqual(["[footnote]"]);
});
