import { problem } from "../../diagnostics/index.ts";

export const invalidPublication = problem<{ reason: string; hint?: string }>("invalid-publication", {
  severity: "error",
  about: "`META-INF/publication.yaml` cannot be read, or has a key or a value that is not allowed.",
  message: ({ reason }) => reason,
  hint: ({ hint }) => hint,
});
