import { type BookSource, WEB_PICTURES } from "../../book/index.ts";
import { resourceName } from "../../book/pictures.ts";
import { NS } from "../../xml/index.ts";

/**
 * A `media` may hold an image `for="pdf"` beside the one for the screen. It takes that one's place, unless it is of a
 * kind that cannot be embedded, such as EPS.
 */
export function preferPrintPictures({ root, resources }: BookSource): void {
  for (const image of root.findAll((element) => element.ns === NS.xhtml && element.attr("data-print") === "true")) {
    const source = image.attr("data-src");
    if (image.name !== "span" || source === undefined) continue;
    const others = image.parent?.findAll(({ name }) => name === "img") ?? [];
    const type = resources[resourceName(source) ?? ""]?.mime_type ?? "";
    if (others.length > 0 && !WEB_PICTURES.includes(type)) continue;
    // As spans they show nothing, and links to them still work.
    for (const other of others) other.name = "span";
    image.name = "img";
    image.setAttr("src", source).setAttr("alt", others[0]?.attr("alt"));
  }
}
