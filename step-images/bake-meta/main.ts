import { parseBaked } from "../../content/book/baked.ts";
import { bakedMetadata, linkTargets } from "../../content/book/metadata.ts";
import { outlineOf } from "../../content/book/outline.ts";
import { identitiesOf } from "../../content/book/places.ts";
import type { BakedMetadata } from "../../schemas/hand-offs/baked-metadata.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = ({ book: { slug }, input, output, report }) => {
  const source = `${slug}.assembled.xhtml`;
  const written = identitiesOf(parseBaked(input("assemble").read(source), source));
  const file = `${slug}.baked.xhtml`;
  const outline = outlineOf(parseBaked(input("bake").read(file), file));
  const assembled = input("assemble-meta").json<BakedMetadata>(`${slug}.assembled-metadata.json`);
  output.json(`${slug}.baked-metadata.json`, bakedMetadata(outline, assembled, report));
  output.json(`${slug}.link-targets.json`, linkTargets(outline, written));
};

export default step;
