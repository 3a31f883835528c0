import { posix } from "node:path";
import mime from "mime";
import type { Brand } from "../../../schemas/brand.ts";
import type { Publishing } from "../../../schemas/hand-offs/publishing.ts";
import { OPENSTAX_PAGE_URL } from "../../../support/web-names.ts";
import { BookError, type Place, type Report } from "../../diagnostics/index.ts";
import { nearest } from "../../diagnostics/suggest.ts";
import {
  baseLanguage,
  inLanguage,
  LANGUAGES,
  type LabelTree,
  REPLACEABLE_WORDS,
  WORD_KEYS,
} from "../../languages/index.ts";
import { describeResource } from "../../source/resources/sidecar.ts";
import { BASE, houseConfig, houseConfigNames } from "../styles/config/house.ts";
import { loadConfig } from "../styles/config/load.ts";
import { invalidStyle } from "../styles/problems.ts";
import type { StyleFiles } from "./files.ts";
import { configArguments, isConfig, ownFile, STYLES_FOLDER, styleFiles } from "./own-style.ts";
import { languageWithoutWords, unknownWord } from "./problems.ts";

const MAX_BYTES = 2_000_000;
/** Comments and strings are matched too, so that nothing in them is taken for an address. */
const CSS_ADDRESS = /\/\*.*?\*\/|\burl\(\s*("[^"]*"|'[^']*'|[^)]*?)\s*\)|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/gis;

export interface StyledBook {
  style: string;
  language: string;
  /** Where the language is stated. */
  place?: Place;
}

type Fail = (path: string[], fault: string) => never;

/** What a book's style says of its publisher. `read` is asked for files under `styles/` and `fonts/`. */
export async function publishingOfStyle(
  { style, language, place }: StyledBook,
  read: StyleFiles["read"],
  report: Report,
): Promise<Omit<Publishing, "publication">> {
  const files = styleFiles(read);
  const file = ownFile(style, files);
  // A repository's own style is not OpenStax's, whatever it extends.
  const openstax = !file && style !== "default" && style !== BASE && houseConfigNames().includes(style);
  const plain = {
    openstax,
    pageUrl: openstax ? OPENSTAX_PAGE_URL : "",
    words: {},
    brand: {},
    noteKinds: file ? [] : noteKindsOf((houseConfig(style) ?? houseConfig("default"))?.notes),
  };
  const known = !language || LANGUAGES.has(baseLanguage(language));
  const warn = () => report(languageWithoutWords(place, { language, known: [...LANGUAGES.keys()].sort() }));
  if (!file && !known) warn();
  // Only running a program would tell which words it has.
  if (!file || !isConfig(file)) return plain;

  const [data, , resolve, locate] = configArguments(file, files);
  const { brand = {}, labels = {}, notes } = await loadConfig(data, locate, resolve);
  const fail: Fail = (path, fault) => {
    throw new BookError(invalidStyle(locate(path), { path: path.join("."), fault }));
  };
  for (const [tag, tree] of Object.entries(labels)) {
    for (const [key] of flatten(tree as LabelTree, "").filter(([key]) => isWord(key) && !WORD_KEYS.includes(key))) {
      const [group = "", ...rest] = key.split(".");
      const path = ["labels", tag, ...(Object.hasOwn(tree, key) ? [key] : [group, rest.join(".")])];
      report(unknownWord(locate(path), { key, suggestion: nearest(key, WORD_KEYS) }));
    }
  }
  const tags = [baseLanguage(language) || "en", language.toLowerCase().replaceAll("_", "-")];
  const own = tags.flatMap((tag) => Object.entries(labels).filter(([each]) => each.toLowerCase() === tag));
  if (!known && own.length === 0) warn();
  // As with labels, English stands in for a language that has no words.
  const trees = [...(known || !labels.en ? [] : [["en", labels.en] as const]), ...own];
  const words = trees.flatMap(([, tree]) => flatten(tree as LabelTree, "")).filter(([key]) => isWord(key));
  return {
    ...plain,
    noteKinds: noteKindsOf(notes),
    words: Object.fromEntries(words),
    brand: readBrand(brand, language, read, fail),
  };
}

const noteKindsOf = (notes: object = {}): string[] => Object.keys(notes).map((kind) => kind.replace(/^\./, ""));

const isWord = (key: string): boolean => REPLACEABLE_WORDS.some((group) => key.startsWith(`${group}.`));

function flatten(tree: LabelTree, prefix: string): [key: string, text: string][] {
  return Object.entries(tree).flatMap(([name, value]): [string, string][] =>
    typeof value === "string" ? [[prefix + name, value]] : flatten(value, `${prefix}${name}.`),
  );
}

function readBrand(brand: Brand, language: string, read: StyleFiles["read"], fail: Fail): Publishing["brand"] {
  const bytesOf = (key: string, folder: string, written: string): Buffer => {
    const path = posix.join(folder, written);
    const data = /^(styles|fonts)\//.test(path) ? read(path) : undefined;
    if (data === undefined) return fail(["brand", key], `needs "${written}", which is no file in styles/ or fonts/`);
    if (data.length > MAX_BYTES) return fail(["brand", key], `needs "${written}", which is larger than 2 MB`);
    return Buffer.from(data);
  };
  const logo = (written: string): Publishing["brand"]["logo"] => {
    const bytes = bytesOf("logo", STYLES_FOLDER, written);
    const { mime_type: type, width, height } = describeResource(written, bytes);
    if (!["image/png", "image/jpeg"].includes(type) || width <= 0)
      fail(["brand", "logo"], "must be a PNG or JPEG picture");
    return { type, width, height, base64: bytes.toString("base64") };
  };
  // The fonts and pictures that a sheet names go into it, so that it can stand anywhere.
  const sheet = (key: string, written: string): string =>
    new TextDecoder().decode(bytesOf(key, STYLES_FOLDER, written)).replace(CSS_ADDRESS, (whole, quoted = "") => {
      const address: string = quoted.replace(/^["']|["']$/g, "");
      if (/^(?:#|\/\/|[a-z][a-z\d+.-]*:|$)/i.test(address)) return whole;
      const name = address.replace(/[?#].*/s, "");
      const bytes = bytesOf(key, posix.dirname(posix.join(STYLES_FOLDER, written)), name);
      return `url("data:${mime.getType(name) ?? "application/octet-stream"};base64,${bytes.toString("base64")}")`;
    });
  return {
    colors: brand.colors,
    fonts: brand.fonts,
    footer: inLanguage(brand.footer, language),
    logo: brand.logo ? logo(brand.logo) : undefined,
    siteCss: brand.siteCss && sheet("siteCss", brand.siteCss),
    epubCss: brand.epubCss && sheet("epubCss", brand.epubCss),
  };
}
