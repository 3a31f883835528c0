import type { StyleConfig } from "../../../../schemas/style/index.ts";
import { BookError, type Place } from "../../../diagnostics/index.ts";
import { invalidStyle } from "../problems.ts";
import { BASE, houseConfig } from "./house.ts";
import { isMap, merge } from "./merge.ts";

/** Gives the parsed config of another style of the same repository, if there is one of this name. */
export type ResolveStyle = (name: string) => unknown;

/** Where the value that these keys lead to is written. */
export type Locate = (path: string[]) => Place;

function follow(data: unknown, locate: Locate, resolve: ResolveStyle | undefined, seen: string[]): unknown {
  const fail = (path: string, fault: string) =>
    new BookError(invalidStyle(locate(path ? [path] : []), { path, fault }));
  if (!isMap(data)) throw fail("", "must be a map of keys and values");
  if (Object.keys(data).length === 0) throw fail("", "is empty");
  const name = data.extends ?? BASE;
  if (typeof name !== "string") throw fail("extends", "must be the name of a style");
  // A repository's style may have the name of the house style that it extends.
  const sibling = seen.includes(name) ? undefined : resolve?.(name);
  const parent = sibling === undefined ? houseConfig(name) : follow(sibling, locate, resolve, [...seen, name]);
  if (parent) return merge(parent, data);
  if (seen.includes(name)) throw fail("extends", `goes round in a circle: ${[...seen, name].join(", ")}`);
  throw fail("extends", `names "${name}", which is neither a house style nor a config in this repository`);
}

/** Follows a config's `extends` and checks the result. It throws a `BookError` with every fault. */
export async function loadConfig(data: unknown, locate: Locate, resolve?: ResolveStyle): Promise<StyleConfig> {
  const config = follow(data, locate, resolve, []);
  const { faultsOf } = await import("./validate.ts");
  const faults = faultsOf(config).map(({ path, fault }) => invalidStyle(locate(path), { path: path.join("."), fault }));
  if (faults.length > 0) throw new BookError(faults);
  return config as StyleConfig;
}
