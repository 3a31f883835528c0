import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { assetPath, packagePath } from "../../../support/assets.ts";
import type { Spot } from "./binding/index.ts";

/** No such folder exists. Typst reads only what it is handed, so an SVG picture cannot reach for a file. */
const WORKSPACE = "/nisaba-typst-workspace";
const TEMPLATE = assetPath("content/formats/pdf/template");

export type Files = [path: string, data: string | Uint8Array][];

export interface Typeset {
  /** It is tagged either way. */
  bytes: Buffer;
  pages: number;
  spots: Spot[];
  warnings: string[];
  /** Why it does not claim to be PDF/UA-1, although that was asked for. */
  objections: string[];
}

/** The Typst compiler in a thread of its own, with the template in memory. It does one thing at a time. */
export class Typesetter {
  readonly #thread: Worker;
  readonly #template: Files;

  constructor(fontPaths: string[], design: string) {
    const library = packagePath("@myriaddreamin/typst-ts-node-compiler");
    this.#thread = new Worker(assetPath("content/formats/pdf/thread/typst.cjs"), {
      workerData: { library, workspace: WORKSPACE, fontPaths },
      execArgv: [],
    });
    const own: Files = readdirSync(TEMPLATE).map((file) => [
      `/template/${file}`,
      readFileSync(`${TEMPLATE}/${file}`, "utf8"),
    ]);
    this.#template = [...own, ["/design.typ", design], ["/earlier.typ", "#let earlier = (:)"]];
  }

  /** `errors` are Typst's own words for why it failed. */
  async typeset(source: string, files: Files, accessible: boolean): Promise<Typeset | { errors: string[] }> {
    this.#thread.postMessage({ source, files: [...this.#template, ...files], accessible });
    const [result] = await once(this.#thread, "message");
    const bytes: Uint8Array | undefined = result.bytes;
    return bytes ? { ...result, bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) } : result;
  }

  async close(): Promise<void> {
    await this.#thread.terminate();
  }
}
