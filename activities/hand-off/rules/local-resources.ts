import { NS } from "../../../content/xml/index.ts";
import type { Reach, Rule, Violation } from "../rule.ts";

const PREFIX = "../resources/";
const REMOTE = /^(?:\/\/|(?!file:)[a-z][a-z\d+.-]+:)/i;
const LINKS = new Set(["link", "cnxn", "term", "cite", "quote", "foreign"]);
const MEDIA = new Set(["image", "audio", "video", "flash", "java-applet", "labview", "download", "object", "iframe"]);

/** Every file of its own that a page names is among the resources. */
export const check: Rule = (file, { output }) => {
  const violations: Violation[] = [];
  output.source(file).walk((element) => {
    if (element.ns !== NS.cnxml) return element.ns !== NS.mathml;
    const attribute = MEDIA.has(element.name) ? "src" : LINKS.has(element.name) && "resource";
    const address = attribute && element.attr(attribute)?.trim();
    if (!address || REMOTE.test(address)) return true;
    if (!address.startsWith(PREFIX)) {
      violations.push({ message: `The ${attribute} "${address}" does not begin with ${PREFIX}.`, element });
    } else if (!output.has(decodeURIComponent(address.slice("../".length).replace(/[?#].*/s, "")))) {
      violations.push({ message: `The resource "${address}" does not exist.`, element });
    }
    return true;
  });
  return violations;
};

export const reach: Reach = { others: "names" };
