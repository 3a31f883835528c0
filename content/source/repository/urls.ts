import { nearest } from "../../diagnostics/suggest.ts";

export interface UrlFault {
  reason: string;
  suggestion: string | undefined;
}

const RUNS_CODE = new Set(["javascript", "vbscript", "file"]);
const LIKE_HTTP = new Set(["ftp", "ftps", "sftp", "smtp", "rtsp", "nntp"]);

/** What is wrong with an address that should lead out of the book. */
export function faultOfUrl(url: string): UrlFault | undefined {
  const fault = (reason: string, mended?: string): UrlFault => ({
    reason,
    suggestion: mended && URL.canParse(mended) ? mended : undefined,
  });
  if (url === "#") return fault("it names no id");
  const [, written, rest = ""] = /^([a-z][a-z\d+-]*):(.*)$/is.exec(url.startsWith("//") ? `https:${url}` : url) ?? [];
  if (!written) {
    const host = /^(?:h\w{2,4}\W?\/+|:\/+)?((?:[\w-]+\.)+[a-z]{2,}(?:[/:?#]\S*)?)$/i.exec(url)?.[1];
    const mail = /^[^\s@/]+@[^\s@/]+$/.test(url) ? `mailto:${url}` : undefined;
    return fault("it does not start with https:// or the like", mail ?? (host && `https://${host}`));
  }
  const scheme = written.toLowerCase();
  if (RUNS_CODE.has(scheme)) return fault(`a book may not link to "${scheme}:"`);
  if (scheme !== "http" && scheme !== "https") {
    const meant = LIKE_HTTP.has(scheme) ? undefined : nearest(scheme, ["http", "https"]);
    if (meant) return fault(`"${scheme}:" is not a known kind of address`, `${meant}:${rest}`);
    return rest && URL.canParse(url) ? undefined : fault("it is incomplete");
  }
  if (!/^\/\/[^/\\]/.test(rest)) {
    return fault(`two slashes and a host must follow "${scheme}:"`, `${scheme}://${rest.replace(/^[/\\]+/, "")}`);
  }
  if (/^\/\/https?:?\/\//i.test(rest)) return fault("it starts twice", rest.slice(2));
  return URL.canParse(`${scheme}:${rest}`) ? undefined : fault("its host or port is malformed");
}
