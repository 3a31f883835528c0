import fc from "fast-check";
import { NS } from "../../content/xml/index.ts";
import { type Entry, page, png, repositoryFiles } from "../support/books.ts";

// The markup is drawn first, with these marks where a word, a number, an alt text, an id or a link's target goes. `books` fills them in.
const [WORD, NUMBER, PICTURE, ID, TARGET] = ["¶", "№", "▣", "§", "†"];

const many = (item: fc.Arbitrary<string>, maxLength = 3, minLength = 1) =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(""));
const maybe = (item: fc.Arbitrary<string>) => fc.oneof(fc.constant(""), item);
const element = (name: string, attributes: string | string[], ...parts: fc.Arbitrary<string>[]) =>
  fc
    .tuple(fc.constantFrom(...[attributes].flat()), ...parts)
    .map(([chosen, ...content]) => `<${name} id="${ID}" ${chosen}>${content.join("")}</${name}>`);

const word = fc.constantFrom(` ${WORD} `, ` ${WORD} &amp; &lt;é&gt; `);
const media = fc.constant(
  `<media id="${ID}" alt="${PICTURE}"><image mime-type="image/png" src="../../media/a.png"/></media>`,
);
const plain = fc.oneof(
  word,
  element("emphasis", ["", 'effect="italics"'], word),
  element("term", "", word),
  element("code", "", word),
  fc.constant(
    `<m:math><m:mo>-</m:mo><m:mfrac><m:mn>${NUMBER}</m:mn><m:msqrt><m:mn>${NUMBER}</m:mn></m:msqrt></m:mfrac></m:math>`,
  ),
  fc.constant(`<m:math><m:msup><m:mi>x</m:mi><m:mtext>${WORD}</m:mtext></m:msup></m:math>`),
);
const link = fc.constantFrom(`<link ${TARGET}/>`, `<link ${TARGET}>${WORD}</link>`, `<term ${TARGET}>${WORD}</term>`);
const footnote = element("footnote", "", fc.oneof(many(fc.oneof(plain, link)), many(element("para", "", plain), 2)));
const text = many(fc.oneof({ weight: 3, arbitrary: plain }, link, footnote));
const title = element("title", "", word, maybe(footnote));
const label = element("label", "", word);
const caption = element("caption", "", text);
const rows = (name: string, cell: fc.Arbitrary<string>) =>
  element(name, "", many(element("row", "", many(element("entry", "", cell), 2, 2)), 2));

const { block } = fc.letrec<{ block: string; flow: string }>((tie) => ({
  flow: many(tie("block"), 2),
  block: fc.oneof(
    { maxDepth: 2, depthSize: "large" },
    element("para", "", maybe(title), text),
    element("para", "", maybe(text), tie("block"), maybe(text)),
    element(
      "list",
      ["", 'list-type="enumerated"', 'list-type="labeled-item"', 'bullet-style="dash"'],
      maybe(title),
      many(element("item", "", maybe(label), fc.oneof(text, tie("flow")))),
    ),
    element("note", ["", 'class="tip"'], maybe(label), maybe(title), tie("flow")),
    element("example", "", maybe(title), tie("flow")),
    element("quote", "", text),
    element("equation", "", plain),
    element(
      "figure",
      "",
      maybe(title),
      fc.oneof(media, many(element("subfigure", "", media, caption), 2, 2)),
      maybe(caption),
    ),
    element(
      "table",
      'summary="s"',
      maybe(title),
      element("tgroup", 'cols="2"', maybe(rows("thead", text)), maybe(rows("tfoot", text)), rows("tbody", text)),
      maybe(caption),
    ),
    element("exercise", "", element("problem", "", tie("flow")), maybe(element("solution", "", tie("flow")))),
  ),
}));

// The default style collects these sections at the end of the chapter, and discards their own titles.
const collected = ['class="summary"', 'class="references"'];
const section = fc.oneof(
  element("section", "", title, many(block, 2)),
  element("section", collected, element("title", "", fc.constant("Review")), many(block, 2)),
);
const meanings = many(element("meaning", "", many(fc.oneof(plain, link), 2)), 2);
const glossary = element("glossary", "", many(element("definition", "", element("term", "", word), meanings), 2));
const bibliography = fc.constant(
  `<file xmlns="${NS.bibtexml}"><entry id="${ID}"><book><author>${WORD}</author><title>${WORD}</title></book></entry></file>`,
);
const pageMarkup = fc.record({
  content: many(fc.oneof(block, section)),
  after: fc.tuple(maybe(glossary), maybe(bibliography)).map((parts) => parts.join("")),
});

export interface GeneratedBook {
  files: Record<string, string | Uint8Array>;
  /** Each stands once in the CNXML. */
  words: string[];
  /** Those in formulas. */
  numbers: string[];
  /** Their alt texts. */
  pictures: string[];
}

/** A book of chapters, perhaps in a unit, whose links name any element of any page. A few of its ids repeat. */
export function books(style: string): fc.Arbitrary<GeneratedBook> {
  const shape = fc.record({
    chapters: fc.array(fc.array(pageMarkup, { minLength: 1, maxLength: 2 }), { minLength: 1, maxLength: 2 }),
    inUnit: fc.boolean(),
    choices: fc.array(fc.nat(), { minLength: 20, maxLength: 20 }),
  });
  return shape.map(({ chapters, inUnit, choices }) => {
    let chosen = 0;
    const choose = (count: number) => (choices[chosen++ % choices.length] ?? 0) % count;
    const [words, numbers, pictures]: string[][] = [[], [], []];
    const targets: string[] = [];
    const drafts = chapters.flat().map(({ content, after }, index) => {
      const id = `m${index}`;
      let ids = 0;
      targets.push(`document="${id}"`);
      const cnxml = page(id, content, { after })
        .replaceAll(WORD, () => words[words.push(`w${words.length}w`) - 1] ?? "")
        .replaceAll(NUMBER, () => numbers[numbers.push(`${90000 + numbers.length}`) - 1])
        .replaceAll(PICTURE, () => pictures[pictures.push(`Picture ${pictures.length}`) - 1])
        .replaceAll(ID, () => {
          if (ids === 0 || choose(15) > 0) ids++;
          targets.push(`document="${id}" target-id="a_${ids}"`);
          return `a_${ids}`;
        });
      return [id, cnxml] as const;
    });
    const pages = drafts.map(([id, cnxml]) => [
      id,
      cnxml.replaceAll(TARGET, () => targets[choose(targets.length)] ?? ""),
    ]);
    let listed = 0;
    const groups: Entry[] = chapters.map((chapter, n) => ({
      title: `Part ${n}`,
      entries: chapter.map(() => `m${listed++}`),
    }));
    const entries = inUnit ? [{ title: "All", entries: groups }] : groups;
    const files = repositoryFiles([{ slug: "demo", style, entries }], Object.fromEntries(pages));
    return { files: { ...files, "media/a.png": png() }, words, numbers, pictures };
  });
}
