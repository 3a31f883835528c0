import { describe, expect, test } from "vitest";
import {
  bake,
  chapters,
  contents,
  equation,
  example,
  exercise,
  figure,
  link,
  media,
  note,
  para,
  section,
  table,
  texts,
} from "./samples.ts";

describe("titles", () => {
  test("units, chapters, sections and appendixes are numbered, and introductions and prefaces are not", async () => {
    const pages = {
      m1: { title: "Preface", className: "preface" },
      m2: { title: "Opening", className: "introduction" },
      m3: { title: "Salt &amp; <emphasis>Sand</emphasis>" },
      m4: { title: "Clay" },
      m5: { title: "Tables", className: "appendix" },
    };
    const unit = { title: "Ground", entries: chapters(["m2", "m3"], ["m4"]).entries };
    const book = await bake("default", pages, { entries: ["m1", unit, "m5"] });
    expect(contents(book)).toEqual([
      "Preface",
      "Unit 1 Ground",
      "Chapter 1 Topic 1",
      "Opening",
      "1.1 Salt & Sand",
      "Chapter 2 Topic 2",
      "2.1 Clay",
      "Appendix A Tables",
    ]);
    expect(texts(book, "nav em, nav strong")).toEqual(["Sand"]);
    expect(texts(book, ".os-chapter-outline a")).toEqual(["1.1 Salt & Sand"]);
  });

  test("a style states the parts of a title", async () => {
    const titles = { chapter: [{ "os-text": "%{title}" }, { "sup.count": " (%{number})" }] };
    const book = await bake({ titles }, { m1: "" });
    expect(texts(book, "$chapter > h1")).toEqual(["First Things (1)"]);
    expect(texts(book, "$chapter > h1 > sup.count")).toEqual(["(1)"]);
  });

  test("in an example, the default style leaves a paragraph's title inside it", async () => {
    const pages = { m1: example(`<title>Sums</title>${para("<title>Plan</title>Add.")}`) };
    expect(texts(await bake("default", pages), "$example h4")).toEqual(["Sums"]);
    expect(texts(await bake("chemistry", pages), "$example h4")).toEqual(["Sums", "Plan"]);
  });

  test("learning objectives can be numbered", async () => {
    const goals = section("goals", `<list id="l"><item>Add</item><item>Divide</item></list>`);
    const book = await bake({ objectives: { select: ".goals", show: "numbered" } }, { m1: "", m2: goals });
    expect(texts(book, ".os-abstract-token")).toEqual(["1.2.1", "1.2.2"]);
  });
});

describe("counters", () => {
  const pages = { m1: figure() + figure(), m2: figure(), m3: figure() };
  const numbers = async (number: object) =>
    texts(await bake({ figures: { number } }, pages, chapters(["m1", "m2"], ["m3"])), "figure .os-number");

  test("start again in each chapter, or where the style says", async () => {
    expect(await numbers({})).toEqual(["1.1", "1.2", "1.3", "2.1"]);
    expect(await numbers({ format: "%{count}", reset: "book" })).toEqual(["1", "2", "3", "4"]);
    expect(await numbers({ format: "%{section}-%{count}", reset: "section" })).toEqual(["1-1", "1-2", "2-1", "1-1"]);
  });

  test("a book without chapters is counted through", async () => {
    const book = await bake(
      "default",
      { m1: figure() + equation(), m2: figure() + exercise("Why?", "So.") },
      { entries: ["m1", "m2"] },
    );
    expect(texts(book, "$page .os-number")).toEqual(["1", "(1)", "2", "1"]);
    expect(contents(book)).toEqual(["Page m1", "Page m2", "Answer Key", "Page m2"]);
  });

  test("an appendix has its own numbers and can have its own caption", async () => {
    const figures = { appendixCaption: [{ "os-number": "Plate %{number}" }] };
    const appendix = { className: "appendix", content: figure() + table() };
    const book = await bake(
      { figures },
      { m1: figure(), m2: appendix },
      { entries: [...chapters(["m1"]).entries, "m2"] },
    );
    expect(texts(book, ".os-caption-container")).toEqual(["Figure 1.1", "Plate A1", "Table A1"]);
  });

  test("what is unnumbered, by class or by its context, is not counted", async () => {
    const content =
      figure(undefined, { className: "unnumbered" }) +
      note("aside", figure() + equation()) +
      figure() +
      equation(undefined, "unnumbered") +
      equation(undefined, "plain");
    const unnumbered = [{ within: ".aside", select: "figure" }, { select: "$equation.plain" }];
    const book = await bake({ unnumbered }, { m1: content });
    expect(texts(book, "figure .os-number")).toEqual(["1.1"]);
    expect(book.search(".os-equation-number").map((number) => number.closest(".aside") !== undefined)).toEqual([true]);
  });
});

