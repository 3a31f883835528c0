import { createHash } from "node:crypto";
import { disableTypes, imageSize, types } from "image-size";
import mime from "mime";
import type { Sidecar } from "../../../schemas/hand-offs/sidecar.ts";
import { nonPicture } from "../repository/picture-bytes.ts";

const PICTURE_TYPES = ["png", "jpg", "gif", "webp", "svg", "bmp", "tiff"];

// The other formats have short signatures that files of any kind can match, and no book uses them.
disableTypes(types.filter((type) => !PICTURE_TYPES.includes(type)));

/** A picture's type is read from its bytes, because its name is often wrong. */
export function describeResource(name: string, bytes: Uint8Array): Sidecar {
  const named = mime.getType(name);
  // A text that begins with "BM" is no bitmap.
  const picture = named?.startsWith("text/") || named?.includes("html") ? undefined : measure(bytes);
  // No format may take an empty file or a saved error page for the picture that its name promises.
  const isMisnamed = !picture && named?.startsWith("image/") && nonPicture(bytes);
  const digest = (algorithm: string): string => createHash(algorithm).update(bytes).digest("hex");
  return {
    original_name: name.normalize("NFC"),
    mime_type:
      (picture && mime.getType(picture.type)) ?? (isMisnamed ? undefined : named) ?? "application/octet-stream",
    s3_md5: `"${digest("md5")}"`,
    sha1: digest("sha1"),
    width: picture?.width ?? -1,
    height: picture?.height ?? -1,
  };
}

function measure(bytes: Uint8Array): { type: string; width: number; height: number } | undefined {
  try {
    // image-size reads past the end of a short file, into whatever else shares its memory.
    const own = bytes.byteLength === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
    const { type = "", width, height, orientation = 1 } = imageSize(own);
    if (!(Number.isFinite(width) && Number.isFinite(height) && width > 0 && height > 0)) return undefined;
    // A camera held upright stores the picture on its side, and says so.
    const [across, down] = orientation >= 5 ? [height, width] : [width, height];
    return { type, width: Math.round(across), height: Math.round(down) };
  } catch {
    return undefined;
  }
}
