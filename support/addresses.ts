import { BlockList, isIP } from "node:net";

function family(address: string): "ipv4" | "ipv6" {
  return isIP(address) === 6 ? "ipv6" : "ipv4";
}

/** A test for IP addresses, from entries such as `10.0.0.0/8` or `::1`. Entries that are names are passed over. */
export function inRanges(entries: readonly string[]): (address: string) => boolean {
  const list = new BlockList();
  for (const [address = "", bits] of entries.map((entry) => entry.split("/"))) {
    if (isIP(address)) list.addSubnet(address, Number(bits ?? (isIP(address) === 6 ? 128 : 32)), family(address));
  }
  return (address) => isIP(address) !== 0 && list.check(address, family(address));
}

/** Without the brackets of an IPv6 address. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, "");
}

export function portOf(url: URL): string {
  return url.port || (url.protocol === "https:" ? "443" : "80");
}
