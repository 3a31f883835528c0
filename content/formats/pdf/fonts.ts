import { readFileSync } from "node:fs";
import { create, type Font } from "fontkitten";
import { packagePath } from "../../../support/assets.ts";
import { BookError, type Report } from "../../diagnostics/index.ts";
import type { Design } from "./design.ts";
import { pdfUnknownFont, pdfUnusableFont } from "./problems.ts";

export interface FontFile {
  /** Its name in the repository, for messages. */
  file: string;
  /** Where it is on the disk. */
  path: string;
}

type Role = "body" | "heading" | "math" | "code";

export interface Fonts {
  paths: string[];
  /** For each role, the families in the order in which they are asked for a character. */
  families: Record<Role, string[]>;
  /** Whether any font has a character, or that one family has it. */
  has(character: string, family?: string): boolean;
}

interface Face {
  family: string;
  path: string;
  font: Font;
  setsMath: boolean;
}

const WEIGHTS = ["400Regular", "600SemiBold", "700Bold"].flatMap((weight) => [weight, `${weight}_Italic`]);

function googleFont(name: string, prefix: string, styles: string[]): string[] {
  return styles.map((style) => packagePath(`@expo-google-fonts/${name}`, style, `${prefix}_${style}.ttf`));
}

function packagedPaths(): string[] {
  const dejaVu = ["Sans", "SansMono"].flatMap((family) =>
    ["", "-Bold", "-Oblique", "-BoldOblique"].map((style) => `ttf/DejaVu${family}${style}.ttf`),
  );
  return [
    ...googleFont("stix-two-text", "STIXTwoText", WEIGHTS),
    ...googleFont("stix-two-math", "STIXTwoMath", ["400Regular"]),
    ...googleFont("source-sans-3", "SourceSans3", WEIGHTS),
    ...dejaVu.map((file) => packagePath("dejavu-fonts-ttf", file)),
    ...googleFont("noto-emoji", "NotoEmoji", ["400Regular"]),
  ];
}

/** Typst takes such words for a style, and files the font under the name without them. */
const STYLE_WORDS =
  /([ _.-]((extra|ext?|x|semi?|sm|demi?|ultra)[ _.-]?)?(normal|italic|oblique|slanted|thin|th|hairline|light|lt|regular|medium|med|md|bold|bd|demi|extb|black|blk|bk|heavy|narrow|condensed|cond|cn|cd|compressed|expanded|exp))+$/i;

const familyOf = (name: string): string => name.trim().replace(STYLE_WORDS, "");

function readFaces(path: string): Face[] {
  const bytes = readFileSync(path);
  if (bytes.toString("latin1", 0, 3) === "wOF") throw new Error("it is a web font (WOFF)");
  try {
    const file = create(bytes);
    // The table directory is at the start of the file.
    const setsMath = bytes.subarray(0, 1024).includes("MATH");
    const fonts = file.isCollection ? file.fonts : [file];
    for (const font of fonts) font.hasGlyphForCodePoint(32);
    return fonts.map((font) => ({ family: familyOf(font.familyName), path, font, setsMath }));
  } catch {
    throw new Error("it cannot be read as TrueType or OpenType");
  }
}

/** The packaged fonts and the repository's own. No font of the machine is used, so that every machine sets alike. */
export function loadFonts(design: Design, own: readonly FontFile[], report: Report): Fonts {
  const packaged = packagedPaths().flatMap(readFaces);
  const added = own.flatMap(({ file, path }) => {
    try {
      return readFaces(path);
    } catch (error) {
      report(pdfUnusableFont({ file }, { reason: (error as Error).message }));
      return [];
    }
  });
  // The repository's fonts come first: the math font has a の, which must not stand among Japanese of another face.
  const faces = [...added, ...packaged];
  const namesOf = (list: Face[]): string[] => [...new Set(list.map((face) => face.family))];
  const stack = (role: Role): string[] => {
    const known = namesOf(faces.filter((face) => role !== "math" || face.setsMath));
    const family = design.fonts[role];
    const first = known.find((name) => name.toLowerCase() === familyOf(family).toLowerCase());
    if (!first) throw new BookError(pdfUnknownFont(undefined, { family, role, known }));
    return [...new Set([first, ...namesOf(faces)])];
  };
  return {
    paths: [...new Set([...added, ...packaged].map((face) => face.path))],
    families: { body: stack("body"), heading: stack("heading"), math: stack("math"), code: stack("code") },
    has: (character, only) =>
      faces.some(
        ({ font, family }) => (only ?? family) === family && font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0),
      ),
  };
}
