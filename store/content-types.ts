import mime from "mime";
import type { Artifacts } from "./artifacts.ts";
import type { Tree } from "./tree.ts";

/** A file's media type. A resource has no extension, so its sidecar says. */
export async function contentType(artifacts: Artifacts, tree: Tree, path: string): Promise<string> {
  const sidecar = /(^|\/)resources\/[0-9a-f]{40}$/.test(path) && tree.get(`${path}.json`);
  if (sidecar) return JSON.parse((await artifacts.read(sidecar.hash)).toString()).mime_type;
  const type = mime.getType(path) ?? "application/octet-stream";
  return type.startsWith("text/") ? `${type}; charset=utf-8` : type;
}
