import type { ResourceFacts } from "../../content/book/pictures.ts";
import { isPreparable, preparePicture, type Rendition } from "../../content/book/prepare/index.ts";
import type { PictureUse, PreparedPictures } from "../../schemas/hand-offs/pictures.ts";
import { forEach } from "../../support/concurrency.ts";
import { readListing } from "../runtime/listings.ts";
import { reusedBut } from "../runtime/memory.ts";
import type { Step } from "../runtime/step.ts";

const NOTE = "pictures.json";

const step: Step = async ({ book: { slug }, input, output, memory }) => {
  const originals = input("resources");
  const listed = readListing<Record<string, ResourceFacts>>(originals, slug, "resources.json");
  const pictures = Object.entries(listed).filter(([, facts]) => isPreparable(facts));
  const earlier = memory.recall<PreparedPictures>(NOTE);
  const prepared: PreparedPictures = {};
  const made: string[] = [];
  await forEach(pictures, 2, async ([name, facts]) => {
    // A picture is named by its content, so what was made of that name still holds.
    const known = earlier?.[name];
    const files = new Set([known?.screen?.file ?? [], known?.paper?.file ?? []].flat());
    if (known && [...files].every((file) => memory.earlier.has(file))) {
      for (const file of files) output.passOn(file, memory.earlier);
      prepared[name] = known;
      return;
    }
    const { density, renditions } = await preparePicture(facts, originals.read(`resources/${name}`));
    const write = (use: PictureUse, { data, ...size }: Rendition) => {
      output.write(`${use}/${name}`, data);
      return { file: `${use}/${name}`, ...size };
    };
    const screen = renditions.screen && write("screen", renditions.screen);
    const paper =
      renditions.paper === renditions.screen ? screen : renditions.paper && write("paper", renditions.paper);
    prepared[name] = { density, screen, paper };
    made.push(facts.original_name);
  });
  const index = JSON.stringify(Object.fromEntries(pictures.map(([name]) => [name, prepared[name]])));
  output.write(`${slug}.pictures.json`, index);
  memory.note(NOTE, index);
  if (earlier) memory.reused = reusedBut(made.sort(), pictures.length - made.length, "pictures");
};

export default step;
