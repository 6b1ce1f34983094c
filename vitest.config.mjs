import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** The files on real packages take minutes each, and would run alone at the end if they did not start first. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(/\/(?:corpus|shipping|second-opinion)\.test\.ts$/.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}

export default defineConfig({
  // For the tests that import source. The others run the built command.
  define: { __VERSION__: '"test"', __BUILD_ID__: '"test"', __NATIVE_VERSION__: '"test"' },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/setup.ts",
    sequence: { sequencer: LongestFirst },
    maxWorkers: 2,
    maxConcurrency: 2,
    // Only a guard against hangs: no test asserts a time.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
