import { expect, test } from "vitest";
import { ofType, select } from "../../../../content/bake/styles/engine/dom.ts";
import { summarize } from "../../../../content/bake/styles/engine/landmarks.ts";
import { h } from "../../../../content/xml/index.ts";

function searchedBook() {
  const inner = h("span");
  const body = h("body", {}, h("div", {}, h("p", {}, inner)));
  expect(select(body, "table, $note")).toEqual([]);
  return { body, inner };
}

test.each([
  ["appended", (inner) => inner.append(h("table"))],
  ["prepended", (inner) => inner.prepend(h("b", {}, h("table")))],
  ["put beside another", (inner) => inner.after(h("table"))],
  ["renamed", (inner) => inner.rename("table")],
  ["given a type", (inner) => inner.setAttr("data-type", "note")],
])("a search finds what was %s after an earlier search", (_, edit) => {
  const { body, inner } = searchedBook();
  edit(inner);
  expect(select(body, "table, $note")).toHaveLength(1);
});

test("a style finds what a recipe before it changed behind the methods' back", () => {
  const { body, inner } = searchedBook();
  inner.name = "table";
  summarize(body, true);
  expect(select(body, "table")).toHaveLength(1);
});

test.each([
  "table, span",
  ":is(table, span)",
  ":not(table)[data-type]",
  "[data-type=NOTE i]",
  "[data-type^=no]",
  "table span, p > span",
  ofType("term", "Note"),
])("a match of %s need not be a landmark", (selector) => {
  const { body, inner } = searchedBook();
  inner.setAttr("data-type", selector === "[data-type^=no]" ? "none" : "Note");
  expect(select(body, selector)).toHaveLength(1);
});
