import { createHash } from "node:crypto";

/** UUID version 5. Unlike the `uuid` package it takes any namespace, as books have ids of no RFC variant. */
export function uuid5(namespace: string, name: string): string {
  const hash = createHash("sha1")
    .update(Buffer.from(namespace.replaceAll("-", ""), "hex"))
    .update(name)
    .digest();
  return asUuid5(hash);
}

/** The first 16 bytes of a hash, with the bits that mark a UUID of version 5. */
export function asUuid5(hash: Buffer): string {
  hash[6] = (hash.readUInt8(6) & 0x0f) | 0x50;
  hash[8] = (hash.readUInt8(8) & 0x3f) | 0x80;
  return hash.toString("hex", 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** The namespace for ISO object identifiers, of RFC 9562. */
export const OID_NAMESPACE = "6ba7b812-9dad-11d1-80b4-00c04fd430c8";
