/** The repository names a submodule that cannot be had, so the fault is the book's. */
export class RefusedSubmodule extends Error {
  override name = "RefusedSubmodule";

  constructor(
    readonly path: string,
    readonly reason: string,
  ) {
    super(`The submodule ${path} cannot be fetched. ${reason}`);
  }
}
