import type { PreparedPictures } from "../../schemas/hand-offs/pictures.ts";
import type { InputFolder } from "./folders.ts";

/** Reads it from the output of `pictures`. A format whose inputs the config has changed may lack it, and takes the originals. */
export function readPrepared(folder: InputFolder, slug: string): PreparedPictures {
  const file = `${slug}.pictures.json`;
  return folder.has(file) ? folder.json(file) : {};
}
