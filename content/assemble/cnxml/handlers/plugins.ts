import { type Attributes, h, type XmlElement } from "../../../xml/index.ts";
import { without } from "../attributes.ts";
import type { Handler, State } from "../state.ts";
import { OBJECT_ATTRIBUTES, printFlag } from "./media.ts";

const LABVIEW_PLUGIN = "http://digital.ni.com/express.nsf/bycode/exwgjq";

export const param: Handler = (node) => h("param", { name: node.attr("name"), value: node.attr("value") });

export const object: Handler = (node, state) => objectFor(node, state, { data: state.address(node, "src") });

export const flash: Handler = (node, state) => {
  const src = state.address(node, "src");
  const [type, wmode, flashvars, height, width] = ["mime-type", "wmode", "flash-vars", "height", "width"].map((name) =>
    node.attr(name),
  );
  const settings = ["wmode", "quality", "loop", "scale", "bgcolor", "flash-vars"];
  const embed = h("embed", { src, type, wmode, flashvars, height, width });
  return objectFor(node, state, { data: src, "data-print": undefined }, settings).append(embed);
};

export const labview: Handler = (node, state) => {
  const own = { data: state.address(node, "src"), "data-pluginspage": LABVIEW_PLUGIN };
  const settings = {
    lvfppviname: node.attr("viname"),
    version: node.attr("version"),
    reqctrl: "true",
    runlocally: "true",
  };
  return objectFor(node, state, own, ["viname", "version"]).append(params(settings));
};

export const javaApplet: Handler = (node, state) => {
  const names = ["code", "codebase", "archive", "name", "src"];
  const settings = Object.fromEntries(names.map((name) => [name, state.address(node, name)]));
  const excuse = h("span", {}, "Applet failed to run. No Java plug-in was found.");
  return objectFor(node, state, {}, names).append(params(settings), excuse);
};

function objectFor(node: XmlElement, state: State, own: Attributes, settings: string[] = []): XmlElement {
  const renames = { ...OBJECT_ATTRIBUTES, "mime-type": "type", ...without(...settings) };
  return state.make("object", node, { "data-print": printFlag(node), ...own }, renames).append(state.all(node));
}

function params(settings: Record<string, string | undefined>): XmlElement[] {
  return Object.entries(settings).flatMap(([name, value]) => (value ? [h("param", { name, value })] : []));
}
