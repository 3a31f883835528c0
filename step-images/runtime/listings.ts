import type { StepInput } from "../../schemas/step.ts";
import type { InputFolder } from "./folders.ts";

type Listing = "resources.json" | "covers.json";

/** An input with these lists of fetch-metadata and these of its other files, as far as they concern the step's book. */
export function ownResources(listings: Listing[], files: string[] = []): StepInput {
  const own = listings.map((name) => `{book}.${name}`);
  return { from: "fetch-metadata", files: [...files, ...listings, ...own], except: "unused-resources.json" };
}

/** An operator's own fetch-metadata may write only the repository's list. */
export function readListing<Shape>(folder: InputFolder, slug: string, name: Listing): Shape {
  return folder.json(folder.has(`${slug}.${name}`) ? `${slug}.${name}` : name);
}
