import { describe, expect, test } from "vitest";
import { assembledMetadata } from "../../../content/assemble/index.ts";
import { licenceName } from "../../../content/assemble/licence.ts";
import { NS } from "../../../content/xml/index.ts";
import { UNSTAMPED } from "../../../support/stamp.ts";
import { page, repositoryFiles, uuidOf } from "../../support/books.ts";
import { assemble, oneBook } from "./assemble.ts";
import { markupOf } from "./cnxml/convert.ts";

const [M1, M2, M3] = ["m1", "m2", "m3"].map(uuidOf);
const withAbstract = (id: string, abstract: string) =>
  page(id, "").replace("</metadata>", `<md:abstract>${abstract}</md:abstract></metadata>`);

test("units, chapters and pages nest as in the collection, under a table of contents", async () => {
  const entries = ["m1", { title: "U &amp; V", entries: [{ title: "C", entries: ["m2"] }] }];
  const files = repositoryFiles([{ slug: "demo", entries }], { m1: page("m1", ""), m2: page("m2", "") });
  const { html, ofType } = await assemble(files);
  expect(ofType("page").map((each) => [each.attr("id"), each.parent?.attr("data-type")])).toEqual([
    [`page_${M1}`, undefined],
    [`page_${M2}`, "chapter"],
  ]);
  expect(ofType("chapter")[0]?.parent).toBe(ofType("unit")[0]);
  expect(markupOf(html.find(({ name }) => name === "nav")).replace(/ cnx-archive-uri="[^"]*"/g, "")).toBe(
    `<ol><li><a href="#page_${M1}">Page m1</a></li><li><span>U &amp; V</span><ol><li><span>C</span><ol><li><a href="#page_${M2}">Page m2</a></li></ol></li></ol></li></ol>`,
  );
});

test("a page's own title wins, with its markup but without what may stand only once", async () => {
  const title = 'H<sub id="s">2</sub>O <m:math><m:mi>x</m:mi></m:math><footnote id="f">n</footnote>';
  const { html } = await assemble(oneBook({ m1: page("m1", "", { title }).replace(/(?<=<md:title>)[^<]*/, "Old") }));
  const listed = html.find(({ name }) => name === "nav")?.find(({ name }) => name === "a");
  expect(markupOf(listed)).toBe('H<sub>2</sub>O <math display="inline"><mi>x</mi></math>');
});

describe("links", () => {
  const twoBooks = (content: string) =>
    repositoryFiles(
      [
        { slug: "one", entries: ["m1", "m2"] },
        { slug: "two", entries: ["m2", "m3"] },
      ],
      {
        m1: page("m1", `<para id="own">${content}</para>`),
        m2: page("m2", '<para id="p"/><para id="wrapper"><equation id="e"/></para>'),
        m3: page("m3", '<para id="p"/><para id="wrapper"><equation id="e"/></para>'),
      },
    );

  test.for([
    ['target-id="own"', `#auto_${M1}_own`],
    ['url="#own"', `#auto_${M1}_own`],
    ['document="m2"', `#page_${M2}`],
    ['document="m2" version="1.2" target-id="p"', `#auto_${M2}_p`],
    ['document="m2" target-id="wrapper"', `#auto_${M2}_e`],
    ['document="m3"', `/contents/${M3}`],
    ['document="m3" target-id="p"', `/contents/${M3}#p`],
    ['document="m3" target-id="wrapper"', `/contents/${M3}#e`],
    ['document="m9"', "https://cnx.org/content/m9"],
    ['url="/m2"', "/m2"],
  ])("%s", async ([attributes, href]) => {
    const { linksIn, diagnostics } = await assemble(twoBooks(`<link ${attributes}/>`));
    expect(linksIn()).toEqual([href]);
    expect(diagnostics).toEqual([]);
  });

  test("to a missing id lead to the page, with a warning", async () => {
    const { linksIn, diagnostics } = await assemble(twoBooks('<link document="m2" target-id="gone"/>'));
    expect(linksIn()).toEqual([`#page_${M2}`]);
    expect(diagnostics).toMatchObject([{ code: "link-without-target", file: "modules/m1/index.cnxml", line: 9 }]);
  });

  test("to the bibliography show the entry's number", async () => {
    const entries = ["a", "b"].map((id) => `<entry id="${id}"><misc><title>T</title></misc></entry>`);
    const after = `<file xmlns="${NS.bibtexml}">${entries.join("")}</file>`;
    const cites = '<para><cite target-id="b"/><cite src="#a">own words</cite></para>';
    const { ofType } = await assemble(oneBook({ m1: page("m1", cites, { after }) }));
    expect(ofType("cite").map((cite) => [cite.attr("href"), cite.text(), cite.attr("class")])).toEqual([
      [`#auto_${M1}_b`, "[2]", undefined],
      [`#auto_${M1}_a`, "own words", undefined],
    ]);
  });
});

