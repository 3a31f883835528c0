import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, isBlank, matcher, named, ofType, quote, select, wrap } from "../engine/dom.ts";
import { isCounted } from "../engine/structure.ts";

const TABLES = {};

const isTable = named("table");

/** Numbers and frames the tables. */
export function numberTables(baking: Baking): void {
  const { number, order } = baking.style.tables ?? {};
  for (const [table, division] of baking.toCount(isTable, order)) {
    frameTable(baking, table, isCounted(division, number) && !baking.isUnnumbered(table));
  }
}

/** Frames the tables that left their chapter before it was counted. */
export function frameOtherTables(baking: Baking): void {
  for (const table of select(baking.body, isTable)) {
    if (!table.parent?.hasClass("os-table")) frameTable(baking, table, false);
  }
}

function frameTable(baking: Baking, table: XmlElement, numbered: boolean): void {
  const style = baking.style.tables ?? {};
  if ((!numbered && style.wrapUnnumbered === false) || (style.untouched && matcher(style.untouched)(table))) return;
  const containers = containersOf(table, style.containers ?? []);
  const isInExercise =
    table.parent?.hasClass("os-problem-container") === true && !table.closest(ofType("example", "note"));
  const frame = wrap(table, h("div").addClass("os-table", ...containers.map((name) => `os-${name}-container`)));
  orderRowGroups(table);

  let caption = table.child("caption");
  caption?.remove();
  let title = caption && childOfType(caption, "title");
  const staysInCaption = numbered && style.titleInCaption && !containers.includes("top-captioned");
  if (!staysInCaption) title?.remove();
  else if (caption) divideCaption(caption, isInExercise);
  if (caption?.children.every(isBlank)) caption = undefined;
  const number = numbered ? baking.count(style.number ?? TABLES, table).number : undefined;
  baking.targets.set(table, { number, title: title && quote(title.children) });

  if (containers.some((name) => name.endsWith("top-titled"))) frame.prepend(takeTitleRow(table));
  if (containers.includes("top-captioned") && title) {
    frame.prepend(h("div", { class: "os-top-caption" }, title.takeChildren()));
    title = undefined;
  }
  markHeaderCells(table);

  const inAppendix = baking.pageOf(table)?.division.kind === "appendix";
  const parts = numbered ? (inAppendix && style.appendixCaption) || style.caption : style.unnumberedCaption;
  const content = baking.render(parts, { number, title: staysInCaption ? undefined : title, caption });
  if (content.length === 0) return;
  const container = h("div", { class: "os-caption-container" }, content);
  if (style.captionOnTop === "numbered" ? numbered : style.captionOnTop) table.before(container);
  else table.after(container);
}

/** As in the published books, a space follows the first of several parts. In an exercise, one precedes a lone title. */
function divideCaption(caption: XmlElement, isInExercise: boolean): void {
  const [first, second] = caption.children;
  const divider = h("span", { class: "os-divider" }, " ");
  if (second) second.before(divider);
  else if (isInExercise && first?.kind === "element") first.before(divider);
}

/** A container for several classes takes the place of those for each. */
function containersOf(table: XmlElement, known: string[]): string[] {
  const fitting = known
    .map((name) => name.split("."))
    .filter((classes) => classes.every((name) => table.hasClass(name)));
  const combined = fitting.filter((classes) => classes.length > 1).flat();
  return fitting
    .filter(([name = "", ...more]) => more.length > 0 || !combined.includes(name))
    .map((classes) => classes.join("-"));
}

/** CALS puts the foot before the body, and HTML after it. */
function orderRowGroups(table: XmlElement): void {
  table.append(table.elements("tfoot"));
}

/** The title of a top-titled table is written as its first row. */
function takeTitleRow(table: XmlElement): XmlElement | undefined {
  const row = table.child("thead")?.child("tr");
  const cell = row?.elements()[0];
  if (!row || !cell) return undefined;
  row.remove();
  return h("div", { class: "os-table-title" }, cell.takeChildren());
}

function markHeaderCells(table: XmlElement): void {
  for (const row of table.child("thead")?.elements("tr") ?? []) {
    for (const cell of row.elements("th")) {
      if (!cell.attr("scope")) cell.setAttr("scope", Number(cell.attr("colspan")) > 1 ? "colgroup" : "col");
    }
  }
}
