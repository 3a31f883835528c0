import type { CustomStep } from "../../schemas/step.ts";

export interface ProcessSpec {
  build: string;
  key: string;
  name: string;
  memoryMb: number;
  network?: boolean;
  custom?: CustomStep;
  /** Lets the process runner use the user's home folder, with its SSH keys and git settings. */
  userHome?: boolean;
}

export interface Exit {
  status: number;
  outOfMemory: boolean;
}

/** A step's process, made ready. One of our own is already running, and waits for the word to begin. */
export interface StepProcess {
  /** `line` goes to its standard input, and all that it prints to `log`. */
  run(line: string, log: (chunk: Buffer) => void): Promise<Exit>;
  /** Ends it, if need be, and leaves nothing of it behind. */
  remove(): Promise<void>;
}

export interface Runner {
  readonly name: "docker" | "process";
  /** Stands for the step's code in its cache key. */
  identity(step: { name: string; custom?: CustomStep }): Promise<string>;
  /** `folder` holds `in` and `out`. The inputs need to be there only by the time of `run`. */
  prepare(spec: ProcessSpec, folder: string): Promise<StepProcess>;
  /** Removes what ended workers left behind. */
  reap(): Promise<void>;
}

const NETWORK_SETTINGS = /^(https?_proxy|no_proxy)$/i;

/** The same for both runners, so that both give the same bytes. */
export function stepEnvironment({ memoryMb, network }: ProcessSpec): Record<string, string> {
  const proxies = Object.entries(process.env).filter(([name]) => network && NETWORK_SETTINGS.test(name));
  return {
    ...Object.fromEntries(proxies),
    NISABA_AWAIT_GO: "1",
    TZ: "UTC",
    LANG: "C.UTF-8",
    // A book's tree lives to the end of the step, so a large young generation saves copying it again and again.
    NODE_OPTIONS: `--max-old-space-size=${Math.round(memoryMb * 0.85)} --max-semi-space-size=${memoryMb >= 1024 ? 32 : 8}`,
  };
}
