/** Where each `mathvariant` starts among Unicode's mathematical letters: Latin, digits, Greek. */
const STARTS = new Map<string, [latin: number, digits?: number, greek?: number]>([
  ["bold", [0x1d400, 0x1d7ce, 0x1d6a8]],
  ["italic", [0x1d434, undefined, 0x1d6e2]],
  ["bold-italic", [0x1d468, 0x1d7ce, 0x1d71c]],
  ["script", [0x1d49c]],
  ["bold-script", [0x1d4d0, 0x1d7ce]],
  ["fraktur", [0x1d504]],
  ["double-struck", [0x1d538, 0x1d7d8]],
  ["bold-fraktur", [0x1d56c, 0x1d7ce]],
  ["sans-serif", [0x1d5a0, 0x1d7e2]],
  ["bold-sans-serif", [0x1d5d4, 0x1d7ec, 0x1d756]],
  ["sans-serif-italic", [0x1d608, 0x1d7e2]],
  ["sans-serif-bold-italic", [0x1d63c, 0x1d7ec, 0x1d790]],
  ["monospace", [0x1d670, 0x1d7f6]],
]);

/** Letters that Unicode had before the mathematical alphabets, which have holes in their places. */
const OLDER = new Map<string, [plain: string, styled: string]>([
  ["italic", ["h", "ℎ"]],
  ["script", ["BEFHILMRego", "ℬℰℱℋℐℒℳℛℯℊℴ"]],
  ["fraktur", ["CHIRZ", "ℭℌℑℜℨ"]],
  ["double-struck", ["CHNPQRZ", "ℂℍℕℙℚℝℤ"]],
]);

const ALPHABETS = [
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
  "0123456789",
  "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ",
];

/** "R" in `double-struck` is "ℝ". A character that has no such form stays. */
export function inVariant(text: string, variant: string): string {
  const starts = STARTS.get(variant) ?? [];
  const [plain = "", styled = ""] = OLDER.get(variant) ?? [];
  return text.replace(/\S/g, (character) => {
    if (plain.includes(character)) return styled.charAt(plain.indexOf(character));
    for (const [index, alphabet] of ALPHABETS.entries()) {
      const start = starts[index];
      if (start && alphabet.includes(character)) return String.fromCodePoint(start + alphabet.indexOf(character));
    }
    return character;
  });
}
