import { assembledMetadata } from "../../content/assemble/metadata.ts";
import type { Step } from "../runtime/step.ts";

const assembleMeta: Step = ({ book: { slug }, input, output }) => {
  output.json(`${slug}.assembled-metadata.json`, assembledMetadata(input("assemble").xml(`${slug}.assembled.xhtml`)));
};

export default assembleMeta;
