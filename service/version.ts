import { readdirSync, readFileSync } from "node:fs";
import type { Catalogue } from "../activities/images/catalogue.ts";
import manifest from "../package.json" with { type: "json" };
import { hashFile, sha256 } from "../store/disk.ts";
import { assetPath } from "../support/assets.ts";
import { UsageError } from "../support/errors.ts";

/** Such as `0.2.0-1f3a9c04be`. It changes with any code or style that a build runs, and with nothing of the machine. */
export function installedVersion(catalogue: Catalogue): string {
  const label = process.env.NISABA_VERSION_NAME || manifest.version;
  if (!/^[\w.-]{1,60}$/.test(label))
    throw new UsageError(`NISABA_VERSION_NAME is "${label}", but it may have only letters, digits, dots and dashes.`);
  const assets = new Set(catalogue.declarations.flatMap(({ name }) => catalogue.assets(name)));
  const parts = [
    // Each is named by its content.
    readdirSync(assetPath("dist/chunks")).sort(),
    ["dist/steps/index.json", "dist/workflows.cjs.hash"].map((file) => readFileSync(assetPath(file), "utf8")),
    [...assets].map((file) => hashFile(assetPath(file)).hash),
  ];
  return `${label}-${sha256(JSON.stringify(parts)).slice(0, 10)}`;
}
