import { posix } from "node:path";
import { ancillaryFiles } from "../../content/formats/ancillary/index.ts";
import type { Ancillaries } from "../../schemas/hand-offs/ancillaries.ts";
import type { Commit } from "../../schemas/step.ts";
import { stamp, UNSTAMPED } from "../../support/stamp.ts";
import { GENERIC_SHEET, OPENSTAX_PAGE_URL } from "../../support/web-names.ts";
import type { Step } from "../runtime/step.ts";
import { suppliedSheet } from "../runtime/web-sheet.ts";

const step: Step = ({ book: { slug }, params, input, output }) => {
  const commit = input("fetch").json<Commit>("commit.json");
  const [sources, all] = [input("fetch-metadata"), input("resources")];
  const metadata = sources.json<Ancillaries>("ancillaries.json")[slug];
  if (!metadata) throw new Error(`The step's input has no ancillary "${slug}".`);
  const sheet = suppliedSheet(sources, slug) ?? { folder: "", name: GENERIC_SHEET, files: [] };
  const inStyles = (file: string): string => posix.join("resources/styles", sheet.folder, file);
  const { files, resources } = ancillaryFiles({
    html: input("link").xml(`${slug}.linked.xhtml`),
    name: metadata.name,
    styleSheet: sources.text(inStyles(sheet.name)),
    // An ancillary is in `super`, one of OpenStax's house styles.
    pageUrl: params.pageUrl || OPENSTAX_PAGE_URL,
  });
  for (const [file, text] of Object.entries(files)) output.write(`${slug}/${file}`, stamp(text, commit));
  output.json(`${slug}/metadata.json`, metadata);

  for (const file of sheet.files.filter((one) => one !== sheet.name && !one.endsWith(".map"))) {
    output.passOn(`${slug}/resources/${file}`, sources, inStyles(file));
  }
  // An embedded page loads files that the ancillary never names, so its whole folder goes along.
  const embedded = [...resources].filter((name) => name.startsWith(`${UNSTAMPED.version}/`));
  const folders = embedded.map((name) => `${posix.dirname(name)}/`);
  for (const file of all.list("resources")) {
    const name = file.slice("resources/".length);
    if (resources.has(name.replace(/\.json$/, "")) || folders.some((folder) => name.startsWith(folder))) {
      output.passOn(`${slug}/${stamp(file, commit)}`, all, file);
    }
  }
};

export default step;
