import { NO_PUBLISHING } from "../../content/book/imprint.ts";
import type { Publishing } from "../../schemas/hand-offs/publishing.ts";
import type { InputFolder } from "./folders.ts";

/** Reads it from the output of `link`. An older build, or an operator's own step, may not have written it. */
export function readPublishing(linked: InputFolder, slug: string): Publishing {
  const file = `${slug}.publishing.json`;
  return linked.has(file) ? linked.json<Publishing>(file) : NO_PUBLISHING;
}
