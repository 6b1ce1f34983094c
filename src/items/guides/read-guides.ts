import { basename, extname, join } from "node:path";
import { GUIDE_PATH, type GuideFiles, type GuideSection } from "../../model/guide.js";
import type { GuidesJob } from "../../model/job.js";
import { type Document, encodeTerms } from "../../store/terms/encode.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { splitSections } from "./sections.js";

/** A changelog mentions every feature and a licence none, so both would only crowd a search. */
const RECORD_OF_CHANGES = /(?:^|\/)(?:change-?log|licen[sc]e|third[-_]party)[^/]*$/i;
/** At the top of a package these are about the project. In its manual, `security.md` is a guide. */
const ABOUT_THE_PROJECT =
  /^(?:changes|history|releases|contribut\w+|code.of.conduct|security|governance|sponsors|authors|notice)\.\w+$/i;
const TEST_FOLDER = /^(?:__\w+__|fixtures)$/;
/** In the user's own package, what lies here was built or copied from elsewhere. */
const OUTPUT_FOLDER = /^(?:dist|build|out|coverage|target|vendor|tmp)$/;
const ADDRESS = /\]\([^)\s]*\)|https?:\/\/[^\s)]+/g;

export function isGuide(file: string): boolean {
  return GUIDE_PATH.exec(file)?.[1] === file && !RECORD_OF_CHANGES.test(file) && !ABOUT_THE_PROJECT.test(file);
}

export function guideFiles({ target: { dir, local } }: Pick<GuidesJob, "target">, files: TrackedFiles): string[] {
  // A package of a workspace has guides of its own.
  const isOwnFolder = (folder: string): boolean =>
    !OUTPUT_FOLDER.test(folder) && files.manifest(join(dir, folder))?.name === undefined;
  const enters = (folder: string): boolean => !TEST_FOLDER.test(basename(folder)) && (!local || isOwnFolder(folder));
  return files.walk(dir, "f", enters).filter(isGuide);
}

/** A section's owner is the headings above it, so that "proxy" finds the "Nginx" section of "Behind a proxy". */
function documentsOf(sections: GuideSection[]): Document[] {
  let above: GuideSection[] = [];
  return sections.map((section) => {
    above = above.filter(({ level }) => level < section.level);
    const owner = above.map(({ title }) => title).join(" ");
    above.push(section);
    // In a file that starts with a heading the first section is empty, and must not be found by the file's name.
    const name = section.text ? section.title : "";
    return { name, owner, text: section.text.replace(ADDRESS, " "), kinds: ["guide"], depth: 1 };
  });
}

/** The records of a package's guides. */
export function readGuides(job: GuidesJob, files: TrackedFiles): (string | Uint8Array)[] {
  const listing: GuideFiles = { files: [], starts: [] };
  const records: string[] = [];
  const documents: Document[] = [];
  for (const file of guideFiles(job, files)) {
    const markdown = files.readFile(join(job.target.dir, file));
    if (!markdown?.trim()) continue;
    const sections = splitSections(markdown, basename(file, extname(file)));
    listing.files.push(file);
    listing.starts.push(documents.length);
    records.push(JSON.stringify(sections));
    for (const document of documentsOf(sections)) documents.push(document);
  }
  return [JSON.stringify(listing), ...records, ...encodeTerms(documents)];
}
