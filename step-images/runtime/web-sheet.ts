import type { WebSheets } from "../../schemas/hand-offs/web-sheets.ts";
import type { InputFolder } from "./folders.ts";

/** The style sheet that was supplied for a book, if any. An operator's own fetch-metadata need not list them. */
export function suppliedSheet(fetchMetadata: InputFolder, slug: string): WebSheets[string] | undefined {
  const sheets = fetchMetadata.has("web-sheets.json") ? fetchMetadata.json<WebSheets>("web-sheets.json") : {};
  return Object.hasOwn(sheets, slug) ? sheets[slug] : undefined;
}
