import { parse } from "node:path";
import type { XmlElement } from "../../xml/index.ts";
import {
  addAnchors,
  anchorsOf,
  cnxml,
  inPlaceOf,
  isEmpty,
  type Manuscript,
  stripStart,
  tidy,
  wordsOf,
} from "./manuscript.ts";
import { CHAPTER_LABEL, SECTION_NUMBER } from "./typed.ts";

export interface NewPage {
  from: Manuscript;
  title: XmlElement;
  className?: string | undefined;
  /** It has the anchors that lead to the page as a whole. */
  content: XmlElement;
}

export interface NewChapter {
  title: string;
  pages: NewPage[];
}

export interface OutlineOptions {
  /** What the highest headings become. Without it, that is worked out. */
  top?: "book" | "chapter" | "page" | undefined;
  /** For pages that no heading puts into a chapter. */
  chapter?: string | undefined;
  isNewBook: boolean;
  words: { introduction: string; preface: string };
}

const FRONT = /^(?:preface|foreword|acknowledge?ments?|vorwort|préface|prefacio|prefácio|prólogo|przedmowa)$/i;
const APPENDIX = /^(?:Appendix|Anhang|Annexe|Apéndice|Apêndice|Dodatek)\b(?:\s+(?:[A-Z]|\d+)\b)?[\s.:–—-]*/u;
const INTRODUCTION = /^(?:introduction|einleitung|introducción|introdução|wprowadzenie|wstęp)$/i;

const levelOf = (block: XmlElement): number | undefined =>
  block.name === "heading" ? Number(block.attr("level")) : undefined;

/** Cuts manuscripts into chapters, pages and sections at their headings. */
export class Outline {
  readonly entries: (NewChapter | NewPage)[] = [];
  /** Of the book, if a manuscript has one. */
  title: string | undefined;
  #chapter: NewChapter | undefined;

  constructor(
    manuscripts: Manuscript[],
    private readonly options: OutlineOptions,
  ) {
    for (const { blocks } of manuscripts) this.#takeTitle(blocks, manuscripts.length === 1);
    const highest = manuscripts.flatMap(({ blocks }) => topHeadings(blocks.filter((block) => !isChapter(block))));
    // Files that are numbered "1.2" at the top hold pages, as Nisaba's own Word files do.
    const arePages = highest.some((heading) => SECTION_NUMBER.test(wordsOf(heading)));
    for (const manuscript of manuscripts) this.#add(manuscript, options.top === "page" || (arePages && !options.top));
  }

  get pages(): NewPage[] {
    return this.entries.flatMap((entry) => ("pages" in entry ? entry.pages : entry));
  }

