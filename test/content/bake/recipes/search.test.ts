import { selectAll } from "css-select";
import fc from "fast-check";
import { Document, Oven, recipe, type XmlElement, type XmlNode } from "nisaba";
import { describe, expect, test } from "vitest";
import { bookOf, chapter, ids, page } from "./samples.ts";

const library = () =>
  bookOf(
    `<div data-type="unit" id="u">${
      chapter(
        page("p1", '<figure id="a"/><figure id="b" class="unnumbered"/>'),
        page(
          "p2",
          '<div data-type="note" id="n" class="tip"><div data-type="note" id="m"><figure id="c"/></div></div>',
        ),
      ) + chapter(page("p3", '<figure id="d"/><p id="q"><m:math id="f"><m:mi id="x">x</m:mi></m:math></p>'))
    }</div>${page("appendix", '<figure id="e"/><span data-type="term" id="t" title="$5"/>')}`,
  );

describe("book searches", () => {
  test("results know their ancestors and their count in each", () => {
    const figures = library().chapters().figures({ except: ".unnumbered" });
    expect(figures.map((f) => `${f.id} ${f.countIn("book")} ${f.countIn("chapter")} ${f.countIn("page")}`)).toEqual([
      "a 1 1 1",
      "c 2 2 1",
      "d 3 1 1",
    ]);
    expect(figures.map((figure) => figure.ancestor("note")?.id)).toEqual([undefined, "m", undefined]);
  });

  test("ancestors and counts stay when a loop moves its elements", () => {
    const seen = library()
      .figures()
      .map((figure) => `${figure.cut().ancestor("page")?.id}:${figure.countIn("page")}`);
    expect(seen).toEqual(["p1:1", "p1:2", "p2:1", "p3:1", "appendix:1"]);
  });

  test("there is no count in an ancestor that an element lacks", () => {
    expect(() => library().figures("#e").firstOrThrow().countIn("chapter")).toThrow("This figure is in no chapter");
  });

  test("$ is the default selector, except in strings and in $=", () => {
    const book = library();
    expect(ids(book.notes("$.tip"))).toBe("n");
    expect(ids(book.notes("$ > $"))).toBe("m");
    expect(ids(book.search("$unit $page > $figure"))).toBe("a b d");
    expect(ids(book.terms('$[title="$5"][title$="5"]'))).toBe("t");
    expect(() => book.search("$.tip").count()).toThrow("a bare $ has no default");
    expect(() => book.search("$figures").count()).toThrow('"figures" is no kind of element');
  });

  test("a recipe's selectors hold only while it runs", async () => {
    const seen: string[] = [];
    const bake = (book) => void seen.push(ids(book.figures()));
    await new Oven().bake(library(), [recipe({ selectors: { figure: "$:not(.unnumbered), p" }, bake }), recipe(bake)]);
    expect(seen).toEqual(["a c d q e", "a b c d e"]);
  });

  test("formulas are searched only by a selector that names a part of one", () => {
    const book = library();
    expect(ids(book.search("p [id]"))).toBe("f");
    for (const selector of ["mi", "math *", "m|*#x", ":is(mi, mo)"]) expect(ids(book.search(selector))).toBe("x");
    expect(ids(book.search("p:has(mi)"))).toBe("q");
    expect(ids(book.firstOrThrow("math").search("*"))).toBe("x");
  });
});

