import { readFileSync } from "node:fs";
import { isAbsolute, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { assetPath } from "../../../../support/assets.ts";
import { messageOf } from "../../../../support/errors.ts";
import { BookError, diagnosticsOf } from "../../../diagnostics/index.ts";
import { codeFrame, type Position, positionOf, type XmlElement } from "../../../xml/index.ts";
import { describeElement, RecipeError } from "../errors.ts";
import { recipeFailed } from "../problems.ts";

/** The text of each recipe file that was loaded, under the name that its stack frames carry. */
export const recipeSources = new Map<string, string>();

const OWN_FOLDERS = ["cli", "content", "dist", "step-images"].map((folder) => assetPath(folder) + sep);

/** Turns what a recipe threw into a problem that names the recipe's line and the place of the element it was at. */
export function failureOf(error: unknown, current?: XmlElement): unknown {
  if (error instanceof BookError) return error;
  const element = (error instanceof RecipeError && error.element) || current;
  const origin = element && positionOf(element);
  const call = recipeCall(error);
  if (!call && diagnosticsOf(error)) return error;
  const reason = messageOf(error).replace(/[^.!?]$/, "$&.");
  const frame = call && frameAt(call);
  const diagnostic = recipeFailed(origin ?? call, {
    reason: element && !(error instanceof RecipeError) ? `${reason} It was at a ${describeElement(element)}.` : reason,
    where: call && `${call.file}:${call.line}:${call.column}`,
    hint: origin && frame ? `The recipe reads:\n${frame.replace(/^/gm, "  ")}` : undefined,
  });
  return Object.assign(new BookError(!origin && frame ? { ...diagnostic, frame } : diagnostic), { cause: error });
}

/** The innermost call on an error's stack that is not Nisaba's, a package's or Node's. */
function recipeCall(error: unknown): Position | undefined {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  for (const [, called, bare, line, column] of stack.matchAll(
    /^\s+at (?:.*? \((.+)|(?:async )?(.+)):(\d+):(\d+)\)?$/gm,
  )) {
    const name = called ?? bare ?? "";
    const file = name.startsWith("file:") ? fileURLToPath(name) : name;
    if (recipeSources.has(file) || isForeign(file)) return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}

function isForeign(file: string): boolean {
  const isOwn = file === fileURLToPath(import.meta.url);
  const inPackage = file.includes(`${sep}node_modules${sep}`);
  return isAbsolute(file) && !isOwn && !inPackage && !OWN_FOLDERS.some((folder) => file.startsWith(folder));
}

function frameAt({ file, line, column }: Position): string | undefined {
  try {
    return codeFrame(recipeSources.get(file) ?? readFileSync(file, "utf8"), line, column);
  } catch {
    return undefined;
  }
}
