import { escapeAttribute } from "../../xml/index.ts";

// What Windows-1252 has at 0x80 to 0x9F. Text pasted from it often arrives as these control characters.
const WINDOWS = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

// The Symbol font's characters, which word processors store at U+F020 to U+F07E and U+F0A0 to U+F0FE.
const SYMBOL_LOW = " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼";
const SYMBOL_HIGH =
  "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪\uFFFD⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭";

const CONTROLS = /[\x80-\x9F]/g;
const SYMBOLS = /[\uF020-\uF07E\uF0A0-\uF0FE]/g;

/** Puts the characters of Windows-1252 in place of the control characters that they were mistaken for. */
export function properCharacters(text: string): string {
  return text.search(CONTROLS) < 0 ? text : text.replace(CONTROLS, (code) => WINDOWS.charAt(code.charCodeAt(0) - 0x80));
}

/** Does that too for the text of a formula, and for the Symbol font's characters in it. */
export function properSymbols(text: string): string {
  return /[\x80-\x9F\uF020-\uF0FE]/.test(text) ? properCharacters(text).replace(SYMBOLS, symbolFor) : text;
}

/** An XML file in UTF-8 with real characters in place of the Symbol font's. Gives the same buffer if it has none. */
export function withoutSymbolFont(xml: Buffer): Buffer {
  const parts: Buffer[] = [];
  let copied = 0;
  // Each of them is three bytes, of which this is the first.
  for (let at = xml.indexOf(0xef); at >= 0; at = xml.indexOf(0xef, at + 3)) {
    const character = xml.toString("utf8", at, at + 3);
    if (character.search(SYMBOLS) < 0) continue;
    parts.push(xml.subarray(copied, at), Buffer.from(escapeAttribute(symbolFor(character))));
    copied = at + 3;
  }
  return parts.length === 0 ? xml : Buffer.concat([...parts, xml.subarray(copied)]);
}

function symbolFor(character: string): string {
  const code = character.charCodeAt(0);
  return code < 0xf0a0 ? SYMBOL_LOW.charAt(code - 0xf020) : SYMBOL_HIGH.charAt(code - 0xf0a0);
}
