import { readdirSync } from "node:fs";
import { decode } from "@jridgewell/sourcemap-codec";
import { expect, test } from "vitest";
import { webStyleFiles } from "../../../../content/formats/web/styles/index.ts";
import { assetPath } from "../../../../support/assets.ts";

test("the source map leads from each line of the style sheet to the same line in its source", () => {
  const files = webStyleFiles();
  const lines = files["webview-generic.css"].trimEnd().split("\n");
  const map = JSON.parse(files["webview-generic.css.map"]);
  expect(lines.pop()).toBe("/*# sourceMappingURL=webview-generic.css.map */");
  const sources = map.sourcesContent.map((text) => text.split("\n"));
  expect(decode(map.mappings).map(([[, source, line]]) => sources[source][line])).toEqual(lines);
  const onDisk = readdirSync(assetPath("content/formats/web/styles")).filter((name) => name.endsWith(".css"));
  expect(map.sources.toSorted()).toEqual(onDisk.sort());
});
