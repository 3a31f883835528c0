import { describe, expect, test } from "vitest";
import { bake, chapters, contents, exercise, glossary, link, para, section, terms, texts } from "./samples.ts";

const groups = (book, page = "$compositePage") =>
  book.search(`${page} .group-by`).map((group) => texts(group, ".group-label, .os-term").join(" "));

describe("the index", () => {
  test("files symbols first, and an accented letter under its plain one", async () => {
    const book = await bake("default", { m1: terms("zinc", "Émile", "5-HT", "ether", "α decay", "Ebb") });
    expect(groups(book)).toEqual(["Symbols 5-HT α decay", "E Ebb Émile ether", "Z zinc"]);
  });

  test.each([
    ["pl", ["ćma", "cel", "łąka", "dom", "czas"], ["C cel czas", "Ć ćma", "D dom", "Ł łąka"]],
    ["es", ["ñandú", "nube", "órbita", "ola"], ["N nube", "Ñ ñandú", "O ola órbita"]],
    ["ru", ["ток", "атом", "3D"], ["Symbols 3D", "А атом", "Т ток"]],
  ])("follows the alphabet of %s", async (language, words, expected) => {
    expect(groups(await bake("default", { m1: terms(...words) }, { language }))).toEqual(expected);
  });

  test("the style can say what a symbol is, and whose alphabet holds", async () => {
    const index = { symbols: "^[\\dx]", collation: "sv" };
    const book = await bake({ extends: "default", index }, { m1: terms("x-ray", "ära", "zon") });
    expect(groups(book)).toEqual(["Symbols x-ray", "Z zon", "Ä ära"]);
  });

  test("has one entry for a term, with a link to each place", async () => {
    const book = await bake("default", {
      m1: terms("tide"),
      m2: { title: "<term>Moons</term>", content: terms("Tide") },
    });
    expect(texts(book, ".os-index-item")).toEqual(["Moons 1.2 Moons", "tide 1.1 Page m1, 1.2 Moons"]);
    const targets = book
      .search(".os-term-section-link")
      .map((each) => texts(book, `[id="${each.attr("href").slice(1)}"]`));
    expect(targets.flat()).toEqual(["Moons", "tide", "Tide"]);
  });

  test("can be split, and files a name under the form that the author gives", async () => {
    const name = `<term xmlns:x="http://katalysteducation.org/cxlxt/1.0" xmlns:c="http://katalysteducation.org/cmlnle/1.0"
      x:index="name" c:reference="Kopernik, Mikołaj">Mikołaja Kopernika</term>`;
    const book = await bake("pl-psychology", { m1: para(name) + terms("orbita") }, { language: "pl" });
    expect(contents(book).slice(-2)).toEqual(["Skorowidz nazwisk", "Skorowidz rzeczowy"]);
    expect(groups(book)).toEqual(["K Kopernik, Mikołaj", "O orbita"]);
  });
});

