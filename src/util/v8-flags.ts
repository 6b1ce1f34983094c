/**
 * Runs `work` with a feature of V8 turned off. The switch is the whole process's, and a code cache fits only the flags
 * that it was made under, so the feature is turned on again at once.
 */
export function withoutV8Feature<T>(feature: "lazy" | "turbo-inlining", work: () => T): T {
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  setFlagsFromString(`--no-${feature}`);
  try {
    return work();
  } finally {
    setFlagsFromString(`--${feature}`);
  }
}
