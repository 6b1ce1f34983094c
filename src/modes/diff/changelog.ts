import { join, relative } from "node:path";
import type { Package } from "../../project/package.js";
import { isInside, listDirectory, posix, readText } from "../../util/files.js";

const CHANGELOG = /^(?:change-?log|changes|history|releases?(?:[-_]notes)?|news)(?:\.(?:md|markdown|txt))?$/i;
const UNRELEASED = /^#+ .*\bunreleased\b/i;

/** The line of the heading that names `version`, in `#` or underlined form. */
function headingOf(lines: string[], version: string): number {
  const names = new RegExp(`(?<![\\d.])${version.replace(/[.+]/g, "\\$&")}(?![\\w-]|\\.\\d)`);
  const isHeading = (line: string, at: number): boolean =>
    /^(?:#|<h\d)/.test(line) || /^[=-]{3,}\s*$/.test(lines[at + 1] ?? "");
  // A heading's link compares its version with the one before.
  return lines.findIndex((line, at) => isHeading(line, at) && names.test(line.replace(/\]\([^)]*\)/g, "]")));
}

/** Where the changelog that `after` ships tells of the versions since `before`, as `file:first-last`. */
export function changelogSection(before: Package, after: Package, cwd: string): string | undefined {
  const { dir, local } = after.target;
  const name = dir && listDirectory(dir).find((entry) => entry.isFile() && CHANGELOG.test(entry.name))?.name;
  if (!name) return undefined;
  const file = join(dir, name);
  const lines = (readText(file) ?? "").split("\n");
  const unreleased = local ? lines.findIndex((line) => UNRELEASED.test(line)) : -1;
  const first = unreleased >= 0 ? unreleased : headingOf(lines, after.version);
  const end = headingOf(lines, before.version);
  const path = posix(isInside(cwd, file) ? relative(cwd, file) : file);
  if (first < 0 || first === end) return undefined;
  // The old version's heading ends the section, unless it is missing or the log runs oldest first.
  return end > first ? `${path}:${first + 1}-${end}` : `${path}:${first + 1}`;
}