test("later copies of an id get a number, and links lead to the first", async () => {
  const content = '<para id="a"/><para id="a_copy_1"/><para id="a"><link target-id="a"/></para>';
  const { ofType, linksIn } = await assemble(oneBook({ m1: page("m1", content) }));
  const ids = ofType("page")[0]
    ?.elements("p")
    .map((p) => p.attr("id")?.replace(`auto_${M1}_`, ""));
  expect(ids).toEqual(["a", "a_copy_1", "a_copy_2"]);
  expect(linksIn()).toEqual([`#auto_${M1}_a`]);
});

test("abstracts have unique ids in the book, and their authors' in the metadata", async () => {
  const list = '<list id="l"><item>a &lt; b</item></list>';
  const pages = { m1: withAbstract("m1", list), m2: withAbstract("m2", `\n ${list}\n`), m3: withAbstract("m3", " ") };
  const { html } = await assemble(oneBook(pages));
  const ids = html.findAll(({ name }) => name === "ul").map((each) => each.attr("id"));
  expect(ids).toEqual(["l", `auto_${M1}_l`, "l_copy_1", `auto_${M2}_l`]);
  const entry = { abstract: `<ul xmlns="${NS.xhtml}" id="l"><li>a &lt; b</li></ul>`, revised: UNSTAMPED.date };
  expect(assembledMetadata(html)).toEqual({
    [`${M1}@`]: entry,
    [`${M2}@`]: entry,
    [`${M3}@`]: { ...entry, abstract: null },
  });
});

test.for([
  [
    "https://creativecommons.org/licenses/by-nc-sa/4.0/",
    "Creative Commons Attribution-NonCommercial-ShareAlike License",
  ],
  ["https://creativecommons.org/licenses/by/4.0/deed.es", "As written"],
  ["https://publisher.example/terms", "As written"],
])("the licence at %s", ([url = "", name]) => expect(licenceName({ url, text: "As written" })).toBe(name));

describe("code", () => {
  const highlighted = async (code: string) => {
    const { ofType, diagnostics } = await assemble(oneBook({ m1: page("m1", code) }));
    return { html: markupOf(ofType("code")[0]), diagnostics };
  };

  test("is highlighted in its language", async () => {
    expect((await highlighted('<code lang="Python">if a &lt; 2: pass</code>')).html).toBe(
      '<span class="hljs-keyword">if</span> a &lt; <span class="hljs-number">2</span>: <span class="hljs-keyword">pass</span>',
    );
  });

  test("keeps its author's markup, also inside a token", async () => {
    expect((await highlighted('<code lang="python"># a <emphasis>b</emphasis><newline/>x</code>')).html).toBe(
      '<span class="hljs-comment"># a </span><strong><span class="hljs-comment">b</span></strong><span data-type="newline"><br/></span>x',
    );
  });

  test("in an unknown language stays plain, with a warning", async () => {
    expect(await highlighted('<code lang="pyton">pass</code>')).toMatchObject({
      html: "pass",
      diagnostics: [{ code: "unknown-code-language", line: 9 }],
    });
  });
});

test("an author's data-document stays on the link, and does not change where it leads", async () => {
  const links = ['url="https://example.org/report"', 'target-id="a"', 'document="m2"'];
  const content = `<para id="a">${links.map((to) => `<link ${to} data-document="mine">It</link>`).join("")}</para>`;
  const { html, linksIn } = await assemble(oneBook({ m1: page("m1", content), m2: page("m2", "") }));
  expect(linksIn()).toEqual(["https://example.org/report", `#auto_${M1}_a`, `#page_${M2}`]);
  expect(html.findAll((element) => element.attr("data-document") === "mine")).toHaveLength(3);
});