describe("searches", () => {
  test("are lazy, and run again each time", () => {
    const book = library();
    const figures = book.chapters().figures();
    book.search("#a").trash();
    expect(ids(figures)).toBe("b c d");
    book.search("#b").trash();
    expect(figures.count()).toBe(2);
  });

  test("filter by selector or function, and give no match twice", () => {
    const book = library();
    expect(ids(book.figures({ only: "$chapter *", except: (figure) => figure.id === "a" }))).toBe("b c d");
    expect(ids(book.notes().only("$.tip"))).toBe("n");
    expect(ids(book.notes().figures())).toBe("c");
    expect(book.figures().except("#a").first()?.id).toBe("b");
  });

  test("match only inside the element that is searched", () => {
    const note = library().firstOrThrow("#n");
    expect(ids(note.search("$note figure"))).toBe("c");
    expect(ids(note.search("$page figure, .tip figure"))).toBe("");
    expect(ids(note.search("> *"))).toBe("m");
  });

  test("name what was looked for, or what is wrong with the selector", () => {
    expect(() => library().chapters().search(".absent").firstOrThrow()).toThrow(
      'Nothing matches "$chapter", then ".absent" in html.',
    );
    for (const selector of ["p[", "p >", "", "p:nonsense", "x|p", "+ p"]) {
      expect(() => library().search(selector).count()).toThrow(`The selector "${selector}" is not valid.`);
    }
  });

  test("find what css-select finds", () => {
    const { tree } = fc.letrec<{ tree: string }>((tie) => ({
      tree: fc
        .tuple(
          fc.constantFrom("a", "b"),
          fc.constantFrom("", "x", "x y", "xy"),
          fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("tree"), { maxLength: 4 })),
        )
        .map(([name, classes, children]) => `<${name} class="${classes}">${children.join(" ")}</${name}>`),
    }));
    const compound = fc.constantFrom(
      ..."a b .x a.y [class=x] [class^=x] b:not(.x) :is(a,b.y) a:has(>b) b:has(.y) b:first-child".split(" "),
    );
    const selectors = fc
      .tuple(compound, fc.array(fc.tuple(fc.constantFrom(" ", ">", "+", "~", ","), compound), { maxLength: 3 }))
      .map((parts) => parts.flat(2).join(""));
    const adapter = {
      isTag: (node: XmlNode): node is XmlElement => node.kind === "element",
      getAttributeValue: (element, name) => element.attr(name),
      hasAttrib: (element, name) => element.attr(name) !== undefined,
      getName: (element) => element.name,
      getParent: (element) => element.parent ?? null,
      getChildren: (node) => node.children ?? [],
      getSiblings: (node) => node.parent?.children ?? [node],
      getText: () => "",
      removeSubsets: (nodes) => nodes,
    };
    fc.assert(
      fc.property(tree, tree, selectors, (one, two, selector) => {
        const document = new Document(`<root>${one}${two}</root>`);
        const all = document.search("*").raw();
        const expected = selectAll(selector, document.root.raw, { adapter, xmlMode: true });
        const places = (found) => found.map((element) => all.indexOf(element));
        expect(places(document.search(selector).raw())).toEqual(places(expected));
      }),
      { numRuns: 300 },
    );
  });
});

describe("XPath", () => {
  test("has axes, positions and prefixes, and chains with CSS", () => {
    const book = library();
    expect(ids(book.pages().xpath("figure[last()]"))).toBe("b d e");
    expect(ids(book.xpath("//m:mi[. = 'x']/ancestor::p/preceding-sibling::*"))).toBe("d");
    expect(ids(book.xpath("/html/body/div[@id]", { except: "#u" }).figures())).toBe("e");
  });

  test("works on a document in no namespace", () => {
    const document = new Document('<shelf><item id="1" price="3"/><item id="2" price="12"/></shelf>');
    expect(ids(document.xpath("item[@price > 5]"))).toBe("2");
    expect(() => document.xpath("item/@id").count()).toThrow("not an element");
    expect(() => document.xpath("item[").count()).toThrow('The XPath "item[" failed. XPST0003');
  });
});

test("the cache answers repeated searches, forgets after an edit, and shows in the profile", async () => {
  const seen: string[] = [];
  const bake = (book) => {
    const [one, two] = book.chapters();
    const look = () => seen.push(`${ids(one.figures())}|${ids(two.figures())}|${ids(two.figures("$:not(.x *)"))}`);
    look();
    look();
    one.append(book.firstOrThrow("#e"));
    book.firstOrThrow("#u").addClass("x");
    look();
  };
  const { searches } = await new Oven({ profile: true }).bake(library(), recipe({ cacheSearches: true, bake }));
  expect(seen).toEqual(["a b c|d|d", "a b c|d|d", "a b c e|d|"]);
  expect(searches.find(({ selector }) => selector === "$figure")).toMatchObject({ calls: 6, cached: 3 });
  expect(searches.map(({ seconds }) => seconds)).toEqual(searches.map(({ seconds }) => seconds).sort((a, b) => b - a));
});
