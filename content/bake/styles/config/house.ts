import { readdirSync, readFileSync } from "node:fs";
import { parse } from "yaml";
import type { StyleConfig } from "../../../../schemas/style/index.ts";
import { assetPath } from "../../../../support/assets.ts";
import { merge } from "./merge.ts";

export const HOUSE_FOLDER = "content/bake/styles/house";

/** The style that changes nothing, and so has no config. */
export const DUMMY = "dummy";

/** What a style builds on unless it names another. */
export const BASE = "base";

/** What OpenStax's styles share. Like `base`, it is no style for a book. */
export const OPENSTAX = "openstax";

let names: string[] | undefined;

export function houseConfigNames(): string[] {
  names ??= readdirSync(assetPath(HOUSE_FOLDER)).map((file) => file.replace(/\.yaml$/, ""));
  return names;
}

/** A house style's config, with `extends` followed. The tests check these against the schema, so a bake need not. */
export function houseConfig(name: string): StyleConfig | undefined {
  if (!houseConfigNames().includes(name)) return undefined;
  const own: StyleConfig = parse(readFileSync(assetPath(HOUSE_FOLDER, `${name}.yaml`), "utf8"));
  return name === BASE ? own : (merge(houseConfig(own.extends ?? BASE), own) as StyleConfig);
}
