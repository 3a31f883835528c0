import type { XmlElement } from "../xml/index.ts";

/** What a collection says of its book beside the title. Each is empty where it says nothing. */
export interface Credits {
  subtitle: string;
  /** Their names, with commas between them. */
  authors: string;
  description: string;
  people: Record<"authors" | "editors" | "translators" | "holders", string[]>;
}

/** Reads the `head` of a book's XHTML. */
export function creditsOf(head: XmlElement | undefined): Credits {
  const all = (name: string): string[] =>
    head?.findAll((each) => each.attr("name") === name).map((each) => each.attr("content") ?? "") ?? [];
  const people = {
    authors: all("author"),
    editors: all("editor"),
    translators: all("translator"),
    holders: all("copyright-holder"),
  };
  const [subtitle = "", description = ""] = [all("subtitle")[0], all("description")[0]];
  return { subtitle, authors: people.authors.join(", "), description, people };
}
