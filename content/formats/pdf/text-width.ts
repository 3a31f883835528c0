/** An estimate in ems, a little on the wide side for the usual text faces. */
export function textWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (" .,:;'!|()[]iljtfr-".includes(character)) width += 0.32;
    else if (character >= "\u2e80" || "mwMW%—".includes(character)) width += character >= "\u2e80" ? 1 : 0.88;
    else if ((character >= "A" && character <= "Z") || character >= "\u2190") width += 0.68;
    else width += 0.53;
  }
  return width;
}
