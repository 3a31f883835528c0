/** How much of a file's start tells what it is. An SVG may open with a long comment. */
export const PICTURE_START_BYTES = 8192;

/** How the pictures of books begin, those for print included. Each byte is a Latin-1 character here. */
const SIGNATURES = [
  "\x89PNG\r\n\x1A\n\0\0\0\rIHDR",
  "\xFF\xD8\xFF",
  "GIF87a",
  "GIF89a",
  "II*\0",
  "MM\0*",
  "%!PS",
  "%PDF",
  // EPS with a preview, two kinds of WMF, EMF, an icon and JPEG 2000.
  "\xC5\xD0\xD3\xC6",
  "\xD7\xCD\xC6\x9A",
  "\x01\0\t\0",
  "\x01\0\0\0",
  "\0\0\x01\0",
  "\0\0\0\fjP",
];
const OTHER_PICTURES = /^(?:RIFF.{4}WEBP|BM.{4}\0{4}|.{4}ftyp(?:avi[fs]|hei[cx]|mif1))/s;
const WEB_PAGE = /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?<(?:!doctype\s+html|html|head|body)\b/is;

/** What a file is instead of a picture, in an author's words. Nothing if it starts as a picture does. */
export function nonPicture(start: Uint8Array): string | undefined {
  const bytes = Buffer.from(start.subarray(0, PICTURE_START_BYTES)).toString("latin1");
  if (bytes === "") return "an empty file";
  if (SIGNATURES.some((signature) => bytes.startsWith(signature)) || OTHER_PICTURES.test(bytes)) return undefined;
  // Without its mark and its zeros, UTF-16 reads as other text does.
  const text = bytes.replace(/^(?:\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)/, "").replaceAll("\0", "");
  if (WEB_PAGE.test(text)) return "a web page";
  const rootIsLater = start.length >= PICTURE_START_BYTES && /^\s*<[?!]/.test(text);
  if (rootIsLater || /<(?:\w+:)?svg[\s>/]/.test(text)) return undefined;
  return /^.?PNG/s.test(bytes) ? "a damaged PNG" : "a file of another kind";
}
