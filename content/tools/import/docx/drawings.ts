import { posix } from "node:path";
import type { XmlElement } from "../../../xml/index.ts";
import { cnxml } from "../manuscript.ts";
import type { Context } from "./context.ts";
import { attribute } from "./package.ts";

const EMU_A_PIXEL = 9525;
const KINDS: Readonly<Record<string, string>> = {
  chart: "chart",
  relIds: "SmartArt diagram",
  OLEObject: "embedded object",
};

/** The pictures of a drawing, and the text of its boxes as notes. */
export function readDrawing(drawing: XmlElement, context: Context): { media: XmlElement[]; boxes: XmlElement[] } {
  const inside: XmlElement[] = [];
  drawing.walk((element) => element.name !== "Fallback" && inside.push(element) > 0 && element.name !== "txbxContent");
  const named = (...names: string[]): XmlElement[] => inside.filter(({ name }) => names.includes(name));
  const [about] = named("docPr", "shape");
  const alt = [
    attribute(about, "descr"),
    attribute(about, "alt"),
    attribute(about, "title"),
    attribute(named("imagedata")[0], "title"),
  ].find((text) => text?.trim());
  const images = named("blip", "imagedata");
  const width = images.length === 1 && Math.round(Number(named("extent")[0]?.attr("cx")) / EMU_A_PIXEL);
  const media = images.flatMap((image) => {
    const { target, isExternal } =
      context.relationships.get(
        attribute(image, "embed") || attribute(image, "link") || (attribute(image, "id") ?? ""),
      ) ?? {};
    const bytes = target && !isExternal && context.word.bytes(target);
    if (bytes) context.pictures.set(target, { name: posix.basename(target), bytes });
    else if (!/^https?:\/\//.test(target ?? "")) {
      context.lose(
        `The picture ${target ?? ""} is not inside the file, so only its name is kept.`,
        "Put it into the page by hand.",
      );
      return cnxml("span", {}, `[${alt ?? posix.basename(target ?? "?")}]`);
    }
    return cnxml(
      "media",
      { alt: alt?.replace(/\s+/g, " ").trim() ?? "" },
      cnxml("image", { src: target, width: width || undefined }),
    );
  });
  const boxes = named("txbxContent").flatMap((box) => context.blocks(box));
  const [other] = named(...Object.keys(KINDS));
  const isRule = inside.some((element) => attribute(element, "hr") === "t");
  if (other?.name === "OLEObject" && /^(?:Equation|MathType)/i.test(other.attr("ProgID") ?? "")) {
    context.lose(
      "A formula from MathType or the old equation editor is only a picture.",
      "Convert it to one of Word's own equations, and import the file again.",
    );
  } else if (other || (images.length === 0 && boxes.length === 0 && !isRule)) {
    const what = `A ${KINDS[other?.name ?? ""] ?? "drawn shape"}${alt ? ` ("${alt}")` : ""}`.replace("A e", "An e");
    context.lose(
      `${what} is ${media.length > 0 ? "only a picture" : "left out"}.`,
      "Save it as a picture, and put that into the page.",
    );
  }
  if (named("srcRect").some((crop) => crop.attributes().some(([, value]) => Number.parseFloat(value) > 0))) {
    context.lose("A picture was cropped in Word, and is now shown whole.", "Crop its file in the media folder.");
  }
  return { media, boxes };
}
