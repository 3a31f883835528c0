export function isWebAddress(href: string): boolean {
  return /^(https?|ftp|mailto|tel):/i.test(href);
}

/** A web address as RFC 3986 wants it. Browsers forgive a space or a stray `%`; EPUBCheck and Word do not. */
export function strictAddress(href: string): string | undefined {
  if (!isWebAddress(href) || !URL.canParse(href)) return undefined;
  const url = new URL(href);
  if (url.host && !/^(\[[\da-f:]+\]|\w([\w-]*\w)?(\.\w([\w-]*\w)?)*\.?)$/.test(url.hostname)) return undefined;
  const end = url.host ? url.href.indexOf("/", url.protocol.length + 2) : url.protocol.length;
  const [path = "", ...fragment] = url.href.slice(end).split("#");
  if (!path) return undefined;
  return (
    url.href.slice(0, end) + escapeStrays(path) + (fragment.length > 0 ? `#${escapeStrays(fragment.join("#"))}` : "")
  );
}

function escapeStrays(text: string): string {
  return text.replace(/%(?![\da-f]{2})|[^\w\-.~:/?@!$&'()*+,;=%]/giu, encodeURIComponent);
}
