import type { XmlElement } from "../xml/index.ts";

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

/** The address to print after a link, since paper cannot be clicked. Nothing if the link's words are that address. */
export function printedAddressOf(link: XmlElement): string | undefined {
  const href = link.attr("href") ?? "";
  if (!isWebAddress(href)) return undefined;
  // The place within a page of another book is an id that nobody could type.
  const address = readable(link.attr("data-book-slug") ? href.replace(/#.*/, "") : href).replace(/^(mailto|tel):/i, "");
  const bare = (text: string): string => text.toLowerCase().replace(/\w+:\/\/|www\.|\/(?=$|[\s?#.,;])|\s/g, "");
  const words = bare(link.text());
  return words.includes(bare(address)) || words.includes(bare(href)) ? undefined : address;
}

/** Only Latin letters are unescaped, which every font has. */
function readable(address: string): string {
  return address.replace(/%C[3-5]%[89AB][\dA-F]/gi, decodeURIComponent);
}

export function webAddress(pageUrl: string, book: string, page: string): string {
  return pageUrl.replaceAll("{book}", encodeURIComponent(book)).replaceAll("{page}", page);
}
