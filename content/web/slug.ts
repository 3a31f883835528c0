import { transliterate } from "transliteration";

/** A slug also names files, and a file's name may hold 255 bytes. */
const LONGEST_SLUG = 200;

/** "4.2 Boyle's Law" gives `4-2-boyles-law`. It is empty for a text without letters or digits. */
export function slugify(text: string): string {
  return transliterate(text.normalize("NFC").replace(/['‘’ʼ]/g, ""))
    .toLowerCase()
    .replaceAll("'", "")
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, LONGEST_SLUG)
    .replace(/^-|-$/g, "");
}
