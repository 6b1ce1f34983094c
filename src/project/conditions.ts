/** What a project with no tsconfig gets. */
export const DEFAULT_CONDITIONS: string[] = ["import", "node"];

/** No two conditions of one group hold at once. */
const RIVALS = [
  ["import", "require"],
  ["node", "browser", "deno", "bun", "worker", "workerd", "edge-light", "react-native"],
  ["development", "production"],
];

/** The project's conditions with the user's: each of those replaces its rivals, and otherwise adds. */
export function mergeConditions(project: string[], given: string[]): string[] {
  const replaced = RIVALS.filter((group) => group.some((condition) => given.includes(condition))).flat();
  return [...new Set([...project.filter((condition) => !replaced.includes(condition)), ...given])].sort();
}
