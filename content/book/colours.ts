/** Darker than a browser's, to be legible on paper. */
const NAMED = new Map(
  [
    "red c1272d, blue 1558b0, green 1b7335, lime 3f7d00, cyan 00758a, aqua 00758a, teal 00706b, navy 000080",
    "magenta b3187a, fuchsia b3187a, purple 6d35a3, maroon 800000, orange b45309, yellow 8a6d00, olive 6b6b00",
    "brown 7a4a21, gray 5f6368, grey 5f6368, silver 80868b, black 000000, white ffffff",
  ].flatMap((line) => line.split(", ").map((entry) => entry.split(" ") as [string, string])),
);

/** A colour that an author has named or written in hex, as `#rrggbb`. */
export function colourOf(written: string | undefined = ""): string | undefined {
  const name = written.trim().toLowerCase();
  if (/^#([\da-f]{3}){1,2}$/.test(name)) return name.length === 4 ? name.replace(/\w/g, "$&$&") : name;
  return NAMED.has(name) ? `#${NAMED.get(name)}` : undefined;
}

/** The same for a background, where a name stands for a pale shade on which black can be read. */
export function backgroundOf(written: string | undefined): string | undefined {
  const colour = written?.trim().toLowerCase() === "yellow" ? "#ffe600" : colourOf(written);
  if (!colour || written?.includes("#")) return colour;
  return colour.replace(/\w\w/g, (channel) => Math.round(178 + Number.parseInt(channel, 16) * 0.3).toString(16));
}