describe("tables", () => {
  test("one without an id gets its number", async () => {
    expect(texts(await bake("default", { m1: table("", "Tides") }), ".os-caption-container")).toEqual([
      "Table 1.1 Tides",
    ]);
  });

  test("the foot follows the body, and spans are kept", async () => {
    const wide = (text: string) => `<row><entry namest="a" nameend="b">${text}</entry></row>`;
    const source = `<table id="t" summary="s"><tgroup cols="2"><colspec colname="a"/><colspec colname="b"/>
      <thead>${wide("head")}</thead><tfoot>${wide("foot")}</tfoot>
      <tbody><row><entry morerows="1">tall</entry><entry>x</entry></row><row><entry>y</entry></row></tbody></tgroup></table>`;
    const book = await bake("default", { m1: source });
    expect(book.search("table > :not(colgroup)").map(({ name }) => name)).toEqual(["thead", "tbody", "tfoot"]);
    expect(texts(book, "[colspan='2']")).toEqual(["head", "foot"]);
    expect(texts(book, "[rowspan='2']")).toEqual(["tall"]);
    expect(book.firstOrThrow("th").attr("scope")).toBe("colgroup");
  });
});

describe("link texts", () => {
  test("name each kind of target", async () => {
    const sub = `<figure id="pair"><subfigure id="left">${media()}</subfigure><subfigure id="right">${media()}</subfigure></figure>`;
    const targets =
      figure("f") +
      sub +
      table('id="t"') +
      example(para("e"), "x") +
      equation("q") +
      exercise("p", "s", "r") +
      note("", "<title>Beware</title>", "n");
    const links = ["f", "right", "t", "x", "q", "r", "n"].map((id) => link(id)).join("");
    const book = await bake("default", { m1: targets + para(links, "links") });
    expect(texts(book, "[id$=links] a")).toEqual([
      "Figure 1.1",
      "Figure 1.2(b)",
      "Table 1.1",
      "Example 1.1",
      "Equation 1.1",
      "Exercise 1.1",
      "Beware",
    ]);
  });

  test("a link to section 3.12 says 3.12", async () => {
    const ids = Array.from({ length: 12 }, (_, index) => `m${index + 10}`);
    const pages = {
      m1: para('<link document="m21"/>', "links"),
      m2: "",
      ...Object.fromEntries(ids.map((id) => [id, ""])),
    };
    const book = await bake("default", pages, chapters(["m1"], ["m2"], ids));
    expect(texts(book, "[id$=links] a")).toEqual(["3.12 Page m21"]);
  });

  test("take the grammatical case that the author asks for", async () => {
    const locative = 'xmlns:cmlnle="http://katalysteducation.org/cmlnle/1.0" cmlnle:case="locative"';
    const book = await bake(
      "default",
      { m1: figure("f") + para(link("f") + link("f", locative), "links") },
      { language: "pl" },
    );
    expect(texts(book, "[id$=links] a")).toEqual(["Ilustracja 1.1", "Ilustracji 1.1"]);
  });

  test("follow the style's selectors, the last first", async () => {
    const links = { "figure.map": "the map in %{figure} %{number}" };
    const content = figure("a") + figure("b", { className: "map" }) + para(link("a") + link("b"), "links");
    expect(texts(await bake({ links }, { m1: content }), "[id$=links] a")).toEqual([
      "Figure 1.1",
      "the map in Figure 1.2",
    ]);
  });

  test("never stay [link]: what cannot be labelled gets a warning with its line", async () => {
    const book = await bake("default", { m1: `${para("Plain.", "p")}\n${para(link("p"))}` });
    expect(book.body.text()).not.toContain("[link]");
    expect(book.diagnostics).toMatchObject([{ severity: "warning", file: "modules/m1/index.cnxml", line: 10 }]);
  });
});

