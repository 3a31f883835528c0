import { defineConfig } from "vitest/config";

// These tests need a cluster and take minutes, so `npm test` leaves them out. docs/kubernetes.md says how to run them.
export default defineConfig({
  test: {
    include: ["test/cluster/*.cluster.ts"],
    globalSetup: "test/cluster/support/set-up.ts",
    testTimeout: 900_000,
    hookTimeout: 900_000,
    fileParallelism: false,
    reporters: "verbose",
  },
});
