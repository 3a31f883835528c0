// What Windows-1252 has at 0x80 to 0x9F. Text pasted from it often arrives as these control characters.
const WINDOWS = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

// The Symbol font's characters, which word processors store at U+F020 to U+F07E and U+F0A0 to U+F0FE.
const SYMBOL_LOW = " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼";
const SYMBOL_HIGH =
  "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪\uFFFD⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭";

const MISPLACED = /[\x80-\x9F\uF020-\uF07E\uF0A0-\uF0FE]/g;

/** Puts real characters in place of those that only one code page or one font can show. */
export function properCharacters(text: string): string {
  return text.search(MISPLACED) < 0 ? text : text.replace(MISPLACED, proper);
}

function proper(character: string): string {
  const code = character.charCodeAt(0);
  if (code < 0xa0) return WINDOWS.charAt(code - 0x80);
  return code < 0xf0a0 ? SYMBOL_LOW.charAt(code - 0xf020) : SYMBOL_HIGH.charAt(code - 0xf0a0);
}
