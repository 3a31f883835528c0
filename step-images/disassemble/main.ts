import { parseBaked } from "../../content/book/baked.ts";
import { disassemble, writeDocument } from "../../content/formats/web/disassemble.ts";
import type { DisassembledMetadata } from "../../schemas/hand-offs/disassembled-metadata.ts";
import { bookFile, pageFile } from "../../schemas/web-names.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = ({ book: { slug }, input, output, report }) => {
  const file = `${slug}.linked.xhtml`;
  const html = parseBaked(input("link").read(file), file);
  const { book, toc, pages } = disassemble(html, input("bake-meta").json(`${slug}.baked-metadata.json`), report);
  for (const page of pages) output.write(`${pageFile(book, page.fields.id)}.xhtml`, writeDocument(page.html));
  output.write(`${bookFile(book)}.xhtml`, writeDocument(toc));
  const metadata: DisassembledMetadata = { book, pages: pages.map((page) => page.fields) };
  output.json(`${slug}.disassembled-metadata.json`, metadata);
};

export default step;
