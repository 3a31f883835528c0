import { readFileSync } from "node:fs";
import type { BuildRecord } from "../../schemas/build.ts";
import { SOURCE_STEP, type StepDeclaration } from "../../schemas/step.ts";
import type { Artifacts } from "../../store/artifacts.ts";
import { sha256 } from "../../store/disk.ts";
import { stamp } from "../../support/stamp.ts";
import type { Delivery } from "./written.ts";

const TEXT = /\.(xhtml|xml|cnxml|json)$/;

export interface OutputFile {
  hash: string;
  read(): Promise<Buffer>;
}

/** The files that a build's completed steps give to the output folder. */
export async function deliveriesOf(
  artifacts: Artifacts,
  { steps: runs, commit, books = [] }: BuildRecord,
  steps: readonly StepDeclaration[],
  keepSteps: boolean,
): Promise<Delivery<OutputFile>[]> {
  const deliveries: Delivery<OutputFile>[] = [];
  for (const { name, book, status, output } of runs) {
    const delivers = steps.find((step) => step.name === name)?.delivers;
    const folders = [...(delivers ? [delivers.folder] : []), ...(keepSteps ? [`steps/${name}`] : [])];
    if (status !== "completed" || !output || !commit || folders.length === 0) continue;
    // The other steps' files may still hold the stand-ins for version and date.
    const stamped = name === SOURCE_STEP || (delivers && !delivers.always);
    const files: [string, OutputFile][] = [];
    for (const [file, { hash }] of await artifacts.tree(output)) {
      const stored = async (): Promise<Buffer> => readFileSync(await artifacts.local(hash));
      const read = async (): Promise<Buffer> =>
        Buffer.from(stamp((await stored()).toString("latin1"), commit), "latin1");
      const isFinal = stamped || !TEXT.test(file);
      files.push([stamp(file, commit), isFinal ? { hash, read: stored } : { hash: sha256(await read()), read }]);
    }
    files.sort(([a], [b]) => (a < b ? -1 : 1));
    for (const folder of folders) {
      const placed = Object.fromEntries(files.map(([path, file]) => [`${folder}/${path}`, file]));
      deliveries.push({ folder, books: book ? [book] : books, files: placed });
    }
  }
  return deliveries;
}

export function hashesOf({ files, ...delivery }: Delivery<OutputFile>): Delivery {
  return { ...delivery, files: Object.fromEntries(Object.entries(files).map(([path, { hash }]) => [path, hash])) };
}
