import { readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve, sep } from "node:path";
import { parseDocument } from "yaml";
import { properCharacters } from "../../../assemble/cnxml/characters.ts";
import { xmlText } from "../../../assemble/exercises/html.ts";
import { typesetTex } from "../../../assemble/tex.ts";
import { BookError, type Report } from "../../../diagnostics/index.ts";
import { unescaped } from "../../../source/repository/files.ts";
import { decodeText } from "../../../source/repository/yaml.ts";
import { markPosition, type XmlElement } from "../../../xml/index.ts";
import { addAnchors, cnxml, inPlaceOf, type Manuscript, stripStart, textNodes, tidy, wordsOf } from "../manuscript.ts";
import { importGuess, notImported, unreadableManuscript } from "../problems.ts";
import { HtmlReader } from "./html.ts";
import { markdownToHtml } from "./parser.ts";

const MAX_PICTURE_BYTES = 100 * 2 ** 20;
/** Text that is pasted from a web page often has a no-break space where Markdown needs a plain one. */
const MARK_AND_HARD_SPACE = /^( *(?:#{1,6}|[-*+>]|\d+[.)]))\u00a0/gm;
/** pandoc's tables of lines and spaces, which CommonMark would run together. */
const DRAWN_TABLE =
  /^(?: *\+[-=:+]{5,}\+ *\n(?: *[|+].*\n)+|(?: {0,4}\S.*\n)? {0,4}-{3,}(?: +-{3,})+ *\n(?: *\S.*\n)+)/gm;

export async function readMarkdown(
  bytes: Uint8Array,
  file: string,
  within: string | undefined,
  report: Report,
): Promise<Manuscript> {
  const { text, fields } = withoutFrontMatter(`${decoded(bytes, file, report).replace(MARK_AND_HARD_SPACE, "$1 ")}\n`);
  const { html, unused, tooDeep } = markdownToHtml(withDrawnTablesKept(text, file, report));
  if (tooDeep !== undefined) {
    throw new BookError(
      unreadableManuscript({ file, line: tooDeep + 1 }, { reason: "Lists or quotations are nested too deeply." }),
    );
  }
  for (const label of unused) {
    const line = text.slice(0, text.indexOf(`[^${label}]:`)).split("\n").length;
    report(notImported({ file, line }, { what: `Nothing calls the footnote "${label}", so it is left out.` }));
  }
  const root = cnxml("content", {}, new HtmlReader(file, report).read(html));
  const names = new Map<string, number>();
  for (const heading of root.findAll(({ name }) => name === "heading")) nameHeading(heading, names);
  const pictures: Manuscript["pictures"] = new Map();
  for (const media of root.findAll(({ name }) => name === "media"))
    readPicture(media, { file, within }, pictures, report);
  for (const para of root.findAll(({ name }) => name === "para")) {
    if (/^(?:Table)?: /.test(para.text()) && isBesideTable(para)) stripStart(para, /^\w*: /).setAttr("role", "caption");
  }
  const formulas = root.findAll((element) => element.attr("data-math") !== undefined);
  for (const formula of formulas) {
    const tex = formula.attr("data-math") ?? "";
    addAnchors(
      formula.parent ?? formula,
      [...tex.matchAll(/\\label\{([^}]+)\}/g)].map(([, label = ""]) => label),
    );
    formula.setAttr(
      "data-math",
      tex.replace(/\\label\{[^}]*\}/g, "").replace(/(\\(?:begin|end)\{(?:equation|align|gather|multline))\}/g, "$1*}"),
    );
  }
  await typesetTex(formulas, ({ file: _, line, message }) =>
    report(
      notImported(
        { file, line },
        { what: message, hint: "It is kept as code. Mend it and import again, or write it as MathML." },
      ),
    ),
  );
  for (const failed of formulas.filter(({ parent }) => parent)) failed.rename("code");
  const title =
    typeof fields.title === "string" &&
    markPosition(cnxml("heading", { level: 0 }, xmlText(fields.title)), { file, line: 1, column: 1 });
  const texts = (value: unknown): string[] =>
    [value].flat().flatMap((one) => (typeof one === "string" && one.trim() ? xmlText(one) : []));
  const blocks = [...(title ? [title] : []), ...(root.takeChildren() as XmlElement[])];
  return {
    file,
    blocks,
    pictures,
    authors: texts(fields.author ?? fields.authors),
    language: texts(fields.lang ?? fields.language)[0],
  };
}

function decoded(bytes: Uint8Array, file: string, report: Report): string {
  const text = decodeText(bytes);
  if (text.replace(/\0+$/, "").includes("\0")) {
    throw new BookError(unreadableManuscript({ file }, { reason: "The file is not text.", hint: "Save it as UTF-8." }));
  }
  if (!text.includes("\uFFFD") || bytes[0] === 0xff || bytes[0] === 0xfe || Buffer.from(bytes).includes("\uFFFD"))
    return xmlText(text);
  const line = text.slice(0, text.indexOf("\uFFFD")).split("\n").length;
  report(
    importGuess(
      { file, line },
      {
        what: "The file is not UTF-8, and was read as Windows-1252.",
        hint: "If letters are wrong, save it as UTF-8 and import it again.",
      },
    ),
  );
  return xmlText(properCharacters(Buffer.from(bytes).toString("latin1")).replace(/\r\n?/g, "\n"));
}

