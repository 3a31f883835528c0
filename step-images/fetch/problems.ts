import { BookError, problem } from "../../content/diagnostics/index.ts";
import { RefusedSubmodule } from "../../git/errors.ts";

export const escapingLink = problem("escaping-link", {
  severity: "error",
  about: "A symbolic link leads out of the repository, or round in a circle.",
  message: "This symbolic link leads out of the repository, or round in a circle.",
  hint: "Put a copy of the file in its place, or remove it.",
});

export const refusedSubmodule = problem<{ path: string; reason: string }>("refused-submodule", {
  severity: "error",
  about: "A submodule cannot be fetched from the address that `.gitmodules` gives.",
  message: ({ path, reason }) => `The submodule ${path} cannot be fetched. ${reason}`,
  hint: "Give it an https URL, or one relative to this repository, and push the commit that it is set to.",
});

/** Turns a refused submodule into the book's error, and passes any other failure on. */
export function blameBook(error: unknown): never {
  throw error instanceof RefusedSubmodule ? new BookError(refusedSubmodule({ file: ".gitmodules" }, error)) : error;
}
