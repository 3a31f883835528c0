import { readFileSync } from "node:fs";
import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { assetPath } from "../../../../support/assets.ts";

export const WEB_STYLE_SHEET = "webview-generic.css";

/** In the order of the cascade. */
const SOURCES = ["theme", "text", "lists", "figures", "tables", "boxes", "exercises", "apparatus"].map(
  (name) => `${name}.css`,
);

/** The web archive's style sheet and its source map, by their names under `resources/styles/`. */
export function webStyleFiles(): Record<string, string> {
  const texts = SOURCES.map((name) => readFileSync(assetPath("content/formats/web/styles", name), "utf8"));
  const sheets = texts.map((text) => text.trimEnd().split(/\r?\n/));
  const map = {
    version: 3,
    file: WEB_STYLE_SHEET,
    sources: SOURCES,
    sourcesContent: texts,
    names: [],
    mappings: encode(
      sheets.flatMap((lines, source) => lines.map((_, line): SourceMapSegment[] => [[0, source, line, 0]])),
    ),
  };
  return {
    [WEB_STYLE_SHEET]: `${sheets.flat().join("\n")}\n/*# sourceMappingURL=${WEB_STYLE_SHEET}.map */\n`,
    [`${WEB_STYLE_SHEET}.map`]: JSON.stringify(map),
  };
}

/** Nisaba's own style sheet for the pages of the web archive. */
export function webStyleSheet(): string {
  return webStyleFiles()[WEB_STYLE_SHEET] as string;
}