/** Its lines stay, but empty. */
function withoutFrontMatter(whole: string): { text: string; fields: Record<string, unknown> } {
  const [block, yaml = ""] = /^\s*---[ \t]*\n(?!\s*\n)([\s\S]{0,20000}?)\n(?:---|\.\.\.)[ \t]*\n/.exec(whole) ?? [];
  const document = parseDocument(yaml, { schema: "failsafe" });
  const fields: unknown = block && document.errors.length === 0 && !yaml.includes(" *") ? document.toJS() : undefined;
  if (!block || !fields || typeof fields !== "object" || Array.isArray(fields)) return { text: whole, fields: {} };
  return { text: block.replace(/.+/g, "") + whole.slice(block.length), fields: { ...fields } };
}

function withDrawnTablesKept(text: string, file: string, report: Report): string {
  return text.replace(DRAWN_TABLE, (table, offset: number) => {
    const before = text.slice(0, offset);
    const isInCode = (before.match(/^ *(?:```|~~~)/gm)?.length ?? 0) % 2 === 1;
    if (isInCode || !/(?:^|\n\n)$/.test(before.slice(-2))) return table;
    const hint = "Write it with | between the cells, or in HTML, and import the file again.";
    report(
      notImported(
        { file, line: before.split("\n").length },
        { what: "A table that is drawn with lines and spaces is kept as code.", hint },
      ),
    );
    return table.replace(/^(?=.)/gm, "    ");
  });
}

/** Gives a heading the name that GitHub would, or the one after it in braces. */
function nameHeading(heading: XmlElement, names: Map<string, number>): void {
  const last = textNodes(heading).at(-1);
  const [braces = "", id] = /\s*\{(?=[#.-])(?:#([^\s}]+))?[^}]*\}$/.exec(last?.value ?? "") ?? [];
  if (last && braces) last.value = last.value.slice(0, -braces.length);
  const slug = wordsOf(heading)
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
  const count = names.get(slug) ?? 0;
  names.set(slug, count + 1);
  addAnchors(tidy(heading), [count > 0 ? `${slug}-${count}` : slug, ...(id ? [id] : [])]);
}

function isBesideTable(para: XmlElement): boolean {
  const siblings = para.parent?.elements() ?? [];
  return [-1, 1].some((step) => siblings[siblings.indexOf(para) + step]?.name === "table");
}

function readPicture(
  media: XmlElement,
  { file, within }: { file: string; within: string | undefined },
  pictures: Manuscript["pictures"],
  report: Report,
): void {
  const { parent } = media;
  const next = parent?.children[parent.children.indexOf(media) + 1];
  const [braces = "", id] = (next?.kind === "text" && /^\{(?=[#.]|\w+=)(?:#([^\s}]+))?[^}]*\}/.exec(next.value)) || [];
  if (next?.kind === "text") next.value = next.value.slice(braces.length);
  if (parent && id) addAnchors(parent, [id]);
  // pandoc takes the words of a picture that has an id for its caption.
  const alt = media.attr("alt") ?? "";
  const caption = media.attr("caption") ?? (id || /^Fig(?:ure|\.) ?\d/.test(alt) ? alt : undefined);
  if (caption && parent?.name === "para" && !parent.text().trim() && parent.elements().length === 1) {
    parent.after(inPlaceOf(cnxml("para", { role: "caption" }, xmlText(caption)), media));
  }
  media.setAttr("caption", undefined);

  const src = media.child("image")?.attr("src") ?? "";
  if (/^https?:\/\//i.test(src)) return;
  const [, type, data] = /^data:image\/(\w+)[^,]*;base64,(.*)$/s.exec(src) ?? [];
  const path = resolve(
    dirname(file),
    unescaped(src.replace(/[?#].*/s, ""))
      .replaceAll("\\", "/")
      .replaceAll("\0", ""),
  );
  const stats = data ? undefined : statOf(path, within);
  if (data) pictures.set(src, { name: `picture.${type}`, bytes: Buffer.from(data, "base64") });
  else if (stats?.isFile() && stats.size <= MAX_PICTURE_BYTES)
    pictures.set(src, { name: basename(path), bytes: readFileSync(path) });
  else {
    report(
      notImported(media, {
        what: `The picture "${src.slice(0, 200)}" ${stats?.isFile() ? "is larger than 100 MB" : "was not found"}, so only its description is kept.`,
      }),
    );
    media.replaceWith(`[${alt || basename(path)}]`);
  }
}

function statOf(path: string, within: string | undefined): { isFile(): boolean; size: number } | undefined {
  try {
    return !within || realpathSync(path).startsWith(realpathSync(within) + sep) ? statSync(path) : undefined;
  } catch {
    return undefined;
  }
}
