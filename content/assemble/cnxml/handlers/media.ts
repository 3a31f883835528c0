import { type Attributes, h, type XmlElement } from "../../../xml/index.ts";
import { type Renames, unchanged, without } from "../attributes.ts";
import { properCharacters } from "../characters.ts";
import type { Handler, State } from "../state.ts";

/** What every media object does with its attributes, unless its handler says otherwise. */
export const OBJECT_ATTRIBUTES: Renames = {
  ...without("src", "for"),
  ...unchanged("width", "height"),
  "mime-type": "data-media-type",
};

export const media: Handler = (node, state) =>
  state.make(node.child("iframe") ? "div" : "span", node, { "data-type": "media" }).append(state.all(node));

export const image: Handler = (node, state) => {
  const src = state.address(node, "src");
  if (printFlag(node) === "true") {
    return state.make("span", node, { "data-type": "image", "data-print": "true", "data-src": src }, OBJECT_ATTRIBUTES);
  }
  const thumbnail = state.address(node, "thumbnail");
  const own = {
    src: thumbnail || (src ?? ""),
    alt: properCharacters(node.parent?.attr("alt") ?? node.attr("alt") ?? ""),
    longdesc: node.parent && state.address(node.parent, "longdesc"),
    "data-print": printFlag(node),
    ...paramsAsData(node),
  };
  const img = state.make("img", node, own, { ...OBJECT_ATTRIBUTES, ...without("thumbnail", "alt") });
  return thumbnail ? state.mark(h("a", { href: src, "data-type": "image" }, img), node) : img;
};

export const audioOrVideo: Handler = (node, state) => {
  const own = {
    controls: "controls",
    autoplay: node.attr("autoplay") === "true" && "autoplay",
    // In HTML the attribute's presence counts, and its value does not.
    loop: node.attr("loop") === "true" && "true",
    "data-print": printFlag(node),
    ...paramsAsData(node),
  };
  const renames = { ...OBJECT_ATTRIBUTES, ...without("autoplay", "loop"), ...unchanged("controller") };
  const source = h("source", { src: state.address(node, "src"), type: node.attr("mime-type") });
  return state.make(node.name, node, own, renames).append(source, fallback(node, state));
};

export const iframe: Handler = (node, state) =>
  state.make("iframe", node, { src: state.address(node, "src"), "data-print": printFlag(node) }, OBJECT_ATTRIBUTES);

export const download: Handler = (node, state) => {
  const [href, name] = [state.address(node, "src"), node.attr("download")];
  const own = { href, "data-type": "download", download: name, "data-print": printFlag(node) };
  return state.make("a", node, own, { ...OBJECT_ATTRIBUTES, download: null }).append(name ?? href);
};

/** Words that stand in for the other objects of a `media`. */
export const mediaText: Handler = (node, state) =>
  state
    .make("span", node, { "data-type": "text", "data-print": printFlag(node) }, OBJECT_ATTRIBUTES)
    .append(state.all(node));

/** `data-print`: whether the object is for print only, or for the web only. */
export function printFlag(node: XmlElement): "true" | "false" | undefined {
  const audience = node.attr("for")?.toLowerCase();
  if (audience === "pdf") return "true";
  return audience === "online" || audience === "webview2.0" ? "false" : undefined;
}

function fallback(node: XmlElement, state: State) {
  return state.all(node, ...node.elements("param"));
}

function paramsAsData(node: XmlElement): Attributes {
  const named = node.elements("param").map((param) => [param.attr("name")?.toLowerCase() ?? "", param.attr("value")]);
  const usable = named.filter(([name]) => /^[a-z][\w-]*$/.test(name ?? ""));
  return Object.fromEntries(usable.map(([name, value]) => [`data-${name}`, value]));
}
