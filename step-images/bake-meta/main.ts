import { parseBaked } from "../../content/book/baked.ts";
import { bakedMetadata, linkTargets } from "../../content/book/metadata.ts";
import { outlineOf } from "../../content/book/outline.ts";
import { identitiesOf } from "../../content/book/places.ts";
import type { BakedMetadata } from "../../schemas/hand-offs/baked-metadata.ts";
import { retouchOr } from "../runtime/retouch.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = (context) => {
  const { input, output, report } = context;
  const { slug } = context.book;
  const files = [
    { folder: input("assemble"), file: `${slug}.assembled.xhtml` },
    { folder: input("bake"), file: `${slug}.baked.xhtml` },
  ] as const;
  return retouchOr(context, files, ({ books: [source, baked] }) => {
    const written = identitiesOf(parseBaked(source.bytes, source.file, source.watch));
    const outline = outlineOf(parseBaked(baked.bytes, baked.file, baked.watch));
    const assembled = input("assemble-meta").json<BakedMetadata>(`${slug}.assembled-metadata.json`);
    output.json(`${slug}.baked-metadata.json`, bakedMetadata(outline, assembled, report));
    output.json(`${slug}.link-targets.json`, linkTargets(outline, written));
  });
};

export default step;
