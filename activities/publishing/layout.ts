import type { ArchiveLayout } from "../../schemas/build.ts";
import type { Sidecar } from "../../schemas/hand-offs/sidecar.ts";
import type { Artifacts } from "../../store/artifacts.ts";
import { contentType } from "../../store/content-types.ts";
import type { ObjectDetails } from "../../store/objects.ts";
import { archiveFolder } from "../../store/published.ts";
import type { Tree } from "../../store/tree.ts";

export const NAMED_BY_CONTENT = /(^|\/)resources\/[0-9a-f]{40}(\.(?!json$)\w+)?$/;

/** A file's key in the place, from its path in `--out`. */
export function keyOf(path: string, layout: ArchiveLayout | undefined): string {
  if (!layout || !path.startsWith("web/")) return path;
  return (
    archiveFolder(layout) + path.slice("web".length).replace(/^(\/resources\/[0-9a-f]{40})\.json$/, "$1-unused.json")
  );
}

/** What a bucket says about a file. `files` and `path` are as in `--out`. */
export async function detailsOf(
  artifacts: Artifacts,
  files: Tree,
  path: string,
  layout: ArchiveLayout | undefined,
): Promise<ObjectDetails> {
  const sidecar = layout && path.startsWith("web/") && NAMED_BY_CONTENT.test(path) && files.get(`${path}.json`);
  const size: Partial<Sidecar> = sidecar ? JSON.parse(String(await artifacts.read(sidecar.hash))) : {};
  const known = Object.entries({ width: size.width, height: size.height }).filter(([, pixels = -1]) => pixels >= 0);
  return {
    contentType: await contentType(artifacts, files, path),
    // Any other file is replaced in place, and a cache that kept it would mix two editions.
    cacheControl: NAMED_BY_CONTENT.test(path)
      ? "public, max-age=31536000, immutable"
      : "public, max-age=0, must-revalidate",
    metadata: Object.fromEntries(known.map(([name, pixels]) => [name, String(pixels)])),
  };
}
