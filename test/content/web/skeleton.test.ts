import { expect, test } from "vitest";
import { parseSkeleton } from "../../../content/web/skeleton.ts";
import { NS, parseXml, serialize } from "../../../content/xml/index.ts";

const idsOf = (html) => html.findAll((element) => element.attr("id") !== undefined).map((each) => each.attr("id"));

test.each([
  '<p class="x" id="a">text<b id="b"/></p><p data-id="no" id="c"/>',
  '<code>&lt;p id="no"&gt; id="no"</code><p title=" id=&quot;no&quot; >" id="a"/>',
  '<p title=" id=" id="a"/><p title="x id=" lang="b"/>',
  '<!-- <p id="no"> --><p id="a"/>',
  '<p id="a&amp;b"/>',
  '<div data-type="metadata"><p id="a"/></div>',
])("the skeleton of a page that holds %s has the page's ids", (content) => {
  const page = `<div data-type="page" id="page"><section id="part">${content}</section></div>`;
  const html = parseXml(`<html xmlns="${NS.xhtml}"><body>${page}</body></html>`);
  expect(idsOf(parseSkeleton(Buffer.from(serialize(html)), "book.xhtml"))).toEqual(idsOf(html));
});
