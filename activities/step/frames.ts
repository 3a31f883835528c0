import { codeFrame, decodeXml } from "../../content/xml/index.ts";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { Artifacts } from "../../store/artifacts.ts";

/** More than anyone reads, and few enough to cost no time. */
const MAX_FRAMES = 500;

/** Later steps know a problem's place in the CNXML but no longer have its text, so the frames are added here. */
export async function withFrames(
  artifacts: Artifacts,
  repository: string | undefined,
  diagnostics: Diagnostic[],
): Promise<Diagnostic[]> {
  const frame = async ({ file = "", line = 0, column }: Diagnostic): Promise<string | undefined> => {
    const blob = repository && (await artifacts.tree(repository)).get(`repository/${file}`);
    return blob ? codeFrame(decodeXml(await artifacts.read(blob.hash), file), line, column) : undefined;
  };
  const framed: Diagnostic[] = [];
  for (const diagnostic of diagnostics) {
    const wanted = !diagnostic.frame && diagnostic.line && framed.length < MAX_FRAMES;
    // A problem without its frame is still worth reporting.
    framed.push(wanted ? { ...diagnostic, frame: await frame(diagnostic).catch(() => undefined) } : diagnostic);
  }
  return framed;
}
