import { textIn, withTexts } from "../../support/zip.ts";
import { escapeText } from "../xml/index.ts";
import { type BookFacts, dateOf, momentOf } from "./book.ts";
import { hasDate } from "./imprint.ts";

/** What a finished file says of the commit. */
export type Stamp = Pick<BookFacts, "version" | "revised" | "language">;

/** A file is first made with these. They hold every character that a real version and date can. */
export const STAND_INS = { version: "abcdef0123456789", date: "9876-12-30T23:58:57+00:00" };

/** Puts a commit's version and date into a finished file, so that a new commit of the same book costs no more than that. */
export interface Stamper<Places> {
  /** Finds the stand-ins, and may rearrange the file for them. It gives nothing if they cannot be replaced. */
  prepare(file: Uint8Array, standIns: Stamp): { file: Uint8Array; places: Places } | undefined;
  /** `file` is the prepared one, or one that was stamped before. */
  stamp(file: Uint8Array, places: Places, stamp: Stamp, standIns: Stamp): Uint8Array;
}

function spellings(stamp: Stamp): string[] {
  return [stamp.version, ...(hasDate(stamp) ? [momentOf(stamp), escapeText(dateOf(stamp))] : [])];
}

/** For a zip file in which only these members tell of the commit. */
export function zipStamper(...names: string[]): Stamper<[name: string, text: string][]> {
  return {
    prepare: (file) => ({ file, places: names.map((name) => [name, textIn(file, name) ?? ""]) }),
    stamp(file, places, stamp, standIns) {
      const real = spellings(stamp);
      const stamped = (text: string): string =>
        spellings(standIns).reduce((rest, standIn, at) => rest.replaceAll(standIn, real[at] ?? ""), text);
      return withTexts(
        file,
        places.map(([name, text]) => [name, stamped(text)]),
      );
    },
  };
}
