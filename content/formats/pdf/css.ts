import type { XmlElement } from "../../xml/index.ts";
import { type Code, color } from "./code.ts";

/** Darker than a browser's, to be legible on paper. */
const COLORS = new Map(
  Object.entries({
    red: "#c1272d",
    blue: "#1558b0",
    green: "#1b7335",
    cyan: "#00758a",
    teal: "#00706b",
    magenta: "#b3187a",
    purple: "#6d35a3",
    orange: "#b45309",
    yellow: "#8a6d00",
    brown: "#7a4a21",
    gray: "#5f6368",
    grey: "#5f6368",
    black: "#000000",
  }),
);

export function cssColor(value: string | undefined): Code | undefined {
  const name = value?.trim().toLowerCase() ?? "";
  const hex = /^#([0-9a-f]{3}){1,2}$/.test(name) ? name : COLORS.get(name);
  return hex && color(hex);
}

/** A property in an element's `style`. */
export function styleOf(element: XmlElement, property: string): string | undefined {
  const declarations = element.attr("style")?.split(";") ?? [];
  return declarations
    .map((text) => text.split(":").map((side) => side.trim()))
    .find(([name]) => name === property)?.[1];
}

export function alignmentOf(element: XmlElement): "left" | "center" | "right" | undefined {
  if (element.hasClass("centered-text")) return "center";
  const side = element.attr("data-align") ?? element.attr("align") ?? styleOf(element, "text-align");
  return side === "left" || side === "center" || side === "right" ? side : undefined;
}
