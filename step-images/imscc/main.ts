import { h5pAnswers } from "../../content/formats/cartridge/h5p.ts";
import { IMSCC, makeCartridge } from "../../content/formats/cartridge/index.ts";
import { writtenSolutions } from "../../content/formats/cartridge/questions.ts";
import { Repository } from "../../content/source/repository/index.ts";
import { readBookSource } from "../runtime/book-source.ts";
import type { Step } from "../runtime/step.ts";

export function cartridgeStep({ privateAnswers }: { privateAnswers: boolean }): Step {
  return async (context) => {
    const { book, input, output, report } = context;
    const source = await readBookSource(context, IMSCC);
    const repository = new Repository(input("exercises").path("repository"));
    const h5p = await h5pAnswers(source.root, repository, source.metadata.language, privateAnswers, report);
    const written = privateAnswers
      ? writtenSolutions(input("assemble").xml(`${book.slug}.assembled.xhtml`))
      : undefined;
    output.write(
      `${book.slug}${privateAnswers ? "-instructor" : ""}.imscc`,
      makeCartridge(source, { h5p, written, private: privateAnswers }, report),
    );
  };
}

export default cartridgeStep({ privateAnswers: false });
