import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { TestContext } from "vitest";
import { tempFolder } from "./folders.ts";
import { findProgram, need } from "./needs.ts";

function decodeString(literal: string) {
  if (literal.startsWith("<")) return new TextDecoder("utf-16be").decode(Buffer.from(literal.slice(1, -1), "hex"));
  return literal.slice(1, -1).replace(/\\(.)/g, "$1");
}

/** The text of each stretch of marked content on a page, by its id. */
async function markedTexts(page) {
  const texts = new Map<string, string>();
  const open: (string | undefined)[] = [];
  for (const item of (await page.getTextContent({ includeMarkedContent: true, disableNormalization: true })).items) {
    const id = open.at(-1);
    if (item.type === "endMarkedContent") open.pop();
    else if (item.type) open.push(item.id ?? id);
    else if (id) texts.set(id, (texts.get(id) ?? "") + item.str + (item.hasEOL ? " " : ""));
  }
  return texts;
}

/** Reads a PDF of Typst's back, with poppler, as a reader and a screen reader would get it. */
export function readPdf(context: TestContext, bytes: Uint8Array) {
  need(context, "poppler-utils", findProgram("pdftotext"));
  return new PdfReader(bytes);
}

export class PdfReader {
  readonly file: string;
  readonly raw: string;

  constructor(bytes: Uint8Array) {
    this.file = join(tempFolder({ "book.pdf": bytes }), "book.pdf");
    this.raw = Buffer.from(bytes).toString("latin1");
  }

  run(tool: string, ...flags: string[]) {
    const output = tool === "pdftotext" ? ["-"] : [];
    return execFileSync(tool, [...flags, this.file, ...output], { maxBuffer: 2 ** 30, stdio: "pipe" }).toString();
  }

  /** The text of each page, line by line as it is printed, with single spaces. */
  pages() {
    const text = this.run("pdftotext", "-layout").replace(/[\u2060\u00ad]/g, (mark) => (mark === "\u00ad" ? "-" : ""));
    const pages = text.split("\f").slice(0, -1);
    return pages.map((page) =>
      page
        .replace(/ +/g, " ")
        .replace(/ ?\n\s*/g, "\n")
        .trim(),
    );
  }

  /** Each word with its place, in points from the top left. */
  words() {
    const pattern = /xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g;
    return this.run("pdftotext", "-bbox")
      .split("<page ")
      .flatMap((text, page) =>
        [...text.matchAll(pattern)].map(([, left, top, right, bottom, word]) => ({
          ...{ page, word: word.normalize("NFKC") },
          ...{ left: Number(left), top: Number(top), right: Number(right), bottom: Number(bottom) },
        })),
      );
  }

  /** The tagged content, as pdf.js reads it: the tags, the text outside formulas, and the text of each formula. */
  async tagged() {
    const result = { tags: [] as string[], formulas: [] as string[] };
    const pieces: string[] = [];
    const document = await getDocument({ data: new Uint8Array(Buffer.from(this.raw, "latin1")), verbosity: 0 }).promise;
    for (let number = 1; number <= document.numPages; number++) {
      const page = await document.getPage(number);
      const texts = await markedTexts(page);
      const textOf = (node): string => node.children?.map(textOf).join("") ?? texts.get(node.id) ?? "";
      const visit = (node) => {
        result.tags.push(node.role);
        if (node.role === "Formula") return result.formulas.push(textOf(node).replace(/\s/g, ""));
        const parts = node.children?.filter((child) => child.role || child.type === "content") ?? [];
        for (const [at, part] of parts.entries()) {
          const inText = parts[at - 1]?.id && parts[at + 1]?.id;
          if (part.role) visit(part);
          else pieces.push(inText && /^-?$/.test(textOf(part)) ? "\u00ad " : `${textOf(part)} `);
        }
      };
      visit((await page.getStructTree()) ?? {});
    }
    // A hyphen that the typesetter added is a piece of its own, in which pdf.js finds that hyphen or nothing.
    return { ...result, text: pieces.join("").replace(/ \u00ad +/g, "") };
  }

  #strings(key: string, objects = /./) {
    const pattern = new RegExp(`/${key} (<[0-9A-F]*>|\\(.*\\))$`, "m");
    const found = this.raw.split("endobj").map((object) => objects.test(object) && pattern.exec(object)?.[1]);
    return found.flatMap((literal) => (literal ? decodeString(literal) : []));
  }

  /** Sorted. */
  alts(tag: "Figure" | "Formula") {
    return this.#strings("Alt", new RegExp(`/S /${tag}\\b`)).sort();
  }

  bookmarks() {
    return this.#strings("Title", /\/Dest /);
  }

  addresses() {
    return this.#strings("URI");
  }

  /** For each link inside the book, the page that it is on and the page that it leads to, counted from 1. */
  jumps() {
    const objects = new Map([...this.raw.matchAll(/^(\d+) 0 obj\n(.*?)\nendobj/gms)].map(([, id, text]) => [id, text]));
    const references = (text = "") => [...text.matchAll(/(\d+) 0 R/g)].map(([, id]) => id);
    const pages = references(/\/Type \/Pages.*?\/Kids \[(.*?)\]/s.exec(this.raw)?.[1]);
    return pages.flatMap((page, at) =>
      references(/\/Annots \[(.*?)\]/.exec(objects.get(page) ?? "")?.[1]).flatMap((annotation) => {
        const destination = /\/Dest (\d+) 0 R/.exec(objects.get(annotation) ?? "")?.[1];
        return destination ? { from: at + 1, to: pages.indexOf(references(objects.get(destination))[0]) + 1 } : [];
      }),
    );
  }

  /** A page as SVG. */
  drawing(page: number) {
    return execFileSync("pdftocairo", ["-svg", "-f", `${page}`, "-l", `${page}`, this.file, "-"]).toString();
  }

  claimsUa() {
    return this.raw.includes("<pdfuaid:part>1</pdfuaid:part>");
  }

  /** The rules of PDF/UA-1 that veraPDF finds broken. */
  violations(context: TestContext) {
    const classPath = need(context, "veraPDF (VERAPDF_CLASSPATH)", process.env.VERAPDF_CLASSPATH);
    const java = ["-XX:TieredStopAtLevel=1", "-cp", classPath, "org.verapdf.apps.GreenfieldCliWrapper"];
    const { stdout, stderr } = spawnSync("java", [...java, "--flavour", "ua1", "--format", "xml", this.file]);
    if (!stdout?.includes("<validationReport ")) throw new Error(`veraPDF gave no verdict: ${stdout}${stderr}`);
    return [...stdout.toString().matchAll(/<rule [^>]*clause="(.*?)"[^>]*status="failed"/g)].map(
      ([, clause]) => clause,
    );
  }
}
