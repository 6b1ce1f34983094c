import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const SLOW = "test/**/*.slow.test.ts";

/** These files take minutes each, and would run alone at the end if they did not start first. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(/\/(?:corpus|shipping|warm)\.slow\.test\.ts$/.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}

function suite(name, files) {
  return {
    // For the tests that import source. The others run the built command.
    define: { __VERSION__: '"test"', __BUILD_ID__: '"test"', __NATIVE_VERSION__: '"test"' },
    test: {
      name,
      ...files,
      // One test's worker and compiler then serve the next, in whichever file.
      isolate: false,
      unstubEnvs: true,
      maxConcurrency: 1,
      // Only a guard against hangs: no test asserts a time.
      testTimeout: 600_000,
      hookTimeout: 600_000,
    },
  };
}

export default defineConfig({
  test: {
    globalSetup: "test/support/setup.ts",
    sequence: { sequencer: LongestFirst },
    maxWorkers: 2,
    projects: [suite("quick", { include: ["test/**/*.test.ts"], exclude: [SLOW] }), suite("slow", { include: [SLOW] })],
  },
});
