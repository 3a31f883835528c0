import { transliterate } from "transliteration";

/** A slug also names files, and a file's name may hold 255 bytes. */
const LONGEST_SLUG = 200;

/** The library reads these as modern Greek. Textbooks mean the classical letters, and so do their addresses. */
const GREEK: Record<string, string> = { β: "b", η: "e", υ: "u", φ: "ph", χ: "kh" };

/** "4.2 Boyle's Law" gives `4-2-boyles-law`. It is empty for a text without letters or digits. */
export function slugify(text: string): string {
  const lower = text.normalize("NFC").toLowerCase();
  return transliterate(lower.replace(/[βηυφχ]/g, (letter) => GREEK[letter] as string))
    .toLowerCase()
    .replaceAll("'", "")
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, LONGEST_SLUG)
    .replace(/^-|-$/g, "");
}
