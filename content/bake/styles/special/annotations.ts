import { h } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { select } from "../engine/dom.ts";

const ICONS = ["linguistic", "culture", "dreaming", "visual", "speech", "auditory", "kinesthetic"].map(
  (name) => `${name}-icon`,
);

/** Puts the icons that an annotation's classes name before its text. */
export function addAnnotationIcons(baking: Baking): void {
  for (const annotation of select(baking.body, "p.annotation")) {
    const icons = ICONS.filter((name) => annotation.hasClass(name)).map((name) => {
      const title = baking.label(`annotation_icons.${name}.title`);
      return h("span", { class: name, role: "img", title, "aria-label": title });
    });
    const text = h("span", { class: "os-text" }, annotation.takeChildren());
    annotation.append(icons.length > 0 && h("span", { class: "os-icons" }, icons), text);
  }
}

const SPOKEN = {
  underline: "u[data-effect=underline]",
  "double-underline": "u[data-effect=double-underline]",
  "public-domain": "p.public-domain",
  "student-sample": "p.student-sample",
  "annotation-text": "p.annotation-text",
};

/** Tells a screen reader where text starts and ends whose look has a meaning. */
export function announceMarkedText(baking: Baking): void {
  for (const [key, selector] of Object.entries(SPOKEN)) {
    const begin = baking.label(`screenreader.${key}`);
    const end = `${baking.label("screenreader.end")} ${begin}`;
    for (const element of select(baking.body, selector)) {
      element.setAttr("data-screenreader-begin", begin).setAttr("data-screenreader-end", end);
      element.prepend(h("span", { "data-media": "screenreader" }, begin));
      element.append(h("span", { "data-media": "screenreader" }, end));
    }
  }
}
