import { expect, test } from "vitest";
import { listStyleOf } from "../../../content/book/index.ts";
import { itemName } from "../../../content/languages/list-numbers.ts";
import { h, parseFragment } from "../../../content/xml/index.ts";

const parse = (markup) => h("div", {}, parseFragment(markup));

test.each([
  ['<ol type="i" start="0"><li/><li/></ol>', ["0.", "i."]],
  ['<ol data-mark-suffix=""><li/></ol>', ["1"]],
  ['<ol><li><span class="token">ⓐ</span></li><li/></ol>', ["", "2."]],
  ['<ol type="1"><li>ⓐ one</li><li>ⓑ two</li></ol>', ["", ""]],
  ['<ul data-bullet-style="bulleted" data-mark-suffix="."><li/></ul>', ["•"]],
  ['<ul data-bullet-style="Q" data-mark-suffix=":"><li/></ul>', ["Q:"]],
  ['<ul data-bullet-style="none" data-mark-suffix=":"><li/></ul>', [""]],
  ['<span data-type="list" data-display="inline"><span data-type="item"/></span>', [""]],
])("the marks of %s", (markup, markers) => {
  expect([...listStyleOf(parse(markup).elements()[0]).markers.values()]).toEqual(markers);
});

test.each([
  ['<ol start="7"><li/><li id="it"/></ol>', "8"],
  ['<ol><li/><li><ol type="a"><li/><li id="it"/></ol></li></ol>', "2(b)"],
  ['<ul><li><ol type="I"><li id="it"/></ol></li></ul>', "I"],
  ['<ol data-mark-prefix="Stage "><li id="it"/></ol>', "Stage 1"],
  ['<ol><li id="it"><span class="os-stepwise-token">Step 1. </span></li></ol>', "Step 1"],
  ['<ul><li id="it" data-label="Anode"/></ul>', "Anode"],
  ['<ul><li id="it"/></ul>', undefined],
])("a link names the item of %s", (markup, name) => {
  expect(itemName(parse(markup).find((element) => element.attr("id") === "it"))).toBe(name);
});
