import { existsSync, readFileSync } from "node:fs";
import { assetPath, packagePath } from "../../../support/assets.ts";
import { baseLanguage } from "../../languages/index.ts";

export type SiteFile = [path: string, data: string | Uint8Array];

const TEXT_FONTS = ["@fontsource-variable/source-serif-4", "@fontsource-variable/source-sans-3"];
const MATH_FONT = "@fontsource/stix-two-math";
/** The stemmers' files are named by country where that differs from the language. */
const STEMMERS: Record<string, string> = {
  da: "dk",
  el: "gr",
  ga: "ie",
  hi: "in",
  hy: "am",
  nb: "no",
  ne: "np",
  sr: "rs",
  sv: "se",
};

const read = (path: string): string => readFileSync(path, "utf8").replace(/^\/\/# sourceMappingURL=.*$/m, "");
const own = (...names: string[]): string =>
  names.map((name) => read(assetPath("content/formats/site/browser", name))).join("\n");

/** The files under a site's `assets/`, but for the book's text. `pageStyles` is the web archive's style sheet. */
export function siteAssets(language: string, pageStyles: string): SiteFile[] {
  const fonts = fontFiles();
  const bookSheet = pageStyles.replace(/\/\*# source.*\n/, "");
  return [
    [
      "assets/site.css",
      [
        fonts.css,
        bookSheet,
        own(
          "frame.css",
          "contents.css",
          "overlays.css",
          "text.css",
          "house.css",
          "zoom.css",
          "math.css",
          "imprint.css",
          "print.css",
        ),
      ].join("\n"),
    ],
    ["assets/site.js", own("theme.js", "words.js", "page.js", "zoom.js", "tips.js", "search-dialog.js", "marks.js")],
    ["assets/search.js", searchScript(baseLanguage(language))],
    ["assets/icon.svg", own("icon.svg")],
    ...fonts.files,
  ];
}

/** One classic script, because a page that was opened from a disk may not import modules. */
function searchScript(language: string): string {
  const packaged = packagePath("@orama/stemmers", "dist", `${STEMMERS[language] ?? language}.cjs`);
  const snowball = /^[a-z]{2}$/.test(language) && existsSync(packaged) ? read(packaged) : "";
  const stemmer = language === "pl" ? own("stemmer-pl.js") : snowball;
  return [
    `/*! MiniSearch\n${read(packagePath("minisearch", "LICENSE.txt"))}*/`,
    read(packagePath("minisearch", "dist/umd/index.js")),
    "var nisabaSearch = {};",
    `/*! Stemmers of @orama/stemmers are under the Apache License 2.0. */\n((exports) => {\n${stemmer}\n})(nisabaSearch);`,
    own("words.js", "small-words.js", "vocabulary.js", "search.js"),
  ].join("\n");
}

function fontFiles(): { css: string; files: SiteFile[] } {
  const files: SiteFile[] = [];
  const ship = (name: string, file: string): string => {
    files.push([`assets/fonts/${file}`, readFileSync(packagePath(name, "files", file))]);
    return `url(fonts/${file})`;
  };
  const faces = TEXT_FONTS.flatMap((name) =>
    ["wght.css", "wght-italic.css"]
      .flatMap((sheet) => read(packagePath(name, sheet)).match(/@font-face \{[^}]*\}/g) ?? [])
      .filter((face) => /-(latin|latin-ext|greek|cyrillic)-wght/.test(face))
      .map((face) => face.replace(/url\(\.\/files\/([^)]+)\)/, (_, file: string) => ship(name, file))),
  );
  // The package calls this file its Latin part, but it is the whole font with its table for math layout.
  const math = ship(MATH_FONT, "stix-two-math-latin-400-normal.woff2");
  faces.push(`@font-face { font-family: "STIX Two Math"; font-display: swap; src: ${math}; }`);
  for (const name of [...TEXT_FONTS, MATH_FONT]) {
    files.push([`assets/fonts/${name.split("/")[1]}-LICENSE.txt`, read(packagePath(name, "LICENSE"))]);
  }
  return { css: faces.join("\n"), files };
}
