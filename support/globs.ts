import picomatch from "picomatch";

/** Tests paths against a declaration's globs, in which `{book}` stands for the slug. */
export function matcher(globs: readonly string[], book = ""): (path: string) => boolean {
  const slug = book.replace(/[\\*?[\]{}()!+@|^$]/g, "\\$&");
  const patterns = globs.map((glob) => picomatch.makeRe(glob.split("{book}").join(slug), { dot: true }));
  return (path) => patterns.some((pattern) => pattern.test(path));
}
