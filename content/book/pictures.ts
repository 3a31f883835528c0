import type { XmlElement } from "../xml/index.ts";

/** What a format needs of a resource's sidecar. */
export interface ResourceFacts {
  original_name: string;
  mime_type: string;
  width?: number | null;
  height?: number | null;
  /** Set where the file is not the author's own. The size above is then still that of the original. */
  prepared?: { density: number; width: number; height: number };
}

export interface Picture {
  /** Its name under `resources/`. */
  name: string;
  type: string;
  /** Without the dot. */
  extension: string;
  /** In pixels. Both are 0 where the file does not say. */
  width: number;
  height: number;
  prepared?: ResourceFacts["prepared"];
  read(): Uint8Array;
}

const EXTENSIONS = new Map([
  ["image/jpeg", "jpg"],
  ["image/png", "png"],
  ["image/gif", "gif"],
  ["image/svg+xml", "svg"],
  ["image/webp", "webp"],
  ["image/bmp", "bmp"],
  ["image/tiff", "tiff"],
]);

/** The kinds that browsers, e-book readers and Typst all show. */
export const WEB_PICTURES: readonly string[] = ["image/jpeg", "image/png", "image/gif", "image/svg+xml", "image/webp"];

export function describePicture(name: string, facts: ResourceFacts, read: () => Uint8Array): Picture {
  const [width, height] = [facts.width ?? 0, facts.height ?? 0];
  const size = width > 0 && height > 0 ? { width, height } : { width: 0, height: 0 };
  return {
    name,
    type: facts.mime_type,
    extension: EXTENSIONS.get(facts.mime_type) ?? "bin",
    ...size,
    prepared: facts.prepared,
    read,
  };
}

/** Whether a file only has a picture's name, such as an error page that was saved as PNG. It then has no size either. */
export function isNoPicture({ width }: ResourceFacts, read: () => Uint8Array): boolean {
  if (width && width > 0) return false;
  const start = Buffer.from(read().subarray(0, 65536)).toString("latin1").replaceAll("\0", "");
  return (
    !/^(\xff\xd8|\x89PNG|GIF8|RIFF|BM|II\*|MM\*|.{1,4}ftyp)/s.test(start) &&
    (!start.includes("<svg") || /<html/i.test(start.split("<svg")[0] ?? ""))
  );
}

/** The name under `resources/` that a `src` or `href` of the book points to. */
export function resourceName(address: string): string | undefined {
  const name = /^\.\.\/resources\/([^?#]+)/.exec(address)?.[1];
  try {
    return name && decodeURIComponent(name);
  } catch {
    return name;
  }
}

const POINTS: Readonly<Record<string, number>> = {
  "": 0.75,
  px: 0.75,
  pt: 1,
  pc: 12,
  in: 72,
  cm: 28.35,
  mm: 2.835,
  em: 11,
};

/** A CSS length in points. A percentage is a share of `whole`. */
export function lengthInPoints(length: string | undefined, whole: number): number | undefined {
  const [, number, unit = ""] = /^\s*(\d*\.?\d+)\s*([a-z%]*)\s*$/i.exec(length ?? "") ?? [];
  return Number(number) * (unit === "%" ? whole / 100 : (POINTS[unit.toLowerCase()] ?? 0)) || undefined;
}

/** The size at which to show an `img`, in points: what its author asked for, in its own proportions, within `room`. */
export function displaySize(
  img: XmlElement,
  picture: Picture,
  room: { width: number; height: number },
): { width: number; height: number } {
  const ratio = picture.width > 0 ? picture.height / picture.width : 0.75;
  const askedHeight = lengthInPoints(img.attr("height"), room.height);
  const asked =
    lengthInPoints(img.attr("data-print-width"), room.width) ??
    lengthInPoints(img.attr("width"), room.width) ??
    (askedHeight ? askedHeight / ratio : (picture.width || 400) * 0.75);
  const width = Math.min(asked, room.width, room.height / ratio);
  return { width, height: width * ratio };
}
