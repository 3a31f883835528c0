import { expect, test } from "vitest";
import { escapeAttribute, escapeText, h, NS } from "../../../content/xml/index.ts";
import { serializeFile } from "../../../content/xml/serialize.ts";

test.each([1, 5000])("characters of every length, and every escape, are written as UTF-8 (%i times)", (times) => {
  const text = 'a\x7F\x80ż\u07FF\u0800’\uD7FF\uE000𝑥\uD835-\uDC65&<>"\t\n\r'.repeat(times);
  const expected = Buffer.from(`<p title="${escapeAttribute(text)}">${escapeText(text)}</p>\n`);
  expect(serializeFile(h("p", { title: text }, text), { context: NS.xhtml }).equals(expected)).toBe(true);
});
