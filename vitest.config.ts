import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { nisaba: fileURLToPath(new URL("content/index.ts", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/services/set-up.ts",
    // These only end a test that hangs. Speed is the benchmarks' business.
    testTimeout: 240_000,
    hookTimeout: 240_000,
    // Loading the source once for each worker, not for each file, halves the run.
    isolate: false,
    maxWorkers: 2,
  },
});
