import { IMSCC, makeThinCartridge } from "../../content/formats/cartridge/index.ts";
import { readBookSource } from "../runtime/book-source.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = async (context) => {
  context.output.write(`${context.book.slug}.imscc`, makeThinCartridge(await readBookSource(context, IMSCC)));
};

export default step;
