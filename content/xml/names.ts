import type { Input } from "./input.ts";

export interface Name {
  whole: string;
  /** As it stands in the file. */
  bytes: Uint8Array;
  prefix: string;
  /** The prefix with its colon. */
  lead: string;
  local: string;
  /** Whether, as an attribute, it declares a namespace or is in one. */
  namespaced: boolean;
}

const NAME_START =
  "A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uFFFD";
const NAME_PART = `[${NAME_START}](?:[-.\\d\\xB7${NAME_START}]|[\\u0300-\\u036F])*`;
export const QUALIFIED_NAME = new RegExp(`^(?:(${NAME_PART}):)?(${NAME_PART})$`);
const [SPACE, SLASH, LESS, QUESTION] = [32, 47, 60, 63];

// Most of the time goes into names, so each is checked once and then found by a hash of its characters.
const knownNames = new Array<Name | undefined>(4096).fill(undefined);

/** The name of a tag or an attribute that begins at `start`. */
export function nameAt(input: Input, start: number): Name {
  const { bytes } = input;
  let end = start;
  let hash = 0;
  for (; end < bytes.length; end++) {
    const code = bytes[end] as number;
    if (code <= QUESTION && (code <= SPACE || code >= LESS || code === SLASH)) break;
    hash = (hash * 31 + code) & 4095;
  }
  const known = knownNames[hash];
  if (known?.bytes.length === end - start && standsAt(bytes, start, known)) return known;
  const name = newName(input, start, end);
  knownNames[hash] = name;
  return name;
}

export function standsAt(bytes: Uint8Array, start: number, name: Name): boolean {
  const own = name.bytes;
  for (let i = 0; i < own.length; i++) if (bytes[start + i] !== own[i]) return false;
  return true;
}

function newName(input: Input, start: number, end: number): Name {
  const whole = input.decode(start, end);
  const [, prefix = "", local] = QUALIFIED_NAME.exec(whole) ?? [];
  if (local === undefined) {
    const reason = whole ? `"${whole.slice(0, 30)}" is not a valid name.` : "A name is missing here.";
    const hint = 'If this is text and not a tag, write "&lt;" for "<". Else check the quotes in the tag.';
    return input.fail(reason, input.characterOffset(start), hint);
  }
  return {
    whole: interned(whole),
    bytes: new Uint8Array(input.bytes.subarray(start, end)),
    prefix: interned(prefix),
    lead: interned(prefix && `${prefix}:`),
    local: interned(local),
    namespaced: prefix !== "" || whole === "xmlns",
  };
}

/** V8 keeps one copy of each property key, and compares such strings by address. */
export function interned(text: string): string {
  return Object.keys({ [text]: 0 })[0] as string;
}
