const LONGEST = 400;

/** Somebody else's text on one line, without what could reorder or hide the words round it. */
export function oneLine(text: string, longest = LONGEST): string {
  const signs = [
    ...text
      .slice(0, longest * 8)
      .replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, " ")
      .trim(),
  ];
  return signs.length > longest ? `${signs.slice(0, longest - 1).join("")}…` : signs.join("");
}

/**
 * Somebody else's text in Markdown. Backslashes would not do: forges look for mentions, references and addresses after
 * they have read the Markdown, everywhere but in code.
 */
export function codeSpan(text: string): string {
  const line = oneLine(text) || " ";
  const fence = "`".repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return fence.length > 1 ? `${fence} ${line} ${fence}` : `${fence}${line}${fence}`;
}

/** An address that cannot end the link that holds it. */
export function inLink(url: string): string {
  return url.replace(/[\s()<>|`\\]/g, (sign) =>
    /[()]/.test(sign) ? `%${sign.charCodeAt(0).toString(16)}` : encodeURIComponent(sign),
  );
}
