import type { Data } from "./data.ts";

const GENERAL = ["assignment_type", "blooms", "dok", "time"];
/** These are written with the book's name before their value. */
const OF_ONE_BOOK = ["lo", "aplo"];
const NURSING = ["aacn", "nclex"];

/** The tags that the exercise service would give for what an H5P exercise's `metadata.json` says. */
export function tagsOf(metadata: Data): string[] {
  const tagged = (name: string, values: Data): string[] =>
    values.list.flatMap(({ text }) => (text ? `${name.replaceAll("_", "-")}:${text}` : []));
  const ofBook = (book: Data): string[] =>
    book.entries.flatMap(([key, values]) => {
      if (key === "name") return tagged("book-slug", values);
      if (OF_ONE_BOOK.includes(key)) return tagged(`${key}:${book.get("name").text}`, values);
      return tagged(NURSING.includes(key) ? `nursing:${key}` : key, values);
    });
  return [
    ...metadata.get("tags").list.map((tag) => tag.text),
    ...GENERAL.flatMap((key) => tagged(key, metadata.get(key))),
    ...metadata.get("books").list.flatMap(ofBook),
  ];
}
