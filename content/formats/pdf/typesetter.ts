import { readdirSync, readFileSync } from "node:fs";
import type { NodeCompiler, NodeTypstDocument } from "@myriaddreamin/typst-ts-node-compiler";
import { assetPath } from "../../../support/assets.ts";
import { messageOf } from "../../../support/errors.ts";

/** No such folder exists. Typst reads only what it is handed, so an SVG picture cannot reach for a file. */
const WORKSPACE = "/nisaba-typst-workspace";
const TEMPLATE = assetPath("content/formats/pdf/template");

/** Typst could not do what it was asked. `reasons` are its own words. */
export class TypstError extends Error {
  override name = "TypstError";

  constructor(readonly reasons: string[]) {
    super(`Typst failed: ${reasons.slice(0, 5).join("; ")}`);
  }
}

/** The Typst compiler, with the template and files in memory. */
export class Typesetter {
  private constructor(private readonly compiler: NodeCompiler) {
    for (const file of readdirSync(TEMPLATE)) this.add(`/template/${file}`, readFileSync(`${TEMPLATE}/${file}`));
  }

  static async start(fontPaths: string[]): Promise<Typesetter> {
    const { NodeCompiler } = await import("@myriaddreamin/typst-ts-node-compiler");
    return new Typesetter(NodeCompiler.create({ workspace: WORKSPACE, fontArgs: [{ fontPaths }] }));
  }

  add(path: string, data: string | Uint8Array): void {
    const bytes = typeof data === "string" ? Buffer.from(data) : Buffer.from(data.buffer, data.byteOffset, data.length);
    this.compiler.mapShadow(WORKSPACE + path, bytes);
  }

  layOut(source: string): { document: NodeTypstDocument; warnings: string[] } {
    const compiled = this.compiler.compile({ mainFileContent: source });
    const [error, warnings] = [compiled.takeError(), compiled.takeWarnings()].map((found): string[] =>
      found ? this.compiler.fetchDiagnostics(found).map(({ message }) => message) : [],
    ) as [string[], string[]];
    const document = compiled.result;
    if (!document) throw new TypstError(error);
    return { document, warnings };
  }

  /** The PDF is tagged either way. With `accessible`, Typst checks it against PDF/UA-1 and says so in it. */
  export(document: NodeTypstDocument, accessible: boolean): Buffer {
    try {
      return this.compiler.pdf(document, accessible ? { pdfStandard: "ua-1" } : { pdfTags: true });
    } catch (error) {
      // The binding hands over only Rust's debug print of the diagnostics.
      const found = [...messageOf(error).matchAll(/message: "((?:[^"\\]|\\.)*)"/g)];
      const reasons = found.map(([, text = ""]) => text.replace(/\\(["\\])/g, "$1").replace("PDF/UA-1 error: ", ""));
      throw new TypstError(reasons.length > 0 ? [...new Set(reasons)] : [messageOf(error)]);
    }
  }

  /** Typst keeps what it has laid out for as long as the process lives. */
  forget(): void {
    this.compiler.evictCache(0);
  }
}