describe("footnotes", () => {
  const footnote = (text: string) => `<footnote id="${text}">${text}</footnote>`;

  test("are counted through each chapter, in the style's numerals", async () => {
    const pages = {
      m1: para(["a", "b", "c"].map(footnote).join("")),
      m2: para(footnote("d")),
      m3: para(footnote("e")),
    };
    const book = await bake({ footnotes: "roman" }, pages, chapters(["m1", "m2"], ["m3"]));
    expect(texts(book, "[role=doc-noteref]")).toEqual(["i", "ii", "iii", "iv", "i"]);
    expect(texts(book, "aside")).toEqual(["ia", "iib", "iiic", "ivd", "ie"]);
  });

  test("in a caption, a title or a definition are placed after it", async () => {
    const content =
      table(undefined, `Tides${footnote("one")}`) +
      note("", `<title>Care${footnote("two")}</title>${para("Body.")}`) +
      figure(undefined, { caption: `Moon${footnote("three")}` });
    const after = `<glossary><definition id="d"><term>ebb</term><meaning id="m">fall${footnote("four")}</meaning></definition></glossary>`;
    const book = await bake("default", { m1: { content, after } });
    expect(texts(book, "aside")).toEqual(["1one", "2two", "3three", "4four"]);
    expect(book.search(":is(span, p, h3, h4, table) aside").count()).toBe(0);
    expect(texts(book, "[role=doc-noteref], aside").join()).toBe("1,1one,2,2two,3,3three,4,4four");
    expect(texts(book, "$compositePage aside")).toEqual(["4four"]);
  });
});

describe("the default style", () => {
  test("shows the author's labels, and numbers each type of rule", async () => {
    const rule = (id: string, type: string, title = "") =>
      `<rule id="${id}" type="${type}">${title}<statement id="${id}s">${para("s")}</statement><proof id="${id}p">${para("p")}</proof></rule>`;
    const content = [
      `<note id="a" type="warning">${para("x")}</note>`,
      note("", `<label>Pista</label><title>Mira</title>${para("x")}`),
      note("", `<label/>${para("x")}`),
      example(`<label>Caso</label>${para("x")}`, "c"),
      rule("t", "theorem", "<title>Tales</title>") + rule("l", "lemma") + rule("u", "theorem"),
      para(link("u") + link("c"), "links"),
    ];
    const book = await bake("default", { m1: content.join("") }, { language: "es" });
    expect(texts(book, "h3.os-title")).toEqual([
      "Advertencia",
      "Pista: Mira",
      "Caso 1.1",
      "Teorema 1.1: Tales",
      "Lema 1.1",
      "Teorema 1.2",
    ]);
    expect(texts(book, "[data-type=proof] > h4")).toEqual(Array(3).fill("Demostración"));
    expect(texts(book, "[id$=links] a")).toEqual(["Teorema 1.2", "Caso 1.1"]);
  });

  test("separates the items of a list inside a sentence", async () => {
    const list = (more: string) =>
      `<list id="l${more.length}" display="inline" ${more}><item>a</item><item>b</item></list>`;
    const book = await bake("default", { m1: para(list("") + list('item-sep=","')) });
    expect(texts(book, "[data-display=inline]")).toEqual(["a; b", "a, b"]);
  });
});
