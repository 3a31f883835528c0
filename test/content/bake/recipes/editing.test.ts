import { Clipboard, Document, diff, html, Labels, normalise, serialize } from "nisaba";
import { describe, expect, test } from "vitest";
import { bookOf, ids } from "./samples.ts";

describe("clipboards", () => {
  test("what was cut keeps its ids when first pasted, and gets new ones after that", () => {
    const book = bookOf('<p id="a"><b id="b"/></p><p id="c"/><div/>');
    book.search("p").cut("moved");
    expect(book.contains("p")).toBe(false);
    const paste = () => book.clipboard("moved").paste();
    book.firstOrThrow("div").append(paste(), paste());
    expect(ids(book.search("[id]"))).toBe("a b c a_copy_1 b_copy_1 c_copy_1");
  });

  test("copies never take an id that the document has", () => {
    const book = bookOf('<p id="a"/><p id="a_copy_1"/>');
    const own = new Clipboard();
    book.search("p").copy(own);
    book.body.append(own.paste(), book.firstOrThrow("p").paste());
    expect(ids(book.search("p"))).toBe("a a_copy_1 a_copy_2 a_copy_3 a_copy_4");
    expect(own.clear().size).toBe(0);
  });

  test("pantries and counters are shared by name", () => {
    const book = bookOf("");
    book.pantry("titles").set("a", "One");
    book.counter("figures").next();
    expect(book.pantry("titles").getOrThrow("a")).toBe("One");
    expect(() => book.pantry().getOrThrow("a")).toThrow('The pantry "default" holds nothing under "a".');
    expect([book.counter("figures").next(), book.counter().next(), book.counter().reset().value]).toEqual([2, 1, 0]);
  });
});

describe("elements", () => {
  test("can be filled, wrapped, renamed and unwrapped", () => {
    const book = bookOf('<p class="a b">x<i>y</i></p>');
    const paragraph = book.firstOrThrow("p").prepend("<").append(2).rename("div").removeClass("a").addClass("c", "b");
    paragraph.wrapChildren(html`<span/>`).before(html`<br/>`);
    paragraph.wrap(html`<section><h2>T</h2></section>`).after("end");
    book.firstOrThrow("i").unwrap();
    expect(book.body.innerXml()).toBe(
      '<section><h2>T</h2><div class="b c"><br/><span>&lt;xy2</span></div></section>end',
    );
    paragraph.replaceChildren(html`<em>${paragraph.firstOrThrow("span").children}</em>`);
    paragraph.replaceWith(html`<aside>${paragraph.children}</aside>`);
    expect(book.firstOrThrow("aside").innerXml()).toBe("<em>&lt;xy2</em>");
  });

  test("refuse edits that would break the tree", () => {
    const book = bookOf("<div><p/></div>");
    const paragraph = book.firstOrThrow("p");
    expect(() => paragraph.append(book.firstOrThrow("div"))).toThrow("cannot be put inside or beside itself");
    expect(() => paragraph.rename("a b")).toThrow("is no name for an element");
    expect(() => paragraph.setAttr("a b", "x")).toThrow("is no name for an attribute");
    expect(() => paragraph.wrap("<div/>")).toThrow("exactly one element");
    expect(() => paragraph.append({})).toThrow("Only text, numbers, elements");
    expect(() => paragraph.cut().after("x")).toThrow("has no parent");
  });

  test("new markup takes the namespace of a document that is not XHTML", () => {
    const document = new Document('<list xmlns="urn:x"><item/></list>');
    document.root.append(html`<item><m:math/></item>`);
    document.firstOrThrow("item").wrap(html`<group/>`);
    expect(String(document)).toBe(
      '<list xmlns="urn:x"><group><item/></group><item><math xmlns="http://www.w3.org/1998/Math/MathML"/></item></list>',
    );
  });
});

describe("templates", () => {
  const shown = (nodes) => serialize(nodes, { context: "http://www.w3.org/1999/xhtml" });

  test("escape what is put into text and attributes", () => {
    const evil = '"><script>&amp;';
    expect(shown(html`<a title="See ${evil}" href="${undefined}" tabindex="${0}">${evil}</a>`)).toBe(
      '<a title="See &quot;&gt;&lt;script&gt;&amp;amp;" tabindex="0">"&gt;&lt;script&gt;&amp;amp;</a>',
    );
  });

  test("nest, take lists, and drop only the white space that lays them out", () => {
    const list = html`
      <ul>
        ${["a", "b"].map((item) => html`<li><b>${item}</b> <i>${false}</i></li>`)}
      </ul>`;
    expect(shown(list)).toBe("<ul><li><b>a</b> <i></i></li><li><b>b</b> <i></i></li></ul>");
  });

  test("say what is wrong with them", () => {
    expect(() => html`<p><b></p>`).toThrow("The template is not well-formed");
    expect(() => html`<${"p"}/>`).toThrow("cannot be the name of an element");
  });
});

describe("labels", () => {
  test("follow the language, with cases, holes and English for what is missing", () => {
    expect(new Labels("es-MX").get("section_exercises", { number: "1.2" })).toBe("Sección 1.2 ejercicios");
    const polish = new Labels("pl");
    expect([polish.get("figure"), polish.get("figure", { case: "locative" })]).toEqual(["Ilustracja", "Ilustracji"]);
    expect(new Labels("ja").get("eoc.glossary")).toBe("Key Terms");
    expect(() => polish.get("absent")).toThrow('There is no label "absent"');
    expect(() => polish.get("generic_link_desc")).toThrow('needs a value for "link_text"');
  });

  test("a new word replaces every case of the old one", () => {
    const labels = new Labels("pl").extend({ pl: { figure: "Rys.", eoc: { quiz: "Test" } }, en: { table: "Grid" } });
    expect(labels.get("figure", { case: "genitive" })).toBe("Rys.");
    expect(["eoc.quiz", "eoc.summary", "table"].map((key) => labels.get(key))).toEqual([
      "Test",
      "Podsumowanie",
      "Tabela",
    ]);
  });
});

describe("normalise and diff", () => {
  test("ignore layout and the order of attributes and classes", () => {
    expect(normalise('<p id="a"   class="y x" data-sm="f:1:1">one\n two<!-- c --><br/></p>')).toBe(
      '<p class="x y" id="a">\n  one two\n  <br/>\n</p>',
    );
    expect(diff("<p>\n  <b>x</b>\n</p>", html`<p><b>x</b></p>`)).toBe("");
  });

  test("show the lines that differ, and mind white space in pre", () => {
    expect(diff("<p><b>x</b></p>", "<p><b>y</b><br/></p>")).toBe(
      "  <p>\n    <b>\n-     x\n+     y\n    </b>\n+   <br/>\n  </p>",
    );
    expect(diff("<pre>a b</pre>", "<pre>a  b</pre>")).toContain("+   a  b");
    expect(diff("<i/>", "<b/><b/>")).toBe("- <i/>\n+ <b/>\n+ <b/>");
  });
});
