import { unzipSync, type Zippable, zipSync } from "fflate";

/** Zip dates are in local time, so this gives the same bytes in every time zone. */
const DATE = new Date(1980, 0, 1, 12);

/** Packs files in the order given. Text is compressed. Bytes are stored as they are: they are pictures, and small already. */
export function zip(files: Iterable<readonly [name: string, data: string | Uint8Array]>): Uint8Array {
  const entries: Zippable = {};
  for (const [name, data] of files) {
    entries[name] = typeof data === "string" ? [Buffer.from(data), { level: 5 }] : [data, { level: 0 }];
  }
  return zipSync(entries, { mtime: DATE });
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

interface Member {
  name: string;
  /** Its header and its data. */
  local: Buffer;
  /** Its entry in the directory at the end. */
  central: Buffer;
}

const END_BYTES = 22;

/** Of a file as `zip` writes it, without unpacking any. */
export function membersOf(file: Uint8Array): Member[] {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const end = bytes.length - END_BYTES;
  const members: Member[] = [];
  for (let at = bytes.readUInt32LE(end + 16); at < end; ) {
    const [size, nameLength, start] = [
      bytes.readUInt32LE(at + 20),
      bytes.readUInt16LE(at + 28),
      bytes.readUInt32LE(at + 42),
    ];
    const central = bytes.subarray(at, at + 46 + nameLength);
    members.push({
      name: central.toString("utf8", 46),
      local: bytes.subarray(start, start + 30 + nameLength + size),
      central,
    });
    at += central.length;
  }
  return members;
}

export function textIn(file: Uint8Array, name: string): string | undefined {
  const found = unzipSync(file, { filter: (member) => member.name === name })[name];
  return found && Buffer.from(found).toString();
}

/** Gives what `zip` would have given with these texts in place of those of the same names. */
export function withTexts(file: Uint8Array, texts: Iterable<readonly [name: string, text: string]>): Buffer {
  const changed = new Map(membersOf(zip(texts)).map((member) => [member.name, member]));
  const members = membersOf(file).map((member) => changed.get(member.name) ?? member);
  let offset = 0;
  const directory = members.map(({ local, central }) => {
    const entry = Buffer.from(central);
    entry.writeUInt32LE(offset, 42);
    offset += local.length;
    return entry;
  });
  const end = Buffer.from(file.subarray(-END_BYTES));
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...members.map(({ local }) => local), ...directory, end]);
}
