import { expect, test } from "vitest";
import { parseWithoutFormulas } from "../../../content/web/formulas.ts";
import { NS, parseXml, serialize } from "../../../content/xml/index.ts";

const book = (body) => Buffer.from(`<html xmlns="${NS.xhtml}" xmlns:m="${NS.mathml}">${body}</html>`);
const math = (inside = "<m:mi>x</m:mi>") => `<m:math display="block">${inside}</m:math>`;

test.each([
  ["plain formulas", math() + math('<m:mo stretchy="true">&lt;$&amp;</m:mo>\n<m:mspace/>'), 0],
  ["an empty formula", `<m:math display="block"/><p>text</p>${math()}`, 0],
  ["titles", `<nav><a>${math()}</a></nav><h1>${math()}</h1>${math()}`, 2],
  ["an id", math('<m:mi id="x">x</m:mi>'), 1],
  ["XHTML inside", math("<m:mi><b>x</b></m:mi>"), 1],
  ["a start tag in a comment", `<!-- <m:math> -->${math()}`, 1],
  ["CDATA", `<p><![CDATA[${math()}]]></p>${math()}`, 1],
  ["a look-alike of the stand-in", `<?formula 0?>${math()}`, 1],
  ["another meaning of the prefix", `<p xmlns:m="urn:other">${math()}</p>`, 1],
])("the text comes out as after a whole parse, with %s", (_, body, parsed) => {
  const { html, restore } = parseWithoutFormulas(book(body), "book.xhtml");
  expect(html.findAll(({ name }) => name === "mi")).toHaveLength(parsed);
  const whole = parseXml(book(body));
  expect(restore(serialize(html), "")).toBe(serialize(whole));
  const prefixes = { m: NS.mathml };
  expect(restore(serialize(html, { prefixes }), "m")).toBe(serialize(whole, { prefixes }));
});
