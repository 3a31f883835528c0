import { isGrpcServiceError, ServiceError } from "@temporalio/client";
import { messageOf, UsageError } from "../../support/errors.ts";

/** A refusal whose message is meant for the caller. */
export class HttpError extends Error {
  override name = "HttpError";

  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

export function temporalIsDown(): HttpError {
  return new HttpError(503, "Temporal does not answer, so nothing was done. Try again shortly.");
}

/** What a caller is told. The cause of a fault of ours goes to the log only. */
export function refusalOf(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof UsageError) return new HttpError(400, error.message);
  if (error instanceof ServiceError || isGrpcServiceError(error)) return temporalIsDown();
  const status = error instanceof Error && "statusCode" in error ? Number(error.statusCode) : 500;
  if (status >= 400 && status < 500) return new HttpError(status, messageOf(error));
  return new HttpError(500, "The server failed. Its log has the cause.");
}
