import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CERTIFICATE_VARIABLES, trustedCertificates } from "../../support/certificates.ts";
import { proxyEnvironment } from "../../support/proxy.ts";
import type { Exit, ProcessSpec, Runner } from "./runner.ts";

/** A step's process, made ready. One of our own is already running, and waits for the word to begin. */
export interface StepProcess {
  /** `line` goes to its standard input, and all that it prints to `log`. */
  run(line: string, log: (chunk: Buffer) => void): Promise<Exit>;
  /** Ends it, if need be, and leaves nothing of it behind. */
  remove(): Promise<void>;
}

/** Starts a step's process on the worker's own machine, for a `LocalRunner`. */
export interface Launcher extends Pick<Runner, "identity" | "ping"> {
  readonly name: "docker" | "process";
  /** `folder` holds `in` and `out`. The inputs need to be there only by the time of `run`. */
  prepare(spec: ProcessSpec, folder: string): Promise<StepProcess>;
  /** Removes what ended workers left behind. */
  reap(): Promise<void>;
}

export const CERTIFICATES = "in/.certificates.pem";

/** Gives a step that has a network this machine's proxies and certificate authorities. It sees `folder` as `seenAs`. */
export function networkEnvironment(spec: ProcessSpec, folder: string, seenAs: string): Record<string, string> {
  if (spec.network) writeFileSync(join(folder, CERTIFICATES), trustedCertificates());
  return networkVariables(spec, seenAs);
}

export function networkVariables({ network, custom }: ProcessSpec, seenAs: string): Record<string, string> {
  if (!network) return {};
  // Node reads NODE_EXTRA_CA_CERTS at every start, so our own steps do without it.
  const names = custom?.image ? [...CERTIFICATE_VARIABLES, "CURL_CA_BUNDLE", "REQUESTS_CA_BUNDLE"] : ["NISABA_CA_FILE"];
  return { ...proxyEnvironment(), ...Object.fromEntries(names.map((name) => [name, join(seenAs, CERTIFICATES)])) };
}

/** The same for all runners, so that all give the same bytes. */
export function stepEnvironment({ memoryMb }: ProcessSpec): Record<string, string> {
  return {
    NISABA_AWAIT_GO: "1",
    TZ: "UTC",
    LANG: "C.UTF-8",
    // A book's tree lives to the end of the step, so a large young generation saves copying it again and again.
    NODE_OPTIONS: `--max-old-space-size=${Math.round(memoryMb * 0.85)} --max-semi-space-size=${memoryMb >= 1024 ? 32 : 8}`,
  };
}
