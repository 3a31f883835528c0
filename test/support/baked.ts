import type { BookSource } from "../../content/book/index.ts";
import { NS, parseXml } from "../../content/xml/index.ts";
import { png, uuidOf } from "./books.ts";
import { sha1 } from "./fidelity.ts";

const DRAWING = `<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.0//EN" "http://www.w3.org/TR/2001/REC-SVG-20010904/DTD/svg10.dtd">
<svg xmlns="${NS.svg}" xmlns:tool="urn:example:tool" width="60" height="30" tool:version="2" onload="spin()">
<tool:guides/><script>function spin() {}</script><image href="https://books.example/a.png" width="5" height="5"/><circle r="9"/></svg>`;

const FILES = {
  wide: { bytes: png(1200, 400), mime_type: "image/png", width: 1200, height: 400 },
  icon: { bytes: png(16, 16), mime_type: "image/png", width: 16, height: 16 },
  drawing: { bytes: Buffer.from(DRAWING), mime_type: "image/svg+xml", width: 60, height: 30 },
  postscript: { bytes: Buffer.from("%!PS-Adobe-3.0"), mime_type: "application/postscript", width: -1, height: -1 },
};

export function resourceOf(name: keyof typeof FILES) {
  return sha1(FILES[name].bytes);
}

export function img(name: keyof typeof FILES, alt = `A picture called ${name}`) {
  return `<img src="../resources/${resourceOf(name)}" alt="${alt}"/>`;
}

export function caption(label: string, number: string, text: string, tag = "figcaption") {
  const parts = `<span class="os-title-label">${label} </span><span class="os-number">${number}</span><span class="os-divider"> </span>`;
  return `<${tag} class="os-caption-container">${parts}<span class="os-caption">${text}</span></${tag}>`;
}

export function call(id: string) {
  return `<a href="#${id}" role="doc-noteref" epub:type="noteref">1</a>`;
}

export function footnote(id: string, content: string) {
  return `<aside id="${id}" role="doc-footnote" epub:type="footnote"><div data-type="footnote-number">1</div>${content}</aside>`;
}

/** A baked book of one chapter. `pages` maps each page's slug, which is also its title, to its markup. */
export function bakedBook(pages: Record<string, string>, facts: Partial<BookSource["metadata"]> = {}): BookSource {
  const title = (tag: string, number: string, text: string) =>
    `<${tag} data-type="document-title"><span class="os-number">${number}</span>\n<span class="os-divider"> </span><span class="os-text">${text}</span></${tag}>`;
  const body = Object.entries(pages).map(
    ([slug, markup], index) =>
      `<div data-type="page" id="page_${uuidOf(slug)}"><div data-type="metadata">Hidden</div>${title("h2", `1.${index + 1}`, slug)}${markup}</div>`,
  );
  const chapter = `<div data-type="chapter">${title("h1", "1", "Salt &amp; Water")}${body.join("")}</div>`;
  const contents = Object.keys(pages).map((slug) => ({ id: `${uuidOf(slug)}@`, slug }));
  const files = new Map(
    Object.entries(FILES).map(([name, file]) => [sha1(file.bytes), { ...file, original_name: name }]),
  );
  return {
    root: parseXml(
      `<html xmlns="${NS.xhtml}" xmlns:m="${NS.mathml}" xmlns:epub="${NS.epub}"><body>${chapter}</body></html>`,
      "book.xhtml",
    ),
    metadata: {
      id: uuidOf("demo"),
      slug: "demo",
      title: "Tides & <Currents>",
      language: "en",
      version: "abc1234",
      revised: "2024-05-17T09:30:00+00:00",
      license: { url: "https://licenses.example/by?a=1&b=2", name: "Share & Enjoy" },
      tree: { id: "", slug: "demo", contents: [{ id: "chapter@", slug: "1-salt-water", contents }] },
      ...facts,
    },
    resources: Object.fromEntries(files),
    readResource: (name) => files.get(name)?.bytes as Uint8Array,
    pageUrl: "https://books.example/{book}/pages/{page}",
  };
}

/** Markup that bakes give, or that authors get past them, and that no format takes as it stands. */
export const AWKWARD_PAGES = {
  nesting: `
<p id="held">Before <em>a slanted <ul><li>list</li></ul></em> and a <span><figure>${img("wide")}</figure></span> after.</p>
<h3>Heading with <div>a block</div></h3>
<ol start="3" type="A">Stray words<li>first</li><p>between</p><li><ol type="i"><li>nested at once</li></ol></li><li/></ol>
<li>An item of no list</li><dl><dd>A meaning first</dd><dt>Then its term</dt></dl>
<span data-type="list" data-list-type="enumerated"><span data-type="item">spanned</span></span>
<figure><figcaption>Above</figcaption>${img("drawing")}<figcaption>Below</figcaption></figure>
<p><a href="https://books.example/a b|c%#x#y">outer <a href="#held">inner</a></a> <a href="http://">nowhere</a>
<unknown-thing clear="all" xml:lang="not a tag">kept</unknown-thing> <span xml:lang="de">Ebbe</span> <q>quoted</q></p>
<pre>if tide:\n\trise()</pre><blockquote><p>Wait.</p></blockquote>`,
  tables: `
<table summary="Depths"><caption>Soundings${call("in-caption")}</caption>
<tfoot id="foot"><tr><td colspan="3">foot</td></tr></tfoot>
<tbody><tr id="row"><td rowspan="9">tall</td><td align="right">${img("icon")}</td><td><table><tr><td>inner</td></tr></table></td></tr><tr><td>short</td></tr></tbody>
<thead><tr><th colspan="2"><h4>wide</h4></th><th>narrow</th></tr></thead></table><table/>
${footnote("in-caption", `In <a href="https://books.example/fathoms">fathoms</a>${call("second")}`)}${footnote("second", "Six feet")}
${footnote("uncalled", "Nobody calls")}
<p>See the <a href="#foot">foot</a>, the <a href="#row">row</a> and <a href="#held">elsewhere</a>.</p>`,
  formulas: `
<p><m:math>bare <m:msup><m:mi>a</m:mi><m:mn>2</m:mn><m:mi>b</m:mi></m:msup><m:mfrac><m:mn>1</m:mn></m:mfrac></m:math>
<m:math><m:semantics><m:mfenced open="[" separators=";"><m:mi mathvariant="italics" fontsize="2">x</m:mi><m:mi id="why">y</m:mi></m:mfenced><m:annotation-xml><m:ci>z</m:ci></m:annotation-xml></m:semantics></m:math>
<m:math><m:menclose notation="updiagonalstrike"><m:mtext color="green">\ue000 <b>k</b></m:mtext></m:menclose><m:mspace width="wide"/><m:reln><m:lt/><m:ci>q</m:ci></m:reln></m:math>
<m:math><m:mtable columnalign="middle"><m:mi>t</m:mi><m:mtr><m:mtd rowalign="right"/><m:mn>7</m:mn></m:mtr></m:mtable><m:mmultiscripts><m:mi>C</m:mi><m:mprescripts/><m:mn>6</m:mn></m:mmultiscripts></m:math>
<a href="#why">Why</a></p>
<div data-type="equation"><m:math display="block"><m:mi>h</m:mi></m:math><div class="os-equation-number"><span class="os-number">1.1</span></div></div>
<div data-type="media" data-alt="Waves"><video><source src="https://books.example/waves.mp4"/></video></div>`,
};
