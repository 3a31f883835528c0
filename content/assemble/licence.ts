const CONDITIONS = new Map([
  ["by", "Attribution"],
  ["nc", "NonCommercial"],
  ["sa", "ShareAlike"],
  ["nd", "NoDerivs"],
]);

/** A Creative Commons licence goes by its usual English name, unless its address is that of a translated deed. */
export function licenceName({ url, text }: { url: string; text: string }): string {
  const [, code, deed] =
    /^https?:\/\/creativecommons\.org\/licenses\/(by(?:-(?:nc|sa|nd))*)\/[\d.]+\/?(.*)$/.exec(url) ?? [];
  if (!code || (deed && text)) return text || url;
  const conditions = code.split("-").map((condition) => CONDITIONS.get(condition));
  return `Creative Commons ${conditions.join("-")} License`;
}
