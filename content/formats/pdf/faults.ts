import { createHash } from "node:crypto";
import type { Picture } from "../../book/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import { type Code, call, quote } from "./code.ts";
import { filesOf, type UsedPicture } from "./pictures.ts";
import type { Writer } from "./scope.ts";
import type { Files, Typesetter } from "./typesetter.ts";

// Typst does not say which part of a book it failed at, so the parts are tried in documents of their own.

function attempt(typesetter: Typesetter, content: Code, files: Files, accessible = false) {
  return typesetter.typeset(`#import "/template/book.typ": *\n#trial(${content})`, files, accessible);
}

const imageOf = ({ path }: UsedPicture): Code => call("image", quote(path), { alt: '"-"', width: "1cm" });

/** The pictures that Typst fails at, or with `accessible` those that it does not allow in PDF/UA. */
export async function faultyPictures(
  typesetter: Typesetter,
  pictures: UsedPicture[],
  accessible: boolean,
): Promise<(UsedPicture & { reason: string })[]> {
  const faulty = [];
  for (const use of pictures) {
    const result = await attempt(typesetter, imageOf(use), filesOf(use), accessible);
    const [reason] = "errors" in result ? result.errors : result.objections;
    if (reason !== undefined) faulty.push({ ...use, reason });
  }
  return faulty;
}

export async function faultyFormulas(
  typesetter: Typesetter,
  formulas: Writer["formulas"],
): Promise<{ math: XmlElement; reason: string }[]> {
  const [first] = formulas;
  const result =
    first && (await attempt(typesetter, `{${formulas.map(({ code }) => code).join(";linebreak();")}}`, []));
  if (!first || !result || !("errors" in result)) return [];
  if (formulas.length === 1) return [{ math: first.math, reason: result.errors[0] ?? "" }];
  const half = formulas.length >> 1;
  return [
    ...(await faultyFormulas(typesetter, formulas.slice(0, half))),
    ...(await faultyFormulas(typesetter, formulas.slice(half))),
  ];
}

/** The pictures that Typst has made room for and then left out without a word, as it does when it cannot decode one. */
export async function droppedPictures(
  typesetter: Typesetter,
  pictures: UsedPicture[],
  pdf: Buffer,
): Promise<Picture[]> {
  const framed = pictures.filter(({ path, picture }) => path.endsWith(`${picture.extension}.svg`));
  const sizeOf = ({ picture }: UsedPicture): string => {
    const { width, height } = picture.prepared ?? picture;
    return `${width}x${height}`;
  };
  const spare = imageSizes(pdf);
  // Two pictures that differed only in their metadata are one in the PDF.
  const distinct = new Map(
    framed.map((use) => [
      createHash("sha1")
        .update(filesOf(use)[0]?.[1] ?? "")
        .digest("hex"),
      use,
    ]),
  );
  for (const use of distinct.values()) spare.set(sizeOf(use), (spare.get(sizeOf(use)) ?? 0) - 1);
  const dropped = [];
  for (const use of framed.filter((each) => (spare.get(sizeOf(each)) ?? 0) < 0)) {
    const result = await attempt(typesetter, imageOf(use), filesOf(use));
    if ("errors" in result || imageSizes(result.bytes).size === 0) dropped.push(use.picture);
  }
  return dropped;
}

/** How many images of each size a PDF holds. One with a mask is there twice, and only its mask is counted. */
function imageSizes(pdf: Buffer): Map<string, number> {
  const sizes = new Map<string, number>();
  for (let at = pdf.indexOf("/Subtype /Image"); at >= 0; at = pdf.indexOf("/Subtype /Image", at + 1)) {
    const entries = pdf.toString("latin1", pdf.lastIndexOf(" obj", at), pdf.indexOf("stream", at));
    const size = `${/\/Width (\d+)/.exec(entries)?.[1]}x${/\/Height (\d+)/.exec(entries)?.[1]}`;
    sizes.set(size, (sizes.get(size) ?? 0) + (entries.includes("/SMask") ? 0 : 1));
  }
  return sizes;
}
