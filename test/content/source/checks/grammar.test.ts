import { readFileSync } from "node:fs";
import fc from "fast-check";
import { RelaxNGValidator, XmlDocument, XmlValidateError } from "libxml2-wasm";
import { xmlRegisterFsInputProviders } from "libxml2-wasm/lib/nodejs.mjs";
import { expect, test } from "vitest";
import { Grammar } from "../../../../content/source/checks/grammar/grammar.ts";
import { Repository } from "../../../../content/source/repository/index.ts";
import { NS, parseXml, serialize, type XmlElement } from "../../../../content/xml/index.ts";
import { assetPath } from "../../../../support/assets.ts";

const example = new Repository(assetPath("examples/how-far"));
const SAMPLES = {
  cnxml: example.pageIds().map((id) => example.readPage(id).root),
  collxml: [example.collection(example.books[0]).root],
  container: [example.container.root],
};

const MUTATIONS: ((element: XmlElement, other: XmlElement) => unknown)[] = [
  () => undefined,
  (element) => element.remove(),
  (element) => element.takeChildren(),
  (element) => element.append("stray"),
  (element, other) => element.prepend(other.clone()),
  (element, other) => element.append(other.clone()),
  (element) => element.parent?.append(element),
  (element) => element.parent && element.after(element.clone()),
  (element, other) => Object.assign(element, { name: other.name }),
  (element, other) => other.attributes().map(([name, value]) => element.setAttr(name, value)),
  (element) => element.attributes().map(([name]) => element.setAttr(name, "other")),
  (element) => element.attributes().map(([name]) => element.setAttr(name, undefined)),
];

function acceptedBy(validator: RelaxNGValidator, text: string) {
  const document = XmlDocument.fromString(text);
  try {
    validator.validate(document);
    return true;
  } catch (error) {
    if (error instanceof XmlValidateError) return false;
    throw error;
  } finally {
    document.dispose();
  }
}

test.each(["cnxml", "collxml", "container"] as const)("%s.rng gives libxml2's verdict on damaged files", (name) => {
  xmlRegisterFsInputProviders();
  const url = assetPath("schemas/grammars", `${name}.rng`);
  const theirs = RelaxNGValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(url), { url }));
  const ours = new Grammar(name);
  const verdicts = new Set<boolean>();
  const damage = fc.tuple(fc.constantFrom(...SAMPLES[name]), fc.constantFrom(...MUTATIONS), fc.nat(), fc.nat());
  const property = fc.property(damage, ([sample, mutate, first, second]) => {
    const root = sample.clone();
    const elements = [root, ...root.findAll(({ ns }) => ns !== NS.mathml)];
    mutate(elements[first % elements.length], elements[second % elements.length]);
    const text = serialize(root);
    const verdict = acceptedBy(theirs, text);
    verdicts.add(verdict);
    expect(ours.validate(parseXml(text)).length === 0, text).toBe(verdict);
  });
  fc.assert(property, { numRuns: 300, seed: 7 });
  expect(verdicts.size).toBe(2);
});
