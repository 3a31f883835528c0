import { codeFrame, decodeXml } from "../../content/xml/index.ts";
import { COMPOSED_FILE } from "../../schemas/composed.ts";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { Artifacts } from "../../store/artifacts.ts";
import { atOrigin } from "../../support/origins.ts";

/** More than anyone reads, and few enough to cost no time. */
const MAX_FRAMES = 500;

/**
 * Later steps know a problem's place in the CNXML but no longer have its text, so the frames are added here.
 * For an edition, that place is also moved to the real file.
 */
export async function withFrames(
  artifacts: Artifacts,
  repository: string | undefined,
  diagnostics: Diagnostic[],
): Promise<Diagnostic[]> {
  if (!repository || diagnostics.length === 0) return diagnostics;
  const read = async (file: string): Promise<string | undefined> => {
    const blob = (await artifacts.tree(repository)).get(`repository/${file}`);
    return blob && decodeXml(await artifacts.read(blob.hash), file);
  };
  // A problem without its frame or its real file is still worth reporting.
  const origins = await read(COMPOSED_FILE)
    .then((text) => text && JSON.parse(text).origins)
    .catch(() => undefined);
  const framed: Diagnostic[] = [];
  for (const { diagnostic, text = "" } of diagnostics.map((one) => atOrigin(one, origins || {}))) {
    const { frame, line, column } = diagnostic;
    const source = !frame && line && framed.length < MAX_FRAMES && (await read(text).catch(() => undefined));
    framed.push(source && line ? { ...diagnostic, frame: codeFrame(source, line, column) } : diagnostic);
  }
  return framed;
}
