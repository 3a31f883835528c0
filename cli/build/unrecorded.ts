import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { StepDeclaration } from "../../schemas/step.ts";
import type { Store } from "../../store/index.ts";
import { deliveriesOf, hashesOf } from "./deliveries.ts";
import { type Delivery, replaces } from "./written.ts";

// The first release kept no record in an output folder. These find out what it wrote there.

const BUILDS_SEARCHED = 200;

/** What the store's builds gave to the folder, as far as it is still there unchanged. */
export async function writtenByEarlierBuilds(
  { builds, artifacts }: Store,
  steps: readonly StepDeclaration[],
  out: string,
  hashAt: (path: string) => string | undefined,
): Promise<Delivery[]> {
  const found: Delivery[] = [];
  for (const id of (await builds.ids()).slice(0, BUILDS_SEARCHED)) {
    const record = await builds.stored(id).catch(() => undefined);
    if (record?.command?.out !== out) continue;
    const given = await deliveriesOf(artifacts, record, steps, record.command.keepSteps).catch(() => []);
    for (const delivery of given.map(hashesOf)) {
      const files = Object.entries(delivery.files).filter(([path, hash]) => hashAt(path) === hash);
      const earlier = found.find((one) => replaces(delivery, one));
      if (earlier) Object.assign(earlier.files, Object.fromEntries(files));
      else if (files.length > 0) found.push({ ...delivery, files: Object.fromEntries(files) });
    }
  }
  return found;
}

/** Without that store: a site or an archive is known by a file of Nisaba's own, and a download by its copy in the site. */
export function isFromFirstRelease(out: string, path: string, hashAt: (path: string) => string | undefined): boolean {
  const [folder, name = ""] = path.split("/");
  const holds = (file: string, text: string): boolean =>
    existsSync(join(out, file)) && readFileSync(join(out, file), "utf8").includes(text);
  if (folder === "web") return holds("web/resources/styles/webview-generic.css", "--book-");
  const site = `site/${name.replace(/\.(pdf|epub)$/, "")}`;
  if (!holds(`${site}/assets/site.js`, "nisaba")) return false;
  return folder === "site" || hashAt(path) === hashAt(`${site}/downloads/${basename(path)}`);
}
