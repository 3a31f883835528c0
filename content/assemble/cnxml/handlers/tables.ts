import { type Content, h, type XmlElement } from "../../../xml/index.ts";
import { unchanged, without } from "../attributes.ts";
import { type Handler, isCnxml, type State, titleOf } from "../state.ts";
import { type Cell, columnSpecs, layOut } from "./table-grid.ts";

const PARTS = ["thead", "tbody", "tfoot"];
const ROW_ATTRIBUTES = unchanged("valign");
const CELL_ATTRIBUTES = without("namest", "nameend", "morerows", "colname", "spanname", "char", "charoff", "cols");

/** A CALS table. A footnote of its caption goes after it. */
export const table: Handler = (node, state) =>
  state.thenFootnotes(() => {
    const [title, caption, groups] = [titleOf(node), node.child("caption"), node.elements("tgroup")];
    const layoutOnly =
      !title && !caption && groups.every((group) => !group.child("thead")) && node.attr("summary") !== undefined;
    const element = state.make("table", node, { role: layoutOnly && "presentation" }, without("pgwide"));
    if (title || caption) {
      const heading = state.mark(h("caption", { id: caption?.attr("id") }), caption ?? title ?? node);
      element.append(heading.append(state.one(title), caption && state.all(caption)));
    }
    element.append(groups.map((group, index) => groupContent(group, state, index === 0, index === groups.length - 1)));
    const strays = node.elements().filter((child) => child !== title && child !== caption && child.name !== "tgroup");
    return [element, strays.map((stray) => state.one(stray))];
  });

/** HTML has one head and one foot, so those between the groups of a table become bodies. */
function groupContent(group: XmlElement, state: State, first: boolean, last: boolean): Content {
  const parts = PARTS.flatMap((name) => group.elements(name)).map((part) => {
    const inner = (part.name === "thead" && !first) || (part.name === "tfoot" && !last);
    const rows = layOut(part).map(({ row, cells }) => rowOf(row, cells, state));
    return state.make(inner ? "tbody" : part.name, part, {}, ROW_ATTRIBUTES).append(rows);
  });
  return [first && columnsOf(group), parts];
}

function columnsOf(group: XmlElement): XmlElement | false {
  const columns = columnSpecs(group).map((spec) =>
    h("col", { "data-width": spec?.attr("colwidth"), "data-align": spec?.attr("align") }),
  );
  return columns.some((column) => column.attributeList.length > 0) && h("colgroup", {}, columns);
}

function rowOf(row: XmlElement, cells: Cell[], state: State): XmlElement {
  const name = isCnxml(row.parent, "thead") ? "th" : "td";
  const converted = cells.map(({ entry, columns, rows, specs }) => {
    if (!entry) return inherit(h(name), row, specs);
    const spans = { colspan: columns > 1 && columns, rowspan: rows > 1 && rows };
    if (!isCnxml(entry, "entry", "entrytbl")) return h(name, spans, state.one(entry));
    const content =
      entry.name === "entry"
        ? state.flow(entry)
        : h("table", { class: "unnumbered" }, groupContent(entry, state, true, true));
    return inherit(state.make(name, entry, spans, CELL_ATTRIBUTES), row, specs, entry).append(content);
  });
  return state.make("tr", row, {}, ROW_ATTRIBUTES).append(converted);
}

/**
 * A cell takes its lines and its alignment from its row, its span, its column and its group, in that order. XHTML has
 * no group, and a `col` has only the first group's alignment, so the rest is written on the cell.
 */
function inherit(cell: XmlElement, row: XmlElement, specs: XmlElement[], entry?: XmlElement): XmlElement {
  const group = row.parent?.parent;
  for (const name of ["colsep", "rowsep", "align"]) {
    if (cell.attr(`data-${name}`) !== undefined || row.attr(name) !== undefined) continue;
    const owner = [...specs, group].find((each) => each?.attr(name) !== undefined);
    const inColumn =
      name === "align" &&
      owner?.name === "colspec" &&
      owner.parent === (group?.name === "tgroup" ? group.parent?.child("tgroup") : group);
    if (!inColumn) cell.setAttr(`data-${name}`, owner?.attr(name));
  }
  const character = [entry, ...specs, group].find((each) => each?.attr("char"))?.attr("char");
  return cell.setAttr("data-char", character === "." ? undefined : character);
}
