import { basename, extname } from "node:path";
import { coerce, gt, lte, type SemVer } from "semver";
import type { Session } from "../../lookup/session.js";
import type { Reading } from "../../model/answer.js";
import type { GuideSection } from "../../model/guide.js";
import type { Package } from "../../project/package.js";
import { type Guides, guidesOf } from "../guides/guides.js";
import { changelogSection } from "./changelog.js";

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

/** A guide to one version, the sections of a guide to many, or a guide that names no version. */
function inMigrationGuide(guides: Guides, file: string, range: Range): string[] {
  const byName = isBetween(nameOf(file), range);
  if (byName !== undefined) return byName ? [guides.pathOf(file)] : [];
  const versioned = outermost(guides.sections(file).filter(({ title }) => isBetween(title, range) !== undefined));
  if (versioned.length > 0)
    return versioned.filter(({ title }) => isBetween(title, range)).map(({ anchor }) => guides.pathOf(file, anchor));
  // Below the top of a package, such a guide is as likely about a move from another library.
  return /^(?:docs?\/)?[^/]+$/.test(file) && range[0].major !== range[1].major ? [guides.pathOf(file)] : [];
}

function inReadme(guides: Guides, file: string, range: Range): string[] {
  const sections = guides.sections(file).filter(({ title }) => HEADING_OF_UPGRADE.test(title));
  const isMajor = range[0].major !== range[1].major;
  const fitting = sections.filter(({ title }) => isBetween(title, range) ?? (isMajor && !STARTS_FROM.test(title)));
  return fitting.map(({ anchor }) => guides.pathOf(file, anchor));
}

async function guideSections(session: Session, before: Package, after: Package): Promise<string[]> {
  const [from, to] = [coerce(before.version), coerce(after.version)];
  const guides = from && to && gt(to, from) ? await guidesOf(session, after) : undefined;
  if (!guides || !from || !to) return [];
  return guides.files.flatMap((file) => {
    if (ABOUT_UPGRADING.test(file)) return inMigrationGuide(guides, file, [from, to]);
    return /^readme\.\w+$/i.test(file) ? inReadme(guides, file, [from, to]) : [];
  });
}

/** Where the new version tells of the versions in between. A change of behaviour is only there. */
export async function readingFor(session: Session, before: Package, after: Package): Promise<Reading> {
  const guides = await guideSections(session, before, after);
  return { changelog: changelogSection(before, after, session.project.cwd), guides };
}
