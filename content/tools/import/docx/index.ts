import type { Diagnostic, Report } from "../../../diagnostics/index.ts";
import { positionOf, type XmlElement } from "../../../xml/index.ts";
import { type Manuscript, wordsOf } from "../manuscript.ts";
import { notImported, trackedChanges } from "../problems.ts";
import { Blocks } from "./blocks.ts";
import type { Context } from "./context.ts";
import { attribute, WordPackage } from "./package.ts";
import { Styles } from "./styles.ts";

const TRACKED = /^(?:ins|del|moveFrom|moveTo|cellIns|cellDel|\w+PrChange)$/;

/** Reads a Word file. mammoth, the usual library, would leave out its formulas and the numbers of its lists. */
export function readDocx(bytes: Uint8Array, file: string, report: Report): Manuscript {
  const word = new WordPackage(bytes, file);
  const top = [...word.relationships("").values()];
  const main = top.find(({ type }) => type === "officeDocument")?.target ?? "word/document.xml";
  const body = word.xml(main)?.child("body");
  if (!body) throw word.refusal("The file is a zip archive, but holds no Word document.");
  const relationships = word.relationships(main);
  const partOf = (type: string): string | undefined =>
    [...relationships.values()].find((one) => one.type === type)?.target;
  const styles = new Styles(
    word.xml(partOf("styles") ?? "word/styles.xml"),
    word.xml(partOf("numbering") ?? "word/numbering.xml"),
  );

  const paragraphs: XmlElement[] = [];
  const here = () => ({ file, line: Math.max(paragraphs.length, 1), column: 1 });
  const notes = new Map<string, { byId: Map<string | undefined, XmlElement>; context: Context }>();
  const reading = new Set<XmlElement>();
  const tracked = { count: 0, at: here() };
  const countChanges = (element: XmlElement): void => {
    const count = element.findAll(({ name }) => TRACKED.test(name)).length;
    if (tracked.count === 0) tracked.at = here();
    tracked.count += count;
  };

  const contextOf = (own: Context["relationships"], isBody: boolean): Context => {
    const enter = (paragraph: XmlElement): void => {
      if (isBody) paragraphs.push(paragraph);
      countChanges(paragraph);
    };
    const context: Context = {
      ...{ word, styles, pictures, here, report, note },
      relationships: own,
      lose: (what, hint) => report(notImported(here(), { what, hint })),
      blocks: (parent) => new Blocks(context, enter).read(parent),
    };
    return context;
  };
  function note(kind: string, id: string | undefined): XmlElement[] | undefined {
    const part = partOf(`${kind}s`) ?? `word/${kind}s.xml`;
    const known = notes.get(kind) ?? {
      byId: new Map(
        word
          .xml(part)
          ?.elements()
          .map((one) => [attribute(one, "id"), one]),
      ),
      context: contextOf(word.relationships(part), false),
    };
    notes.set(kind, known);
    const source = known.byId.get(id);
    // A footnote that calls itself would never end.
    if (!source || reading.size > 0) return undefined;
    reading.add(source);
    const blocks = known.context.blocks(source);
    reading.clear();
    return blocks;
  }
  const pictures: Manuscript["pictures"] = new Map();
  const blocks = contextOf(relationships, true).blocks(body);
  for (const row of body.findAll(({ name }) => name === "trPr")) countChanges(row);
  if (tracked.count > 0) report(trackedChanges(tracked.at, tracked.count));
  const margins = [...relationships.values()].filter(({ type }) => type === "header" || type === "footer");
  const running = margins.map(({ target }) => textOf(word.xml(target))).filter((text) => /\p{L}{2}/u.test(text));
  if (running.length > 0) {
    report(
      notImported(
        { file },
        { what: `Headers and footers are left out: "${[...new Set(running.map(excerpt))].join('", "')}".` },
      ),
    );
  }

  const headings = blocks
    .filter(({ name }) => name === "heading")
    .map((one) => ({ line: positionOf(one)?.line ?? 0, title: wordsOf(one) }));
  const locate = ({ line, column, ...diagnostic }: Diagnostic): Diagnostic => {
    if (!line) return diagnostic;
    const [heading, start] = [headings.findLast((one) => one.line < line)?.title, textOf(paragraphs[line - 1])];
    const frame = [`Paragraph ${line}`, heading && `, under "${excerpt(heading)}"`, start && `: ${excerpt(start)}`]
      .filter(Boolean)
      .join("");
    return { ...diagnostic, frame };
  };
  const isAuthor = (block: XmlElement): boolean => block.attr("role") === "author";
  const authors = blocks.filter(isAuthor).map(wordsOf);
  return {
    file,
    blocks: blocks.filter((block) => !isAuthor(block)),
    pictures,
    authors,
    language: styles.language,
    locate,
  };
}

function textOf(element: XmlElement | undefined): string {
  return (
    element
      ?.findAll(({ name }) => name === "t")
      .map((one) => one.text())
      .join("")
      .trim() ?? ""
  );
}

function excerpt(text: string): string {
  return text.length > 70 ? `${text.slice(0, 70)}…` : text;
}
