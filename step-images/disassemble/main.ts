import { parseBaked } from "../../content/book/baked.ts";
import { disassemble, writeDocument } from "../../content/formats/web/disassemble.ts";
import type { DisassembledMetadata } from "../../schemas/hand-offs/disassembled-metadata.ts";
import { bookFile, pageFile } from "../../support/web-names.ts";
import { retouchOr } from "../runtime/retouch.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = (context) => {
  const { input, output, report } = context;
  const { slug } = context.book;
  const linked = { folder: input("link"), file: `${slug}.linked.xhtml` };
  return retouchOr(context, [linked], ({ books: [{ file, bytes, watch }], marks }) => {
    const html = parseBaked(bytes, file, watch);
    const { book, toc, pages } = disassemble(html, input("bake-meta").json(`${slug}.baked-metadata.json`), report);
    for (const page of pages) {
      const name = `${pageFile(book, page.fields.id)}.xhtml`;
      output.write(name, writeDocument(page.html, marks(name)));
    }
    output.write(`${bookFile(book)}.xhtml`, writeDocument(toc));
    const metadata: DisassembledMetadata = { book, pages: pages.map((page) => page.fields) };
    output.json(`${slug}.disassembled-metadata.json`, metadata);
  });
};

export default step;
