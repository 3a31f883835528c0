import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { Catalogue } from "../../activities/images/catalogue.ts";
import type { BookFacts } from "../../content/tools/edition/source-book.ts";
import type { KnownBooks } from "../../content/tools/edition/sources.ts";
import { SOURCE_STEP } from "../../schemas/step.ts";
import { sha256 } from "../../store/disk.ts";

/** Keeps what is known of source books in the folder of their commits, so that only an edition's first build bakes them. */
export function keptBooks(cache: string): KnownBooks {
  // That step is made of the same code and styles.
  const code = new Catalogue().contentHash(SOURCE_STEP);
  const fileOf = (key: string): string => join(cache, sha256(code + key));
  const inMemory = new Map<string, BookFacts>();
  return {
    get(key) {
      try {
        if (!inMemory.has(key)) inMemory.set(key, deserialize(readFileSync(fileOf(key))));
      } catch {
        // It is missing or half written, and is worked out again.
      }
      return inMemory.get(key);
    },
    set(key, facts) {
      inMemory.set(key, facts);
      writeFileSync(fileOf(key), serialize(facts));
    },
  };
}
