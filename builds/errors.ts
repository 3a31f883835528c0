export const NO_ANSWER = "Temporal does not answer.";

/** A build, or a part of one, that does not exist. */
export class BuildNotFound extends Error {
  override name = "BuildNotFound";
}

/** What was asked cannot be done to the build as it is now, such as cancelling one that has ended. */
export class WrongState extends Error {
  override name = "WrongState";
}

export class TemporalUnavailable extends Error {
  override name = "TemporalUnavailable";

  constructor(problem: string = NO_ANSWER) {
    super(`${problem} Nothing was done.${problem === NO_ANSWER ? " Try again shortly." : ""}`);
  }
}
