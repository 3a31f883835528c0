import { decodeXml } from "../xml/index.ts";

const VARIABLE = /(?<![\w-])(--[\w-]+)\s*:\s*((?:&\w+;|[^;}"<])*)/g;
const DARK_RULES = /@media[^{]*prefers-color-scheme\s*:\s*dark[^{]*\{(?:[^{}]*\{[^{}]*\})*[^{}]*\}/g;
/** A call that holds no other of these. Its arguments may hold calls such as `rgb()`. */
const CALL = /\b(var|light-dark)\(\s*((?:[^(),]|\([^()]*\))*)(?:,((?:[^()]|\([^()]*\))*))?\)/g;
const UNKNOWN_CSS = /\b(var|calc|clamp|color-mix|oklch|oklab|lch|lab|hwb)\(/;
const STYLES =
  /<style[\s>].*?<\/style>|\s(?:style|fill|stroke|color|stop-color|font-size|opacity|stroke-width)\s*=\s*(?:"[^"]*"|'[^']*')/gs;

/** The text of an SVG picture without its XML declaration. Nothing if it cannot be decoded. */
export function svgText(svg: Uint8Array): string | undefined {
  try {
    return decodeXml(svg, "").replace(/^\s*<\?xml\s.*?\?>/s, "");
  } catch {
    return undefined;
  }
}

/**
 * Puts values in place of `var()` and `light-dark()`, which only browsers know. `unknown` names CSS that is left and
 * that others will get wrong, such as a variable that has different values in different places.
 */
export function withPlainCss(svg: string): { text: string; unknown: string | undefined } {
  const values = new Map<string, string>();
  let unknown: string | undefined;
  for (const [, name = "", value = ""] of (svg.match(STYLES) ?? [])
    .join(";")
    .replace(DARK_RULES, "")
    .matchAll(VARIABLE)) {
    const plain = value.replace(/!important|'\s*$/, "").trim();
    if ((values.get(name) ?? plain) !== plain) unknown = `the changing value of ${name}`;
    values.set(name, plain);
  }
  const text = svg.replace(STYLES, (css) => {
    let plain = css;
    // Variables may be made of others, also in a circle.
    for (let round = 0; round < 8 && plain.length < css.length + 100_000; round++) {
      plain = plain.replace(CALL, (call, name: string, first: string, second?: string) =>
        name === "var" ? (values.get(first.trim()) ?? second?.trim() ?? call) : first.trim(),
      );
    }
    unknown ??= UNKNOWN_CSS.exec(plain)?.[0].concat(")");
    return plain;
  });
  return { text, unknown };
}
