import { basename, extname, join } from "node:path";
import { coerce, gt, lte, type SemVer } from "semver";
import type { GuideSection } from "../../model/guide.js";
import type { MigrationJob } from "../../model/upgrade.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { uniqueBy } from "../../util/collections.js";
import { guideFiles } from "./read-guides.js";
import { splitSections } from "./sections.js";

const ABOUT_UPGRADING = /migrat|upgrad|breaking[-_ ]change/i;
/** In a README, a heading such as "Migrations" or "Protocol upgrades" is about a feature. */
const HEADING_OF_UPGRADE = /^(?:upgrading|migrating|breaking changes)\b|\b(?:upgrade|migration) (?:guide|from|to)\b/i;
const VERSION = /(?<![a-uw-z\d.])\d+(?:\.\d+){0,2}/gi;
/** The version that a guide starts from, where it names no other. */
const STARTS_FROM = /\bfrom\b(?!.*\bto\b)/i;

type Range = [before: SemVer, after: SemVer];

/** Whether a title is about a step between the two versions. Undefined where it names no version. */
function isBetween(title: string, [before, after]: Range): boolean | undefined {
  const numbers = title.match(VERSION);
  if (!numbers) return undefined;
  const named = coerce(numbers.at(-1))!;
  if (!STARTS_FROM.test(title)) return gt(named, before) && lte(named, after);
  const part = named.major === 0 && before.major === 0 ? "minor" : "major";
  return named[part] >= before[part] && (named[part] < after[part] || named.major < after.major);
}

/** A file's name without the number that orders it among its siblings, and with `5-0` as `5.0`. */
function nameOf(file: string): string {
  return basename(file, extname(file))
    .replace(/^\d+[-_](?=\D)/, "")
    .replace(/(?<=\d)[-_](?=\d)/g, ".")
    .replace(/[-_]/g, " ");
}

function outermost(sections: GuideSection[]): GuideSection[] {
  const top = Math.min(...sections.map(({ level }) => level));
  return sections.filter(({ level }) => level === top);
}

function pathsOf(file: string, sections: GuideSection[]): string[] {
  return sections.map(({ anchor }) => (anchor ? `${file}#${anchor}` : file));
}

/** The sections of a guide to many versions, or all of a guide that names none. */
function inMigrationGuide(file: string, sections: GuideSection[], range: Range): string[] {
  const versioned = outermost(sections.filter(({ title }) => isBetween(title, range) !== undefined));
  if (versioned.length > 0)
    return pathsOf(
      file,
      versioned.filter(({ title }) => isBetween(title, range)),
    );
  // Below the top of a package, such a guide is as likely about a move from another library.
  return /^(?:docs?\/)?[^/]+$/.test(file) && range[0].major !== range[1].major ? [file] : [];
}

function inReadme(file: string, sections: GuideSection[], range: Range): string[] {
  const isMajor = range[0].major !== range[1].major;
  const fits = ({ title }: GuideSection): boolean =>
    HEADING_OF_UPGRADE.test(title) && (isBetween(title, range) ?? (isMajor && !STARTS_FROM.test(title)));
  return pathsOf(file, sections.filter(fits));
}

/** The migration guides of a package, or their sections, that are about the versions between two. */
export function findMigrations({ target, from, to }: MigrationJob, files: TrackedFiles): string[] {
  const [before, after] = [coerce(from), coerce(to)];
  if (!before || !after || !gt(after, before)) return [];
  const range: Range = [before, after];
  const sectionsOf = (file: string): GuideSection[] => splitSections(files.readFile(join(target.dir, file)) ?? "", "");
  const all = guideFiles({ target }, files);
  // A manual in two editions has each guide twice.
  const guides = uniqueBy(
    all.filter((file) => ABOUT_UPGRADING.test(file)),
    (file) => basename(file),
  );
  const inGuides = guides.flatMap((file) => {
    const isNamedFor = isBetween(nameOf(file), range);
    if (isNamedFor === undefined) return inMigrationGuide(file, sectionsOf(file), range);
    return isNamedFor ? [file] : [];
  });
  const readmes = all.filter((file) => /^readme\.\w+$/i.test(file));
  return [...inGuides, ...readmes.flatMap((file) => inReadme(file, sectionsOf(file), range))];
}
