/** A request, flag or setting that cannot work. The command exits with 2, and the API answers 400. */
export class UsageError extends Error {
  override name = "UsageError";
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  const message = error instanceof Error ? error.message : String(error);
  return codeOf(error) === "ENOSPC" ? `The disk is full (${message}).` : message;
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): unknown {
  return error instanceof Error && "code" in error ? error.code : undefined;
}
