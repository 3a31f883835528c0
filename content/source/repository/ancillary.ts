import { NS, type XmlElement } from "../../xml/index.ts";
import { oneLine } from "../../xml/text.ts";
import type { Page } from "./page.ts";

/** The class of a page that is no part of its book, but is delivered beside it. It is also the name of its style. */
export const ANCILLARY_CLASS = "super";

const ORN = "https://openstax.org/orn";
const UUID = "[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}";
const PAGE_TAG = new RegExp(`^(?:(${UUID}):)?(${UUID})$`, "i");

/** What `md:super` says of an ancillary. */
export interface AncillaryFields {
  subject: string | undefined;
  /** Each names something that the ancillary belongs to. */
  tags: { type: string; text: string; element: XmlElement }[];
}

export function ancillaryFields({ metadata }: Page): AncillaryFields {
  const [fields] = metadata.fields("super");
  const named = (name: string): XmlElement[] => fields?.findAll((one) => one.ns === NS.mdml && one.name === name) ?? [];
  return {
    subject: oneLine(named("subject-name")[0]) || undefined,
    tags: named("tag").map((element) => ({
      type: element.attr("type")?.trim() ?? "",
      text: oneLine(element),
      element,
    })),
  };
}

/** The OpenStax resource name that a tag stands for: it holds a page's UUID, `BOOK:PAGE`, or such a name already. */
export function resourceNameOfTag(text: string, ownBook: string): string | undefined {
  if (text.startsWith(`${ORN}/`)) return text;
  const [, book = ownBook, page] = PAGE_TAG.exec(text.toLowerCase()) ?? [];
  return page && `${ORN}/book:page/${book}:${page}`;
}
