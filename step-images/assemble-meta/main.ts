import { metadataOfAssembledFile } from "../../content/assemble/metadata.ts";
import type { Step } from "../runtime/step.ts";

const assembleMeta: Step = ({ book: { slug }, input, output }) => {
  const file = `${slug}.assembled.xhtml`;
  output.json(`${slug}.assembled-metadata.json`, metadataOfAssembledFile(input("assemble").read(file), file));
};

export default assembleMeta;
