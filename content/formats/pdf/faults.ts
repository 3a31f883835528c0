import type { Picture } from "../../book/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import { type Code, call, quote } from "./code.ts";
import type { Pictures, UsedPicture } from "./pictures.ts";
import type { Writer } from "./scope.ts";
import { type Typesetter, TypstError } from "./typesetter.ts";

// Typst does not say which part of a book it failed at, so the parts are tried in documents of their own.

function attempt(typesetter: Typesetter, content: Code, accessible = false): Buffer | TypstError {
  try {
    return typesetter.export(
      typesetter.layOut(`#import "/template/book.typ": *\n#trial(${content})`).document,
      accessible,
    );
  } catch (error) {
    if (error instanceof TypstError) return error;
    throw error;
  }
}

const imageOf = (path: string): Code => call("image", quote(path), { alt: '"-"', width: "1cm" });

export function faultyPictures(
  typesetter: Typesetter,
  pictures: Pictures,
  accessible: boolean,
): (UsedPicture & { reason: string })[] {
  return [...pictures.used].flatMap(([path, use]) => {
    const result = attempt(typesetter, imageOf(path), accessible);
    return result instanceof TypstError ? { ...use, reason: result.reasons[0] ?? "" } : [];
  });
}

export function faultyFormulas(
  typesetter: Typesetter,
  formulas: Writer["formulas"],
): { math: XmlElement; reason: string }[] {
  const [first] = formulas;
  const result = first && attempt(typesetter, `{${formulas.map(({ code }) => code).join(";linebreak();")}}`);
  if (!first || !(result instanceof TypstError)) return [];
  if (formulas.length === 1) return [{ math: first.math, reason: result.reasons[0] ?? "" }];
  const half = formulas.length >> 1;
  return [formulas.slice(0, half), formulas.slice(half)].flatMap((some) => faultyFormulas(typesetter, some));
}

/** The pictures that Typst has made room for and then left out without a word, as it does when it cannot decode one. */
export function droppedPictures(typesetter: Typesetter, pictures: Pictures, pdf: Buffer): Picture[] {
  const framed = [...pictures.used].filter(([path, { picture }]) => path.endsWith(`${picture.extension}.svg`));
  const sizeOf = ({ width, height }: Picture): string => `${width}x${height}`;
  const spare = imageSizes(pdf);
  for (const [, { picture }] of framed) spare.set(sizeOf(picture), (spare.get(sizeOf(picture)) ?? 0) - 1);
  return framed.flatMap(([path, { picture }]) => {
    if ((spare.get(sizeOf(picture)) ?? 0) >= 0) return [];
    const result = attempt(typesetter, imageOf(path));
    return result instanceof TypstError || imageSizes(result).size === 0 ? picture : [];
  });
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
