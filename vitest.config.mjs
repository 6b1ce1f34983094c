import { defineConfig } from "vitest/config";

export default defineConfig({
  // For the tests that import source. The others run the built command.
  define: { __VERSION__: '"test"', __BUILD_ID__: '"test"', __NATIVE_VERSION__: '"test"' },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/setup.ts",
    maxWorkers: 2,
    maxConcurrency: 2,
    // Only a guard against hangs: no test asserts a time.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
