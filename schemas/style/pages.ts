import { type Static, Type } from "@sinclair/typebox";
import { flag, oneOf, options, parts, selector, text, word } from "./common.ts";

export const SolutionArea = options(
  {
    from: selector("Takes the solutions of the exercises that stand in such an element."),
    title: text(
      "The heading. With `cluster: section` it can hold the section's `%{number}` and `%{title}`, and is the section's title if left out.",
    ),
    cluster: oneOf(
      ["none", "section", "note"],
      "Whether each section, or each numbered note, gets an area of its own.",
    ),
    sectionTitles: flag("Whether one area has the titles of the sections among its solutions."),
    class: Type.String({ description: "The classes of the area." }),
  },
  "A titled group of solutions.",
);
export type SolutionArea = Static<typeof SolutionArea>;

const properties = {
  kind: oneOf(
    ["collection", "glossary", "solutions", "index", "citations"],
    "What it holds. The default is `collection`.",
  ),
  collect: word("The class of the sections that move here."),
  select: selector("What moves here, if not the sections of the class in `collect`, or not all solutions."),
  name: word("Gives the page its class and its id. The default is `collect`, else the kind."),
  key: word("The name from which its id is made, if not a full stop and `name`."),
  title: text("The default is the label `eoc.NAME` or `eob.NAME`, else the title of the first section collected."),
  cluster: oneOf(["none", "section", "chapter"], "Whose titles stand above what was collected."),
  clusterTitle: parts("Such a title, from `%{number}` and `%{title}`."),
  clusterHeading: oneOf(["h2", "h3", "h4"], "Its element. The default is h3, or h2 at the end of the book."),
  link: flag("Whether such a title links to its section or chapter."),
  wrap: flag("Puts each section into a `div.os-section-area`, and them all into a `div.os-NAME`."),
  unwrap: flag("Takes the content of the sections, without the sections themselves."),
  sort: flag("Puts what was collected into the order of the alphabet."),
  keepTitles: flag("Keeps the sections' own titles."),
  inPlace: flag("Under `sectionPages`: frames each section where it stands, and moves none."),
  late: flag("Collects only after figures and tables have been counted where they were written."),
  keepEmpty: flag("Makes the page even if it has nothing to hold, so that its address exists."),
  keepAppendixes: flag("For the answer key: makes a page for each appendix, even an empty one."),
  keepGroup: flag("For the answer key: lists it in the contents even if it has no pages."),
  appendix: flag("Makes a page at the end of the book the next appendix."),
  areas: Type.Array(SolutionArea, { description: "For `solutions`: their groups, in order." }),
  terms: selector("For `index`: the terms that it lists."),
};

const ChildPage = options(properties, "A generated page.");

export const GeneratedPage = options(
  {
    ...properties,
    pages: Type.Array(ChildPage, {
      description: "Makes this a group of pages. The answer key has these for each chapter.",
    }),
  },
  "A generated page, or a group of them.",
);
export type GeneratedPage = Static<typeof GeneratedPage>;
