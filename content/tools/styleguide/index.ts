import { readFileSync } from "node:fs";
import { assetPath } from "../../../support/assets.ts";
import { html, type Recipe } from "../../bake/recipes/index.ts";
import { configOf } from "../../bake/styles/run.ts";
import { WEB_STYLE_SHEET, webStyleFiles } from "../../formats/web/styles/index.ts";
import { h, NS, POSITION_ATTRIBUTE, parseFragment, serialize, type XmlElement, type XmlNode } from "../../xml/index.ts";
import { COMMON_FEATURES, PICTURE } from "./features.ts";
import { listingOf } from "./listing.ts";
import { featuresOf } from "./own-features.ts";
import { type Specimen, specimenOf } from "./specimens.ts";

const HILL = `data:image/svg+xml,${encodeURIComponent(
  `<svg xmlns="${NS.svg}" width="320" height="110"><path d="M0 0h320v110H0z" fill="#dcecf8"/><circle cx="245" cy="36" r="18" fill="#f2c14e"/><path d="M0 110Q90 5 230 110z" fill="#6fa577"/></svg>`,
)}`;

/** A page that needs no other file, and shows what a style makes of each feature. Throws if the style fails on all. */
export async function writeStyleGuide(name: string, recipes: readonly Recipe[], language: string): Promise<string> {
  const configs = recipes.flatMap((recipe) => configOf(recipe) ?? []);
  const groups = new Map<string, Specimen[]>();
  for (const feature of [...COMMON_FEATURES, ...configs.flatMap(featuresOf)]) {
    groups.set(feature.group, [...(groups.get(feature.group) ?? []), await specimenOf(feature, recipes, language)]);
  }
  const all = [...groups.values()].flat();
  if (all.every(({ failure }) => failure)) throw all[0]?.failure;
  const idOf = (specimen: Specimen) => `feature-${all.indexOf(specimen) + 1}`;

  const body = html`
    <body>
      <nav class="guide-nav" aria-label="Features">
        ${[...groups].map(
          ([group, specimens]) =>
            html`<p>${group}</p><ul>${specimens.map((each) => html`<li><a href="#${idOf(each)}">${each.feature.title}</a></li>`)}</ul>`,
        )}
      </nav>
      <main>
        <h1>The style ${name}</h1>
        <p class="guide-about">
          Each feature is baked alone in a small book, and shown with the web style sheet. Hidden metadata is left out.
        </p>
        ${[...groups].map(([group, specimens]) => [
          html`<h2 class="guide-group">${group}</h2>`,
          specimens.map((specimen) => sectionOf(specimen, idOf(specimen), language)),
        ])}
      </main>
    </body>`;
  const styles = [
    webStyleFiles()[WEB_STYLE_SHEET],
    readFileSync(assetPath("content/tools/styleguide/guide.css"), "utf8"),
  ];
  const head = html`<meta charset="utf-8"/><meta name="viewport" content="width=device-width, initial-scale=1"/><title>The style ${name}</title>`;
  const sheet = styles.join("\n").replace(/\/\*# sourceMappingURL.*\*\//, "");
  const written = (nodes: XmlNode[]) => serialize(nodes, { context: NS.xhtml });
  return `<!DOCTYPE html>\n<html lang="en"><head>${written(head)}<style>${sheet}</style></head>${written(body)}</html>\n`;
}

function sectionOf({ feature, raw, baked, problems }: Specimen, id: string, language: string): XmlNode[] {
  const abstract = feature.abstract ? `<abstract>${feature.abstract}</abstract>` : "";
  const cnxml = parseFragment(abstract + feature.content + (feature.after ?? ""));
  const source = (title: string, nodes: XmlNode[], open: boolean) =>
    html`<details open="${open && ""}"><summary>${title}</summary>${listingOf(nodes)}</details>`;
  return html`
    <section class="guide-feature" id="${id}">
      <h3>${feature.title}</h3>
      <p class="guide-about">${feature.about}</p>
      ${problems.map((problem) => html`<p class="guide-problem">${problem}</p>`)}
      <div class="guide-look"><p>How it looks</p><div lang="${language}">${baked.map(lookOf)}</div></div>
      <div class="guide-markup">
        ${source("CNXML", cnxml, false)}${source("Raw markup", raw, true)}${source("Baked markup", baked, true)}
      </div>
    </section>`;
}

/** A copy that can stand beside the other features' copies, whose ids are the same. */
function lookOf(baked: XmlElement): XmlElement {
  const isPage = /page$/.test(baked.attr("data-type") ?? "");
  const frame = h(
    "div",
    { class: "guide-page" },
    isPage ? baked.clone() : h("div", { "data-type": "page" }, baked.clone()),
  );
  frame.walk((element) => {
    element.setAttr("id", undefined).setAttr(POSITION_ATTRIBUTE, undefined);
    if (element.attr("href")?.startsWith("#")) element.setAttr("href", "#!");
    if (element.attr("src") === PICTURE) element.setAttr("src", HILL);
  });
  return frame;
}
