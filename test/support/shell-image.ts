import { realpathSync } from "node:fs";
import { finished } from "node:stream/promises";
import { archive } from "../../activities/images/archive.ts";
import { localBase } from "../../activities/images/local-base.ts";
import { findProgram } from "./needs.ts";
import { dockerAt } from "./services/docker.ts";

export const SHELL_IMAGE = "nisaba-test/shell:1";

/** An image with a shell and a few tools, and without Node. */
export async function ensureShellImage(host: string) {
  const docker = dockerAt(host);
  if (
    await docker
      .getImage(SHELL_IMAGE)
      .inspect()
      .catch(() => false)
  )
    return;
  const tools = ["ln", "yes"].map((name) => ({ name: `/bin/${name}`, file: realpathSync(findProgram(name) ?? name) }));
  const files = [...localBase(false).filter(({ name }) => !name.endsWith("/node")), ...tools];
  const [repo, tag] = SHELL_IMAGE.split(":");
  await finished((await docker.importImage(archive(files), { repo, tag })).resume());
}

/** A step's entry in the config file, which runs a script. */
export function shellStep(script: string, more: object = {}) {
  return { image: SHELL_IMAGE, command: ["/bin/sh", "-c", script], ...more };
}

/** A new step that reads the output of fetch, so that it starts early. */
export function addedShellStep(script: string, more: object = {}) {
  const shape = {
    scope: "repository",
    inputs: { source: { from: "fetch" } },
    outputs: [{ files: "*", optional: true }],
  };
  return shellStep(script, { ...shape, ...more });
}
