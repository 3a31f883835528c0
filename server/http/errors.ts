import { isGrpcServiceError, ServiceError } from "@temporalio/client";
import { BuildNotFound, TemporalUnavailable, WrongState } from "../../builds/errors.ts";
import { LostArtifact } from "../../store/artifacts.ts";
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

/** What a caller is told. The cause of a fault of ours goes to the log only. */
export function refusalOf(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof UsageError) return new HttpError(400, error.message);
  if (error instanceof BuildNotFound) return new HttpError(404, error.message);
  if (error instanceof LostArtifact) return new HttpError(410, "The store no longer has these files.");
  if (error instanceof WrongState) return new HttpError(409, error.message);
  if (error instanceof TemporalUnavailable) return new HttpError(503, error.message);
  if (error instanceof ServiceError || isGrpcServiceError(error)) return refusalOf(new TemporalUnavailable());
  const status = error instanceof Error && "statusCode" in error ? Number(error.statusCode) : 500;
  if (status >= 400 && status < 500) return new HttpError(status, messageOf(error));
  return new HttpError(500, "The server failed. Its log has the cause.");
}
