import { readFileSync } from "node:fs";
import { assetPath } from "../../../support/assets.ts";
import { escapeAttribute as text } from "../../xml/index.ts";
import type { Edition } from "./edition.ts";
import { describePage, describeRenumbering, summaryOf } from "./summary.ts";
import type { BookDiff, Diff, Mark, PageChange, Passage, Piece } from "./types.ts";

/** The report is one file, which a browser must still open. Pictures past this are named and not shown. */
const PICTURE_BYTES = 20_000_000;
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const GENERATOR = '<meta name="generator" content="nisaba diff">';
const TAGS: Record<Mark, string> = { bold: "b", italic: "i", underline: "u", sub: "sub", sup: "sup", code: "code" };
const VERBS = { added: "Added", removed: "Removed", changed: "Changed", moved: "Moved", left: "Moved" };

/** The picture at a path, as a `data:` address. */
type Pictures = Map<string, string>;

export function isReport(html: string): boolean {
  return html.slice(0, 500).includes(GENERATOR);
}

/** A page that needs no other file, and shows each change where it is. */
export async function writeReport(diff: Diff, editions: Edition[]): Promise<string> {
  const pictures = await picturesOf(diff, editions);
  const sheet = readFileSync(assetPath("content/tools/diff/report.css"), "utf8");
  return `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">${GENERATOR}<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="${POLICY}"><title>What changes for a reader</title>
<style>${sheet}</style></head>
<body><main><h1>What changes for a reader</h1>
<p class="about">From <b>${text(diff.before)}</b> to <b>${text(diff.after)}</b>.
Text is marked as <del>removed</del> or <ins>added</ins>.</p>
${diff.books.map((book) => bookSection(book, pictures)).join("\n")}</main></body></html>
`;
}

async function picturesOf({ books }: Diff, editions: Edition[]): Promise<Pictures> {
  const passages = books.flatMap(({ changed }) => changed.flatMap((page) => page.passages));
  const pieces = passages.flatMap(({ otherPage, pieces }) => (otherPage === undefined ? pieces : []));
  const pictures: Pictures = new Map();
  let room = PICTURE_BYTES;
  for (const { src } of pieces) {
    if (!src?.startsWith("resources/")) continue;
    for (const edition of editions) {
      const data = pictures.has(src) || room <= 0 ? undefined : await edition.read(src);
      if (!data || data.length > room) continue;
      // A browser tells the other kinds apart by their first bytes.
      const type = /^\s*</.test(data.subarray(0, 100).toString()) ? "image/svg+xml" : "image/png";
      pictures.set(src, `data:${type};base64,${data.toString("base64")}`);
    }
    room -= pictures.get(src)?.length ?? 0;
  }
  return pictures;
}

function bookSection(book: BookDiff, pictures: Pictures): string {
  const { title, addresses, renumbered, changed, added } = book;
  const addressRows = addresses.map((one) => [one.title, one.before, one.after]);
  const numbers = renumbered.map((run) => {
    const rows = run.items.map(({ kind, label, before, after, page }) => [label || kind, before, after, page]);
    return folded(describeRenumbering(run), table(["What", "Before", "After", "Page"], rows));
  });
  const isNew = (page: PageChange): boolean => added.some(({ id }) => id === page.id);
  return [
    `<section><h2>${text(title)}</h2><ul class="summary">`,
    ...summaryOf(book, 30).map((line) => `<li>${text(line)}</li>`),
    "</ul>",
    ...changed.map((page) => pageSection(page, isNew(page), pictures)),
    addresses.length > 0 ? "<h3>Addresses</h3>" : "",
    addresses.length > 0 ? folded("Every address that changes", table(["Page", "Before", "After"], addressRows)) : "",
    numbers.length > 0 ? "<h3>Numbers</h3>" : "",
    ...numbers,
    "</section>",
  ].join("\n");
}

function folded(summary: string, content: string): string {
  return `<details><summary>${text(summary)}</summary>${content}</details>`;
}

function table(head: string[], rows: string[][]): string {
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${text(cell)}</${tag}>`).join("")}</tr>`;
  return `<table><thead>${row("th", head)}</thead><tbody>${rows.map((cells) => row("td", cells)).join("")}</tbody></table>`;
}

function pageSection(page: PageChange, isNew: boolean, pictures: Pictures): string {
  const show = (passages: Passage[]): string =>
    passages
      .map((passage, at) => {
        const { under } = passage;
        const isFirst = under && !page.title.startsWith(under) && under !== passages[at - 1]?.under;
        return (isFirst ? `<p class="under">Under “${text(under)}”</p>` : "") + passageRow(passage, pictures);
      })
      .join("\n");
  const moves = (change: Passage["change"], words: string): string => {
    const passages = page.passages.filter((passage) => passage.change === change);
    const pages = [...new Set(passages.map(({ otherPage }) => `“${otherPage}”`))];
    return passages.length > 0 ? folded(`${words} ${pages.join(", ")}`, show(passages)) : "";
  };
  const edited = show(page.passages.filter(({ otherPage }) => otherPage === undefined));
  const about = `${isNew ? "A new page" : page.slug}: ${describePage(page)}`;
  return `<article><header><h3>${text(page.title)}</h3><p>${text(about)}</p></header>
${isNew ? folded("Its text", edited) : edited}${moves("moved", "What moved here from")}${moves("left", "What moved to")}</article>`;
}

function passageRow({ role, change, pieces }: Passage, pictures: Pictures): string {
  const label = role === "description" ? `${VERBS[change]} alt text` : VERBS[change];
  const content = pieces.map((piece) => pieceHtml(piece, pictures)).join("");
  return `<div class="passage ${change} ${role}"><span class="verb">${label}</span><div dir="auto">${content}</div></div>`;
}

function pieceHtml({ kind, change, text: words, marks = [], mathml, src = "" }: Piece, pictures: Pictures): string {
  let html = mathml ?? text(words);
  if (kind === "link") html = `<span class="link">${html}</span>`;
  if (kind === "picture")
    html = pictures.has(src)
      ? `<img src="${pictures.get(src)}" alt="${html}">`
      : `<span class="link">Picture: ${html}</span>`;
  const tags = [...marks.map((mark) => TAGS[mark]), ...(change ? [change === "added" ? "ins" : "del"] : [])];
  return tags.reduce((inner, tag) => `<${tag}>${inner}</${tag}>`, html);
}
