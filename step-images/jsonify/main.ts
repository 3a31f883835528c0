import { posix } from "node:path";
import { archiveFiles } from "../../content/formats/web/archive.ts";
import type { DisassembledMetadata } from "../../schemas/hand-offs/disassembled-metadata.ts";
import type { Commit } from "../../schemas/step.ts";
import { stamp } from "../../support/stamp.ts";
import type { Step } from "../runtime/step.ts";
import { suppliedSheet } from "../runtime/web-sheet.ts";

const step: Step = ({ book: { slug, style }, input, output }) => {
  const commit = input("fetch").json<Commit>("commit.json");
  const pages = input("disassemble");
  const metadata = pages.json<DisassembledMetadata>(`${slug}.disassembled-metadata.json`);
  const supplied = suppliedSheet(input("sheets"), slug);
  const sheet = supplied && posix.join(supplied.folder, supplied.name);
  for (const [name, text] of archiveFiles({ ...metadata, style, sheet, read: (file) => pages.text(file) }, commit)) {
    output.write(`contents/${name}`, text);
  }
  const resources = input("fetch-metadata");
  for (const file of resources.list("resources")) output.passOn(stamp(file, commit), resources, file);
};

export default step;
