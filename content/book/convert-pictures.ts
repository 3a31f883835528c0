import type { PictureUse, PreparedPictures } from "../../schemas/hand-offs/pictures.ts";
import type { ResourceFacts } from "./pictures.ts";

/** The files under `resources/`. */
export interface Resources {
  resources: Readonly<Record<string, ResourceFacts>>;
  readResource(name: string): Uint8Array;
}

/** What is known of the files once those that were prepared for a use have taken the place of their originals. */
export function preparedFacts(
  originals: Resources["resources"],
  prepared: PreparedPictures,
  use: PictureUse,
): Resources["resources"] {
  const resources = { ...originals };
  for (const [name, { density, [use]: rendition }] of Object.entries(prepared)) {
    const facts = resources[name];
    if (!facts || !rendition) continue;
    const { mime_type, width, height } = rendition;
    resources[name] = { ...facts, mime_type, prepared: { density, width, height } };
  }
  return resources;
}

/** The same with their bytes. `read` takes a file of the prepared ones. */
export function withPrepared(
  source: Resources,
  prepared: PreparedPictures,
  use: PictureUse,
  read: (file: string) => Uint8Array,
): Resources {
  const readResource = (name: string): Uint8Array => {
    const file = prepared[name]?.[use]?.file;
    return file ? read(file) : source.readResource(name);
  };
  return { resources: preparedFacts(source.resources, prepared, use), readResource };
}

const CONVERTIBLE = /^image\/(tiff|webp|avif|heif)$/;
/** In pixels. A scan is often far larger than any page or screen can show. */
const MAX_SIDE = 4000;

/**
 * Turns into PNG the pictures that are used and that are not of one of `types`. They keep their names. One that cannot
 * be converted stays as it is, for the format to warn of.
 */
export async function convertPictures(
  source: Resources,
  types: readonly string[],
  isUsed: (name: string) => boolean,
): Promise<Resources & { converted: ReadonlyMap<string, Uint8Array> }> {
  const resources = { ...source.resources };
  const converted = new Map<string, Uint8Array>();
  for (const [name, facts] of Object.entries(resources)) {
    if (!CONVERTIBLE.test(facts.mime_type) || types.includes(facts.mime_type) || !isUsed(name)) continue;
    // Few books need it, and it is slow to load.
    const { default: sharp } = await import("sharp");
    const bytes = source.readResource(name);
    try {
      const upright = sharp(bytes, { autoOrient: true }).resize(MAX_SIDE, MAX_SIDE, {
        fit: "inside",
        withoutEnlargement: true,
      });
      const { data, info } = await upright.png().toBuffer({ resolveWithObject: true });
      converted.set(name, data);
      resources[name] = { ...facts, mime_type: "image/png", width: info.width, height: info.height };
    } catch {
      // It is damaged, or packed in a way that the library does not know.
    }
  }
  return { resources, converted, readResource: (name) => converted.get(name) ?? source.readResource(name) };
}
