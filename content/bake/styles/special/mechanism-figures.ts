import { h } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { select } from "../engine/dom.ts";

/** A reaction's mechanism is read from the top, so its number, title and caption go above it. */
export function captionMechanismsAbove({ body }: Baking): void {
  for (const figure of select(body, ".os-figure > figure.mechanism-figure")) {
    const caption = figure.child("figcaption");
    caption?.remove();
    const parts = caption?.elements() ?? [];
    const text = parts.at(-1)?.hasClass("os-caption") ? parts.pop() : undefined;
    if (parts.at(-1)?.hasClass("os-divider")) parts.pop();
    const scales = figure.classes().filter((name) => name.startsWith("scaled-down"));
    const row = (name: string) => h("div").addClass(`os-caption-${name}-container`, ...scales);
    figure.before(parts.length > 0 && row("title").append(parts), text && row("text").append(text));
    figure.parent?.addClass("has-mechanism-figure");
  }
}
