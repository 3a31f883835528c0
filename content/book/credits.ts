import type { XmlElement } from "../xml/index.ts";

/** What a collection says of its book beside the title. Each is empty where it says nothing. */
export interface Credits {
  subtitle: string;
  /** Their names, with commas between them. */
  authors: string;
  description: string;
}

/** Reads the `head` of a book's XHTML. */
export function creditsOf(head: XmlElement | undefined): Credits {
  const meta = (name: string): string => head?.find((each) => each.attr("name") === name)?.attr("content") ?? "";
  return { subtitle: meta("subtitle"), authors: meta("author"), description: meta("description") };
}
