import { crc32 } from "node:zlib";
import { deflateSync, unzipSync } from "fflate";

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

interface Member {
  name: string;
  /** Its header, from the version that it needs to its name. The directory at the end repeats most of it. */
  header: Buffer;
  data: Uint8Array;
}

const [LOCAL, CENTRAL, END] = [0x04034b50, 0x02014b50, 0x06054b50];
const [HEADER_BYTES, ENTRY_BYTES, END_BYTES] = [26, 46, 22];
/** Noon of 1 January 1980, so that the bytes depend on no clock. */
const MOMENT = 0x00216000;
const MAX_MEMBERS = 0xffff;

/** Packs files in the order given. Text is compressed. Bytes are stored as they are: they are pictures, and small already. */
export function zip(files: Iterable<readonly [name: string, data: string | Uint8Array]>): Buffer {
  return joined([...new Map(files)].map(([name, data]) => memberOf(name, data)));
}

/** Node's checksum is many times as fast as fflate's. Its compression is too, but gives other bytes on other processors. */
function memberOf(name: string, content: string | Uint8Array): Member {
  const isText = typeof content === "string";
  const plain = isText ? Buffer.from(content) : content;
  const data = isText ? deflateSync(plain, { level: 5 }) : plain;
  const header = Buffer.concat([Buffer.alloc(HEADER_BYTES), Buffer.from(name)]);
  const nameBytes = header.length - HEADER_BYTES;
  header.writeUInt16LE(20, 0);
  header.writeUInt16LE(nameBytes === name.length ? 0 : 0x800, 2);
  header.writeUInt16LE(isText ? 8 : 0, 4);
  for (const [at, value] of [MOMENT, crc32(plain), data.length, plain.length].entries())
    header.writeUInt32LE(value, 6 + 4 * at);
  header.writeUInt16LE(nameBytes, 22);
  return { name, header, data };
}

function joined(members: readonly Member[]): Buffer {
  if (members.length > MAX_MEMBERS) throw new Error(`A zip file cannot hold more than ${MAX_MEMBERS} files.`);
  const opening = Buffer.alloc(4);
  opening.writeUInt32LE(LOCAL);
  let offset = 0;
  const directory = members.map(({ header, data }) => {
    const entry = Buffer.concat([Buffer.alloc(ENTRY_BYTES), header.subarray(HEADER_BYTES)]);
    entry.writeUInt32LE(CENTRAL, 0);
    entry.writeUInt16LE(20, 4);
    header.copy(entry, 6, 0, HEADER_BYTES);
    entry.writeUInt32LE(offset, 42);
    offset += opening.length + header.length + data.length;
    return entry;
  });
  const end = Buffer.alloc(END_BYTES);
  end.writeUInt32LE(END, 0);
  for (const at of [8, 10]) end.writeUInt16LE(members.length, at);
  end.writeUInt32LE(
    directory.reduce((sum, { length }) => sum + length, 0),
    12,
  );
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...members.flatMap(({ header, data }) => [opening, header, data]), ...directory, end]);
}

/** Of a file as `zip` writes it, without unpacking any. */
export function membersOf(file: Uint8Array): (Member & { data: Buffer })[] {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const members: (Member & { data: Buffer })[] = [];
  for (let at = 0; bytes.readUInt32LE(at) === LOCAL; ) {
    const start = at + 4 + HEADER_BYTES + bytes.readUInt16LE(at + 26);
    const [header, end] = [bytes.subarray(at + 4, start), start + bytes.readUInt32LE(at + 18)];
    members.push({ name: header.toString("utf8", HEADER_BYTES), header, data: bytes.subarray(start, end) });
    at = end;
  }
  return members;
}

export function textIn(file: Uint8Array, name: string): string | undefined {
  const found = unzipSync(file, { filter: (member) => member.name === name })[name];
  return found && Buffer.from(found).toString();
}

/** Gives what `zip` would have given with these texts in place of those of the same names. */
export function withTexts(file: Uint8Array, texts: Iterable<readonly [name: string, text: string]>): Buffer {
  const changed = new Map(Array.from(texts, ([name, text]) => [name, memberOf(name, text)]));
  return joined(membersOf(file).map((member) => changed.get(member.name) ?? member));
}
