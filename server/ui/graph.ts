import type { BuildRecord, StepRecord } from "../../schemas/build.ts";
import { type Html, html } from "./html.ts";
import { markPath, stepPath, stepState, stepTime } from "./parts.ts";

const BOX = { height: 42, padding: 9, characterWidth: 7.9, narrowest: 84 };
const GAP = { column: 18, row: 10, lane: 30 };

interface Node {
  step: StepRecord;
  /** Every step that it depends on, directly or not. */
  ancestors: Set<string>;
  column: number;
  x: number;
  y: number;
  width: number;
}

/** A step stands one column after the last one that it needs. Each book has a lane. */
function layOut(steps: readonly StepRecord[]): {
  nodes: Map<string, Node>;
  lanes: { book: string; x: number; y: number }[];
} {
  const nodes = new Map<string, Node>();
  for (const step of steps) {
    const needs = step.needs.flatMap((key) => nodes.get(key) ?? []);
    const ancestors = new Set(needs.flatMap((need) => [need.step.key, ...need.ancestors]));
    nodes.set(step.key, {
      step,
      ancestors,
      column: Math.max(-1, ...needs.map(({ column }) => column)) + 1,
      x: 0,
      y: 0,
      width: 0,
    });
  }
  const all = [...nodes.values()];
  for (let column = 0, x = 2; all.some((node) => node.column === column); column++) {
    const inColumn = all.filter((node) => node.column === column);
    const longest = Math.max(...inColumn.map(({ step }) => step.name.length));
    const width = Math.max(BOX.narrowest, Math.round(longest * BOX.characterWidth) + BOX.padding * 2);
    for (const node of inColumn) Object.assign(node, { x, width });
    x += width + GAP.column;
  }
  const books = [...new Set(steps.flatMap(({ book }) => book ?? []))];
  const lanes = [];
  let top = books.length > 0 ? 22 : 2;
  for (const book of books.length > 0 ? books : [""]) {
    const inLane = all.filter(({ step }) => (step.book ?? books[0] ?? "") === book);
    const rows: number[] = [];
    for (const node of inLane) {
      const row = rows[node.column] ?? 0;
      rows[node.column] = row + 1;
      node.y = top + row * (BOX.height + GAP.row);
    }
    if (book)
      lanes.push({ book, x: Math.min(...inLane.filter(({ step }) => step.book).map(({ x }) => x)), y: top - 8 });
    top = Math.max(...inLane.map(({ y }) => y)) + BOX.height + GAP.lane;
  }
  return { nodes, lanes };
}

/** An edge that a longer path implies is left out. */
function edgesTo(node: Node, nodes: ReadonlyMap<string, Node>): Html[] {
  const needs = node.step.needs.flatMap((key) => nodes.get(key) ?? []);
  return needs
    .filter((need) => !needs.some(({ ancestors }) => ancestors.has(need.step.key)))
    .map((from) => {
      const [y1, y2] = [from.y + BOX.height / 2, node.y + BOX.height / 2];
      // It runs along the lower of its two rows, where no other step stands in its way.
      const bend = y2 > y1 ? from.x + from.width : node.x - GAP.column;
      const middle = bend + GAP.column / 2;
      return html`<path class="edge" d="M${from.x + from.width} ${y1}H${bend}C${middle} ${y1} ${middle} ${y2} ${bend + GAP.column} ${y2}H${node.x}"/>`;
    });
}

function box(id: string, { step, x, y, width }: Node): Html {
  const state = stepState(step);
  const words = state === "completed" || state === "running" ? stepTime(step) : state;
  return html`<a id="node-${step.key}" class="node ${state}" href="${stepPath(id, step.key)}" aria-label="${step.name} ${words}${words !== state && `, ${state}`}${step.book && `, of ${step.book}`}">
    <g transform="translate(${x} ${y})">
      <rect width="${width}" height="${BOX.height}" rx="6"/>
      <text class="name" x="${BOX.padding}" y="17">${step.name}</text>
      <svg x="${BOX.padding - 2}" y="23" width="13" height="13" viewBox="0 0 16 16">${markPath(state)}</svg>
      <text class="state" x="${BOX.padding + 13}" y="33.5">${words}</text>
    </g>
  </a>`;
}

export function graph({ id, steps }: BuildRecord): Html {
  const { nodes, lanes } = layOut(steps);
  const all = [...nodes.values()];
  const width =
    Math.max(
      ...all.map((node) => node.x + node.width),
      ...lanes.map(({ x, book }) => x + book.length * BOX.characterWidth),
    ) + 2;
  const height = Math.max(...all.map(({ y }) => y)) + BOX.height + 2;
  return html`<div class="graph"><svg width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="group" aria-label="The steps, each after those that it needs">
    <g>${all.map((node) => edgesTo(node, nodes))}</g>
    <g>${lanes.map(({ book, x, y }) => html`<text class="lane" x="${x}" y="${y}">${book}</text>`)}</g>
    ${all.map((node) => box(id, node))}
  </svg></div>`;
}
