import { NS } from "../../../xml/index.ts";
import { bibliography } from "../bibliography/index.ts";
import { math, strayMath } from "../math/index.ts";
import type { Handler, Handlers } from "../state.ts";
import { block, div, exercise, figure, figureCaption, note, quote, section, title } from "./blocks.ts";
import { code, preformat } from "./code.ts";
import { footnote } from "./footnote.ts";
import { definition, glossary, meaning, seeAlso } from "./glossary.ts";
import { emphasis, newline, plain, space, typedSpan } from "./inline.ts";
import { cite, foreign, link, term } from "./links.ts";
import { item, list } from "./lists.ts";
import { audioOrVideo, download, iframe, image, media, mediaText } from "./media.ts";
import { para } from "./paragraph.ts";
import { flash, javaApplet, labview, object, param } from "./plugins.ts";
import { QUESTIONS } from "./questions.ts";
import { table } from "./tables.ts";

const contentOnly: Handler = (node, state) => state.all(node);
const ignored: Handler = () => undefined;

const CNXML: Record<string, Handler> = {
  content: contentOnly,
  section,
  title,
  name: title,
  div,
  para,
  note,
  example: block,
  equation: block,
  rule: block,
  statement: block,
  proof: block,
  exercise,
  problem: block,
  solution: block,
  commentary: block,
  quote,
  code,
  preformat,
  list,
  item,
  figure,
  subfigure: figure,
  caption: figureCaption,
  table,

  span: plain,
  sub: plain,
  sup: plain,
  emphasis,
  "cite-title": typedSpan,
  newline,
  space,
  footnote,
  link,
  cnxn: link,
  term,
  foreign,
  cite,

  media,
  image,
  audio: audioOrVideo,
  video: audioOrVideo,
  iframe,
  download,
  text: mediaText,
  longdesc: typedSpan,
  object,
  flash,
  "java-applet": javaApplet,
  labview,
  param,

  glossary,
  definition,
  meaning,
  seealso: seeAlso,

  // The handlers of their parents read these, as that of a table reads its groups, rows and entries.
  label: ignored,
  metadata: ignored,
  colspec: ignored,
  spanspec: ignored,
  // Links for the side bar of a web site that no longer exists.
  "featured-links": ignored,
};

class MathHandlers extends Map<string, Handler> {
  override get(name: string): Handler {
    return name === "math" ? math : strayMath;
  }
}

export const HANDLERS: Handlers = new Map([
  [NS.cnxml, new Map(Object.entries(CNXML))],
  [NS.mathml, new MathHandlers()],
  [NS.bibtexml, new Map([["file", bibliography]])],
  [NS.qml, new Map(Object.entries(QUESTIONS))],
]);
