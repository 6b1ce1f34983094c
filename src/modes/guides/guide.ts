import { dirname, relative, resolve } from "node:path";
import { find } from "../../lookup/find/find.js";
import type { Session } from "../../lookup/session.js";
import type { Answer } from "../../model/answer.js";
import { command } from "../../model/command.js";
import { failure, isNotFound, notFound, type TsgroxError } from "../../model/errors.js";
import { GUIDE_PATH, type GuideSection } from "../../model/guide.js";
import { asFiles, folderPackage, type Package } from "../../project/package.js";
import { nearestPackage } from "../../project/project.js";
import { isFile, posix } from "../../util/files.js";
import { packageOf } from "../readme.js";
import { type Guides, guidesOf } from "./guides.js";

const IN_PACKAGE = /^((?:npm:)?(?:@[^/]+\/)?\w[^/:]*)\/([^:]+)$/;

/** The package that a path starts with, or that holds the local file, and the file's path in it. */
async function locate(session: Session, path: string): Promise<[Package, string] | undefined> {
  const { project } = session;
  const [, name, file] = IN_PACKAGE.exec(path) ?? [];
  const local = resolve(project.cwd, path);
  if (isFile(local) && !project.dependencies.has(name ?? "")) {
    const dir = nearestPackage(dirname(local))?.dir ?? dirname(local);
    return [asFiles(folderPackage(dir, project), project.cwd), posix(relative(dir, local))];
  }
  return name && file ? [await packageOf(session, name), file] : undefined;
}

async function missingFile(guides: Guides, file: string): Promise<TsgroxError> {
  const { didYouMean, nearest } = await import("../../lookup/suggest.js");
  const near = nearest(file, guides.files, (name) => name).map((name) => guides.pathOf(name));
  const { name, prefix } = guides.owner;
  return notFound(
    `${name} has no guide ${file}`,
    `${didYouMean(near)}Search them with: ${command(prefix, "-k", "guide", "-S", "words")}`,
  );
}

async function missingSection(guides: Guides, file: string, anchor: string): Promise<TsgroxError> {
  const { didYouMean, nearest } = await import("../../lookup/suggest.js");
  const anchors = guides.sections(file).flatMap((section) => section.anchor || []);
  const near = nearest(anchor, anchors, (name) => name).map((name) => guides.pathOf(file, name));
  const path = guides.pathOf(file);
  return notFound(
    `${path} has no section ${anchor}`,
    `${didYouMean(near)}List its sections with: ${command(path, "-b")}`,
  );
}

/** `theme/sizes.md` may also be the export `md` of a subpath. */
function namesAnItem(session: Session, query: string): Promise<boolean> {
  return find(session, query).then(
    () => true,
    (error: unknown) => (isNotFound(error) ? false : Promise.reject(error)),
  );
}

function refuseOtherModes({ options }: Session, query: string): void {
  const { source, impls, implsOf, uses, examples, diff } = options;
  if (source || impls || implsOf || uses || examples || diff)
    throw failure(`${query} is a guide, and that option needs an item`, "Use it alone, or with -d, -b, -j or -S.");
}

/** A section, then those below it. */
function withSubsections(sections: GuideSection[], start: number): GuideSection[] {
  const end = sections.findIndex(({ level }, at) => at > start && level <= sections[start]!.level);
  return sections.slice(start, end < 0 ? undefined : end);
}

async function section(guides: Guides, file: string, anchor: string): Promise<Answer> {
  const sections = guides.sections(file);
  const start = sections.findIndex((each) => each.anchor === anchor.toLowerCase());
  if (start < 0) throw await missingSection(guides, file, anchor);
  const all = withSubsections(sections, start);
  const text = all.flatMap((each) => each.text || []).join("\n\n");
  const entry = guides.entry(file, { ...all[0]!, text, last: all.at(-1)!.last });
  return { type: "guide", entry, subsections: all.slice(1).map((each) => guides.entry(file, each)) };
}

/** Answers a query for a Markdown file or one of its sections. Undefined where the query means an item after all. */
export async function guide(session: Session, query: string): Promise<Answer | undefined> {
  const [, path = "", anchor = ""] = GUIDE_PATH.exec(query.trim()) ?? [];
  const [owner, file = ""] = (await locate(session, path)) ?? [];
  const guides = owner && (await guidesOf(session, owner));
  if (!guides) return undefined;
  if (!guides.files.includes(file)) {
    if (await namesAnItem(session, query)) return undefined;
    throw await missingFile(guides, file);
  }
  refuseOtherModes(session, query);
  const { search } = session.options;
  if (search === undefined) return section(guides, file, anchor);
  const place = { name: guides.pathOf(file), fields: [guides.field(file)], owners: [] };
  return (await import("../search/search.js")).searchIn(session, place, search, "guide");
}
