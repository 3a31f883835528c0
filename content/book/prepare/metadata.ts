import { inflateSync } from "node:zlib";

/** A picture's file without what no reader sees. */
export interface Bare {
  bytes: Buffer;
  /** The colour profile that it had. */
  profile: Buffer | undefined;
  /** How many colours each pixel is mixed of: 1 for grey, 3 for RGB and 4 for CMYK. */
  inks: number;
}

/** Takes a JPEG's comments, previews and profiles out, and touches no pixel. Nothing if it is not whole. */
export function bareJpeg(bytes: Buffer): Bare | undefined {
  const [kept, profile]: [Buffer[], Buffer[]] = [[bytes.subarray(0, 2)], []];
  let inks = 0;
  for (let at = 2; at + 2 <= bytes.length && bytes[at] === 0xff; ) {
    const marker = bytes.readUInt8(at + 1);
    if (marker === 0xd9) {
      const whole = Buffer.concat([...kept, bytes.subarray(at, at + 2)]);
      return { bytes: whole, profile: profile.length > 0 ? Buffer.concat(profile) : undefined, inks };
    }
    if (marker === 0xff || at + 4 > bytes.length) {
      at++;
      continue;
    }
    let end = at + 2 + bytes.readUInt16BE(at + 2);
    const name = bytes.toString("latin1", at + 4, at + 9);
    if (marker >= 0xc0 && marker <= 0xc2) inks = bytes[at + 9] ?? 0;
    if (marker === 0xda) end = endOfScan(bytes, end);
    if (marker === 0xe2 && name === "ICC_P") profile.push(bytes.subarray(at + 18, end));
    // These two segments say how the colours are coded.
    if (marker < 0xe0 || name === "JFIF\0" || (marker === 0xee && name === "Adobe")) kept.push(bytes.subarray(at, end));
    at = end;
  }
  return undefined;
}

function endOfScan(bytes: Buffer, from: number): number {
  for (let at = bytes.indexOf(0xff, from); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const next = bytes[at + 1] ?? 0;
    if (next !== 0 && (next < 0xd0 || next > 0xd7)) return at;
  }
  return bytes.length;
}

/** The same for a PNG. Nothing for one that moves, either. */
export function barePng(bytes: Buffer): Bare | undefined {
  const kept = [bytes.subarray(0, 8)];
  let profile: Buffer | undefined;
  for (let at = 8; at + 12 <= bytes.length; ) {
    const end = at + 12 + bytes.readUInt32BE(at);
    const name = bytes.toString("latin1", at + 4, at + 8);
    if (name === "acTL") return undefined;
    if (name === "iCCP") profile = unpacked(bytes.subarray(bytes.indexOf(0, at + 8) + 2, end - 4));
    if (/^([A-Z]...|tRNS|pHYs|sRGB|gAMA|cHRM)$/.test(name)) kept.push(bytes.subarray(at, end));
    if (name === "IEND") return { bytes: Buffer.concat(kept), profile, inks: (bytes[25] ?? 0) & 2 ? 3 : 1 };
    at = end;
  }
  return undefined;
}

/** Browsers pass over a damaged profile. */
function unpacked(profile: Buffer): Buffer | undefined {
  try {
    return inflateSync(profile, { maxOutputLength: 4_000_000 });
  } catch {
    return undefined;
  }
}
