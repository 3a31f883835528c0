export { decodeXml } from "./decode.ts";
export { codeFrame } from "./frame.ts";
export { attributeKey, NS, splitAttributeKey } from "./namespaces.ts";
export { parseFragment, parseXml } from "./parse.ts";
export { MAX_DEPTH } from "./parser.ts";
export { markPosition, POSITION_ATTRIBUTE, positionOf } from "./position.ts";
export { escapeAttribute, escapeText, innerXml, type SerializeOptions, serialize } from "./serialize.ts";
export { type Position, SourceText, XmlError } from "./source.ts";
export * from "./tree.ts";