describe("generated pages", () => {
  test("none is empty: not without terms, definitions or solutions", async () => {
    const book = await bake(
      "default",
      { m1: { after: glossary("tide") }, m2: para("Nothing.") },
      chapters(["m1"], ["m2"]),
    );
    expect(contents(book)).toEqual([
      "Chapter 1 Topic 1",
      "1.1 Page m1",
      "Key Terms",
      "Chapter 2 Topic 2",
      "2.1 Page m2",
    ]);
  });

  test("in OpenStax's styles, key terms keep the order that enki gives them", async () => {
    const book = await bake("biology", {
      m1: { after: glossary("<m:math><m:mi>e</m:mi></m:math> axis", "ebb", " wave") },
    });
    expect(texts(book, "$compositePage dt")).toEqual(["wave", "ebb", "e axis"]);
  });

  test("key terms are sorted across the chapter, whatever their case and spacing", async () => {
    const book = await bake("default", { m1: { after: glossary(" wave", "Moon") }, m2: { after: glossary("ebb") } });
    expect(texts(book, "$compositePage dt")).toEqual(["ebb", "Moon", "wave"]);
    expect(book.search("$page dl").count()).toBe(0);
  });

  test.each([
    ["es", ["Capítulo 1 First Things", "1.1 Page m1", "Términos clave", "Resumen", "Referencias", "Índice"]],
    ["pl", ["Rozdział 1 First Things", "1.1 Page m1", "Kluczowe pojęcia", "Podsumowanie", "Bibliografia", "Indeks"]],
  ])("have their titles in %s", async (language, expected) => {
    const content = terms("a") + section("summary", para("s")) + section("references", para("r"));
    expect(contents(await bake("default", { m1: { content, after: glossary("a") } }, { language }))).toEqual(expected);
  });

  const pages = {
    m1: section("recap", para("one", "p")) + para(link("p").replace("/>", ">see</link>")),
    m2: section("recap", para("two")),
    m3: section("recap", para("three")),
  };
  const collected = async (style: object) =>
    texts(await bake(style, pages, chapters(["m1", "m2"], ["m3"])), "$compositePage :is(h2, h3, section > p)");

  test("cluster by section, by chapter or not at all", async () => {
    expect(await collected({ chapterPages: [{ collect: "recap", title: "Recap" }] })).toEqual([
      "Recap",
      "one",
      "two",
      "Recap",
      "three",
    ]);
    expect(await collected({ bookPages: [{ collect: "recap", cluster: "chapter" }] })).toEqual([
      "Topic 1",
      "one",
      "two",
      "Topic 2",
      "three",
    ]);
    expect(await collected({ bookPages: [{ collect: "recap", cluster: "section" }] })).toEqual([
      "1.1 Page m1",
      "one",
      "1.2 Page m2",
      "two",
      "2.1 Page m3",
      "three",
    ]);
  });

  test("glossaries and solutions cluster too", async () => {
    const sources = { m1: { after: glossary("wave"), content: exercise("Q", "A") }, m2: { after: glossary("ebb") } };
    const titles = async (...bookPages: object[]) =>
      texts(await bake({ extends: "default", chapterPages: [], bookPages }, sources), "$compositePage :is(h2, h3, dt)");
    expect(await titles({ kind: "glossary", cluster: "section" }, { kind: "solutions", cluster: "section" })).toEqual([
      "1.1 Page m1",
      "wave",
      "1.2 Page m2",
      "ebb",
      "Chapter 1",
      "1.1 Page m1",
    ]);
    expect(await titles({ kind: "glossary", cluster: "chapter" }, { kind: "solutions" })).toEqual([
      "First Things",
      "ebb",
      "wave",
      "Chapter 1",
    ]);
  });

  test("a group lists only its children that have content, and keeps the keys that make their ids", async () => {
    const group = (name: string, ...children: object[]) => ({ name, title: name, pages: children });
    const chapterPages = [
      group("review", { kind: "glossary" }, { collect: "recap" }),
      group("unused", { collect: "quiz" }),
    ];
    const book = await bake({ chapterPages }, pages);
    expect(contents(book).slice(4)).toEqual(["review", "Own Title"]);
    expect(book.search("[data-uuid-key]").map((each) => each.attr("data-uuid-key"))).toEqual([".review", ".recap"]);
    expect(book.diagnostics).toEqual([]);
  });

  test("one can be the next appendix", async () => {
    const bookPages = [{ kind: "glossary", title: "Glossary", appendix: true }];
    const sources = { m1: { after: glossary("tide") }, m2: { className: "appendix" } };
    const book = await bake({ bookPages }, sources, { entries: [...chapters(["m1"]).entries, "m2"] });
    expect(contents(book).slice(2)).toEqual(["Appendix A Page m2", "Appendix B Glossary"]);
  });
});

describe("citations", () => {
  test("give their notes to the references, by chapter", async () => {
    const cite = (id: string) =>
      `<cite target-id="${id}"><note id="${id}" class="reference" display="inline">Source ${id}</note></cite>`;
    const book = await bake(
      "default",
      { m1: para(`Tides.${cite("a")}${cite("b")}`, "p"), m2: para(cite("c")) },
      chapters(["m1"], ["m2"]),
    );
    expect(texts(book, "[id$=_p]")).toEqual(["Tides.1, 2"]);
    expect(texts(book, ".os-chapter-area > *")).toEqual([
      "Topic 1",
      "1. Source a",
      "2. Source b",
      "Topic 2",
      "1. Source c",
    ]);
  });

  test("an endnote has the number of its citation, in whatever order the notes stand", async () => {
    const cite = (id: string) => `<cite id="${id}-a" target-id="${id}"><note id="${id}-x" class="delete-me"/></cite>`;
    const endnote = (id: string) => `<note id="${id}"><link target-id="${id}-a">9</link>Source ${id}</note>`;
    const content = para(`${cite("b")} and ${cite("a")}`) + section("references", endnote("a") + endnote("b"));
    const book = await bake("business-ethics", { m1: content });
    expect(texts(book, ".os-end-note-number")).toEqual(["1", "2"]);
    expect(texts(book, ".references $note")).toEqual(["2. Source a", "1. Source b"]);
  });
});
