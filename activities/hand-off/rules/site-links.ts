import { dirname, join } from "node:path/posix";
import { isDeepStrictEqual } from "node:util";
import { percentDecode } from "../../../support/web-names.ts";
import type { Files } from "../files.ts";
import { isReworded, type Reach, type Rule } from "../rule.ts";

const TAG = /<[a-z][a-z\d]* [^<>]*>/g;
const ATTRIBUTE = / (id|href|src)="([^"]*)"/g;
/** The site's own addresses. An author's address is absolute, or begins with "./". */
const OWN = /^(#.|[\w-]+\.html(#|$)|(\.\.\/)?(pages|assets|resources|downloads)\/|\.\.\/index\.html)/;

interface Scan {
  ids: Set<string>;
  repeated: string[];
  addresses: Set<string>;
}

/** A page of the site has unique ids, and all that it loads or links to within its book is there. */
export const check: Rule = function* (file, { output }) {
  const { repeated, addresses } = scan(output, file);
  for (const id of repeated) yield { message: `The id "${id}" is used twice.` };
  for (const address of addresses) {
    const [, path = "", fragment = ""] = /^([^?#]*)[^#]*#?(.*)$/s.exec(address) ?? [];
    const target = path ? join(dirname(file), percentDecode(path)) : file;
    if (!output.has(target)) yield { message: `It refers to ${address}, which is not in the site.` };
    else if (fragment && !path.includes("resources/")) {
      const { ids } = scan(output, target);
      if (!ids.has(fragment) && !ids.has(percentDecode(fragment)))
        yield { message: `Nothing has the id of ${address}.` };
    }
  }
};

export const reach: Reach = {
  others: "files",
  ignores: (file, now, before) =>
    !file.endsWith(".html") || isReworded(file, now, before) || isDeepStrictEqual(scan(now, file), scan(before, file)),
};

function scan(output: Files, file: string): Scan {
  return output.once(`site-links:${file}`, () => {
    const found: Scan = { ids: new Set(), repeated: [], addresses: new Set() };
    for (const tag of output.read(file).toString().match(TAG) ?? []) {
      for (const [, name, value = ""] of tag.matchAll(ATTRIBUTE)) {
        if (name === "id" && found.ids.has(value)) found.repeated.push(value);
        else if (name === "id") found.ids.add(value);
        else if (OWN.test(value)) found.addresses.add(value);
      }
    }
    return found;
  });
}