  /** The one title of a file that is a whole book is the book's. Among several files, it is a heading like any other. */
  #takeTitle(blocks: XmlElement[], isAlone: boolean): void {
    const [first, second] = topHeadings(blocks);
    const { top, isNewBook } = this.options;
    if (!first || second || (isChapter(first) && top !== "book")) return;
    const below = topHeadings(blocks.filter((block) => block !== first));
    // A title in the front matter is often repeated as the first heading.
    if (levelOf(first) === 0 && below.length === 1 && below[0] && wordsOf(below[0]) === wordsOf(first)) {
      blocks.splice(blocks.indexOf(first), 1);
      this.#takeTitle(blocks, isAlone);
    } else if (
      top === "book" ||
      below.some(isChapter) ||
      (levelOf(first) === 0 && isAlone && isNewBook && !top && below.length > 0)
    ) {
      this.title ??= wordsOf(first);
      blocks.splice(blocks.indexOf(first), 1);
    }
  }

  #add(from: Manuscript, arePages: boolean): void {
    const { words, top, chapter } = this.options;
    const { blocks } = from;
    const levels = [
      ...new Set(blocks.filter((block) => !(arePages && isChapter(block))).flatMap((block) => levelOf(block) ?? [])),
    ].sort((a, b) => a - b);
    const hasChapters =
      !arePages && (levels.length > 1 || top === "chapter" || (levels.length === 1 && blocks.some(isChapter)));
    const [chapterLevel, pageLevel] = hasChapters ? levels : [undefined, levels[0]];
    if (!hasChapters && blocks[0]?.name === "heading" && !isChapter(blocks[0]))
      blocks[0].setAttr("level", String(pageLevel));
    const fileTitle = parse(from.file)
      .name.replace(/[-_]+/g, " ")
      .replace(/^./u, (first) => first.toUpperCase());
    stripNumbers(blocks.filter((block) => block.name === "heading" && !isChapter(block)));
    /** The page's content, and the sections that are open in it. */
    let open: { element: XmlElement; level: number }[] = [];
    /** The heading of a chapter that has no page yet. */
    let waiting: XmlElement | undefined;
    let isOutside = false;
    const startPage = (title: XmlElement, className?: string): void => {
      const content = inPlaceOf(cnxml("content"), ...(waiting ? [title, waiting] : [title]));
      const page = { from, title: unemphasized(cnxml("title", {}, title.takeChildren())), className, content };
      if (!isOutside) this.#chapter ??= this.#startChapter(chapter ?? this.title ?? fileTitle);
      (isOutside ? this.entries : (this.#chapter?.pages ?? [])).push(page);
      [open, waiting] = [[{ element: content, level: -1 }], undefined];
    };
    const plain = (text: string): XmlElement => cnxml("heading", {}, text);
    const closeChapter = (): void => void (waiting && startPage(plain(this.#chapter?.title ?? fileTitle)));

    for (const [index, block] of blocks.entries()) {
      const [level, text] = [levelOf(block), block.name === "heading" ? wordsOf(block) : ""];
      const isHighest =
        level !== undefined && (level === (chapterLevel ?? pageLevel) || (arePages && isChapter(block)));
      if (isHighest && (FRONT.test(text) || APPENDIX.test(text))) {
        closeChapter();
        [isOutside, this.#chapter] = [true, undefined];
        startPage(FRONT.test(text) ? block : withoutLabel(block, APPENDIX), FRONT.test(text) ? "preface" : "appendix");
      } else if (isHighest && (hasChapters || (isChapter(block) && top !== "page"))) {
        closeChapter();
        this.#chapter = this.#startChapter(wordsOf(withoutLabel(block, CHAPTER_LABEL)));
        [open, waiting, isOutside] = [[], block, false];
      } else if (level !== undefined && level === pageLevel && (!isOutside || !hasChapters)) {
        isOutside = false;
        const isOpening = INTRODUCTION.test(text) && !this.#chapter?.pages.length;
        const before = waiting ? undefined : this.#chapter?.pages.at(-1);
        // An opening picture may stand between a chapter's title and the heading of its introduction.
        if (INTRODUCTION.test(text) && before?.className === "introduction" && before.from === from)
          addAnchors(before.content, anchorsOf(block));
        else startPage(block, isOpening ? "introduction" : undefined);
      } else {
        if (open.length === 0) {
          const next = blocks
            .slice(index)
            .map(levelOf)
            .find((one) => one !== undefined && (one === pageLevel || one === chapterLevel));
          const hasPagesAfter = next !== undefined && next === pageLevel;
          isOutside = !waiting && hasChapters;
          if (isOutside) startPage(plain(words.preface), "preface");
          else if (hasPagesAfter && !this.#chapter?.pages.length) startPage(plain(words.introduction), "introduction");
          else startPage(plain(waiting ? (this.#chapter?.title ?? fileTitle) : (this.title ?? fileTitle)));
        }
        if (level !== undefined) open = open.filter((one) => one.level < level);
        const element =
          level === undefined
            ? block
            : inPlaceOf(cnxml("section", {}, unemphasized(cnxml("title", {}, block.takeChildren()))), block);
        open.at(-1)?.element.append(element);
        if (level !== undefined) open.push({ element, level });
      }
    }
    closeChapter();
    if (hasChapters) this.#chapter = undefined;
  }

  #startChapter(title: string): NewChapter {
    const chapter = { title, pages: [] };
    this.entries.push(chapter);
    return chapter;
  }
}

function isChapter(block: XmlElement): boolean {
  return block.name === "heading" && CHAPTER_LABEL.test(wordsOf(block));
}

function topHeadings(blocks: XmlElement[]): XmlElement[] {
  const highest = blocks.reduce((least, block) => Math.min(least, levelOf(block) ?? least), 99);
  return blocks.filter((block) => levelOf(block) === highest);
}

/** Nisaba numbers anew. A heading that is nothing but its label keeps it. */
function withoutLabel(heading: XmlElement, label: RegExp): XmlElement {
  return isEmpty(stripStart(heading.clone(), label)) ? heading : stripStart(heading, label);
}

/** A bare number may be part of a title, as in "3 Laws", unless the headings of its level count up. */
function stripNumbers(headings: XmlElement[]): void {
  const bare = /^(\d{1,3})(?:[.)]\s*(?!\d)|\s+)/;
  const numbers = new Map(headings.map((heading) => [heading, Number(bare.exec(wordsOf(heading))?.[1])]));
  const byLevel = new Map(
    [...new Set(headings.map(levelOf))].map((level) => [level, headings.filter((one) => levelOf(one) === level)]),
  );
  for (const heading of headings) {
    const [level, text] = [byLevel.get(levelOf(heading)) ?? [], wordsOf(heading)];
    const counts = [-1, 1].some(
      (step) => numbers.get(level[level.indexOf(heading) + step] ?? heading) === (numbers.get(heading) ?? 0) + step,
    );
    if (SECTION_NUMBER.test(text)) withoutLabel(heading, SECTION_NUMBER);
    else if (counts || /^\d{1,3}[.)]\s/.test(text)) withoutLabel(heading, bare);
  }
}

/** A title has its look from the style, and is itself what links lead to. */
function unemphasized(title: XmlElement): XmlElement {
  for (const one of title.findAll((element) => element.attr("effect") === "bold" || element.name === "link"))
    one.replaceWith(one.takeChildren());
  for (const one of title.findAll(({ name }) => name === "newline")) one.replaceWith(" ");
  return tidy(title);
}
