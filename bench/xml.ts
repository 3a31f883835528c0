// npm run bench:xml -- FILE: our parser against saxes building the same tree.
import { readFileSync } from "node:fs";
import { SaxesParser } from "saxes";
import { parseXml, serialize, XmlElement, XmlText } from "../content/xml/index.ts";

function parseWithSaxes(text: string): XmlElement {
  const parser = new SaxesParser({ xmlns: true, position: true });
  let open = new XmlElement("document");
  parser.on("opentag", (tag) => {
    const attributes = Object.values(tag.attributes).flatMap(({ name, value }) => [name, value]);
    const element = new XmlElement(tag.local, tag.uri, attributes);
    element.parent = open;
    open.children.push(element);
    open = element;
  });
  parser.on("text", (value) => open.children.push(new XmlText(value)));
  parser.on("closetag", () => {
    open = open.parent ?? open;
  });
  parser.write(text).close();
  return open;
}

function report(name: string, work: () => unknown): void {
  const times = [1, 2, 3].map(() => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  console.log(`${name}\t${times.sort((a, b) => a - b)[1]?.toFixed(0)} ms`);
}

const text = readFileSync(process.argv[2] ?? 0, "utf8");
report("parse", () => parseXml(text));
report("parse with saxes", () => parseWithSaxes(text));
const tree = parseXml(text);
report("write", () => serialize(tree));
