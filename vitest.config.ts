import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const SLOW =
  /faults\/|package\.test|server\/|cli\/(build|own-steps)|pdf\.test|service\/(releases|review|upgrades|rebuild)|running-worker|incremental/;

/** The files that take minutes go first, so that none of them runs alone at the end. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => Number(!SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  resolve: { alias: { nisaba: fileURLToPath(new URL("content/index.ts", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.ts"],
    // These wait for minutes on restarts and on npm, and have a command of their own: `npm run test:long`.
    exclude: process.env.LONG_TESTS
      ? []
      : ["test/faults/soak.test.ts", "test/faults/hosts-many.test.ts", "test/package-git.test.ts"],
    globalSetup: "test/support/services/set-up.ts",
    // These only end a test that hangs. Speed is the benchmarks' business.
    testTimeout: 240_000,
    hookTimeout: 240_000,
    // Loading the source once for each worker, not for each file, halves the run.
    isolate: false,
    // The tests of faults spend much of their time waiting for a time-out.
    maxWorkers: 3,
    sequence: { sequencer: SlowFirst },
    silent: "passed-only",
  },
});
