import { randomUUID } from "node:crypto";
import { parse, posix } from "node:path";
import mime from "mime";
import { slugify } from "../../../support/slug.ts";
import type { Report } from "../../diagnostics/index.ts";
import { lacksId } from "../../source/checks/page/elements.ts";
import { joinPath, type Repository } from "../../source/repository/index.ts";
import { nonPicture } from "../../source/repository/picture-bytes.ts";
import { faultOfUrl } from "../../source/repository/urls.ts";
import { describeResource } from "../../source/resources/sidecar.ts";
import { createElement, NS, POSITION_ATTRIBUTE, serialize, type XmlElement } from "../../xml/index.ts";
import type { PlacedPage } from "./links.ts";
import { cnxml, wordsOf } from "./manuscript.ts";
import { notImported } from "./problems.ts";

const DRAFT_ATTRIBUTES = [POSITION_ATTRIBUTE, "anchors", "role", "size", "label", "level"];
/** These hold only elements, each of which gets a line of its own. */
const INDENTED =
  /^(?:document|metadata|content|section|list|figure|subfigure|table|tgroup|thead|tbody|row|note|quote)$/;

/** Writes the files of imported pages and of their pictures, under names that the repository does not have. */
export class PageWriter {
  readonly files = new Map<string, string | Uint8Array>();
  readonly #counts = new Map<string, number>();
  /** By names in lower case, since Windows and macOS take those for the same. */
  readonly #taken: Map<string, string>;

  constructor(
    private readonly repository: Repository,
    private readonly report: Report,
  ) {
    const { files, roots } = repository;
    this.#taken = new Map(
      files.entries(roots.media).map(({ name }) => [name.normalize("NFC").toLowerCase(), joinPath(roots.media, name)]),
    );
  }

  idOf(element: XmlElement, page: PlacedPage): string {
    const key = `${page.id} ${element.name}`;
    if (!element.attr("id")) {
      this.#counts.set(key, (this.#counts.get(key) ?? 0) + 1);
      element.attributeList = [
        "id",
        `${element.name}-${String(this.#counts.get(key)).padStart(5, "0")}`,
        ...element.attributeList,
      ];
    }
    return element.attr("id") as string;
  }

  /** Before the links are resolved, since a figure may go with its picture. */
  placePictures(page: PlacedPage): void {
    for (const media of [page.title, page.content].flatMap((part) => part.findAll(({ name }) => name === "media"))) {
      const image = media.child("image");
      const src = image?.attr("src") ?? "";
      const picture = page.from.pictures.get(src);
      const fault = picture ? nonPicture(picture.bytes) : faultOfUrl(src) && "an address that is malformed";
      const name = picture?.name ?? src;
      if (fault) {
        this.report(
          notImported(media, { what: `${name} is not a picture, but ${fault}, so only its description is kept.` }),
        );
        const words = `[${media.attr("alt") || name}]`;
        // A figure must hold a picture, a table or code.
        media.replaceWith(
          /figure$/.test(media.parent?.name ?? "") ? cnxml("code", { display: "block" }, words) : words,
        );
        continue;
      }
      const type = picture ? describeResource(name, picture.bytes).mime_type : mime.getType(new URL(src).pathname);
      if (/\.(?:[ew]mf|eps|pdf)$/i.test(name)) {
        this.report(
          notImported(media, {
            what: `Browsers cannot show the picture ${name}.`,
            hint: "Replace its file in the media folder with a PNG or an SVG.",
          }),
        );
      }
      const path = picture && this.#store(name, picture.bytes, page);
      image
        ?.setAttr("mime-type", type ?? undefined)
        .setAttr(
          "src",
          path ? posix.relative(`/${posix.dirname(this.repository.pageFile(page.id))}`, `/${path}`) : src,
        );
    }
  }

  write(page: PlacedPage): void {
    const { id, title, content, className } = page;
    // A heading may have nothing under it, but a section or a page may not.
    for (const one of [content, ...content.findAll(({ name }) => name === "section")]) {
      if (!one.elements().some(({ name }) => name !== "title")) one.append(cnxml("para"));
    }
    const md = (name: string, text: string): XmlElement => createElement(NS.mdml, name, {}, text);
    const metadata = cnxml("metadata", {}, md("content-id", id), md("title", wordsOf(title)), md("uuid", randomUUID()));
    const root = cnxml("document", { class: className }, title, metadata, content);
    for (const element of root.findAll(() => true)) {
      if (lacksId(element) || element.name === "media") this.idOf(element, page);
      for (const name of element.ns === NS.cnxml ? DRAFT_ATTRIBUTES : [POSITION_ATTRIBUTE])
        element.setAttr(name, undefined);
    }
    indent(root, "\n");
    this.files.set(this.repository.pageFile(id), `${serialize(root, { prefixes: { md: NS.mdml, m: NS.mathml } })}\n`);
  }

  /** Word calls its pictures "image1", so such a name gets that of its manuscript before it. */
  #store(given: string, bytes: Uint8Array, { from }: PlacedPage): string {
    const { name, ext } = parse(given);
    const stem =
      slugify(
        /^(?:image|picture|rId)\d*$|^[\da-f]{16,}$/i.test(name)
          ? `${parse(from.file).name} ${name.slice(0, 16)}`
          : name,
      ).slice(0, 80) || "picture";
    const { files, roots } = this.repository;
    for (let copy = 1; ; copy++) {
      const wanted = `${stem}${copy > 1 ? `-${copy}` : ""}${ext.toLowerCase().replace(/[^.\w]/g, "")}`;
      const other = this.#taken.get(wanted);
      const held =
        other && (this.files.get(other) ?? (files.find(other).kind === "file" ? files.bytes(other) : undefined));
      if (other && held && Buffer.from(held).equals(bytes)) return other;
      if (other) continue;
      this.#taken.set(wanted, joinPath(roots.media, wanted));
      this.files.set(joinPath(roots.media, wanted), bytes);
      return joinPath(roots.media, wanted);
    }
  }
}

function indent(element: XmlElement, outer: string): void {
  if (element.ns !== NS.cnxml || !INDENTED.test(element.name)) return;
  const children = element.takeChildren();
  element.append(
    children.map((child) => [`${outer}  `, child]),
    outer,
  );
  for (const child of children) if (child.kind === "element") indent(child, `${outer}  `);
}
