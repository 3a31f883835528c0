import { type DefaultTreeAdapterTypes, parseFragment } from "parse5";
import type { Exercise } from "../../../schemas/exercise.ts";
import { type Content, h, NS, XmlElement } from "../../xml/index.ts";
import { isSafeAddress, prepareMath } from "../cnxml/index.ts";

const words = (list: string): Set<string> => new Set(list.split(" "));

const ELEMENTS = words(
  "a abbr audio b bdi bdo blockquote br caption cite code col colgroup dd del dfn div dl dt em figcaption figure h1 " +
    "h2 h3 h4 h5 h6 hr i iframe img ins kbd li mark ol p pre q s samp small source span strong sub sup table tbody " +
    "td tfoot th thead tr u ul var video",
);
/** Of any other element that is not allowed, the content is kept. */
const DROPPED = words("script style template noscript title object embed applet svg");
const ATTRIBUTES = words(
  "align alt class colspan controls dir headers height href id lang rel reversed role rowspan scope span src start " +
    "style summary target title type valign value width",
);
/** What the steps that follow would take for the book's own structure, or for a position in it. */
const RESERVED =
  /^data-(?:sm|document)$|^data-type=(?:book|unit|(?:composite-)?(?:chapter|page)|metadata|exercise-xref)$/;
const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const DEEPEST = 100;

/** Reads the HTML of an exercise as a browser would, and keeps only what cannot run a script. */
export function readHtml(html: string | null | undefined): Content {
  if (!html) return undefined;
  return /[<&]/.test(html) ? parseFragment(html).childNodes.map((node) => convert(node, 0)) : xmlText(html);
}

/** The addresses of the pictures, sounds and films in all the HTML of an exercise. */
export function mediaOf({ stimulus_html, questions }: Exercise): string[] {
  const texts = questions.flatMap((question) => [
    question.stimulus_html,
    question.stem_html,
    ...(question.answers ?? []).flatMap((answer) => [answer.content_html, answer.feedback_html]),
    ...[question.collaborator_solutions, question.community_solutions].flat().map((solution) => solution?.content_html),
  ]);
  const all = h("div", {}, [stimulus_html, ...texts].filter((text) => /\bsrc\b/i.test(text ?? "")).map(readHtml));
  return [...new Set(all.findAll(isMedia).map((element) => element.attr("src") ?? ""))];
}

export function isMedia(element: XmlElement): boolean {
  return element.name !== "iframe" && element.ns === NS.xhtml && Boolean(element.attr("src"));
}

export function xmlText(text: string): string {
  return text.replace(NOT_XML, "");
}

function convert(node: DefaultTreeAdapterTypes.ChildNode, depth: number): Content {
  if ("value" in node) return xmlText(node.value);
  if (!("tagName" in node) || DROPPED.has(node.tagName) || depth > DEEPEST) return undefined;
  const content = node.childNodes.map((child) => convert(child, depth + 1));
  const isMath = node.namespaceURI === NS.mathml && /^[a-z][a-z-]*$/.test(node.tagName);
  if (!isMath && !ELEMENTS.has(node.tagName)) return content;
  const element = new XmlElement(node.tagName, isMath ? NS.mathml : NS.xhtml).append(content);
  for (const { name, value } of node.attrs) {
    const allowed = isMath
      ? /^(?!xmlns)[a-z]+$/.test(name)
      : ATTRIBUTES.has(name) || /^(?:data|aria)-[a-z\d-]+$/.test(name);
    const safe = (name !== "href" && name !== "src") || isSafeAddress(value);
    if (allowed && safe && !RESERVED.test(name) && !RESERVED.test(`${name}=${value}`))
      element.setAttr(name, xmlText(value));
  }
  return isMath && node.tagName === "math" ? prepareMath(element) : element;
}
