import { clip } from "../../model/describe.js";
import { notFound } from "../../model/errors.js";
import type { AmbientModule } from "../../model/job.js";
import type { Target } from "../../model/target.js";
import { bestPattern } from "../../project/aliases.js";
import { groupBy } from "../../util/collections.js";
import { inNodeModules } from "../../util/files.js";
import { describedName, splitSpecifier } from "../../util/manifest.js";
import type { Modules } from "../index-jobs.js";
import type { Session } from "../session.js";
import type { Match } from "../stages.js";
import { lookUpExport } from "../stages.js";
import { specifierReadings, withoutCode } from "../syntax.js";
import { findInPackage } from "./in-package.js";

const LONGEST_LIST = 400;

/** Modules that only `declare module` blocks make, under the package that has the blocks. */
function asModules(session: Session, { package: info, config }: AmbientModule, subpaths: string[]): Modules {
  const target: Target = { ...session.projectTarget, type: "ambient", name: describedName(info.name), file: config };
  return { owner: { target, name: info.name, version: info.version, prefix: subpaths[0]! }, subpaths };
}

/** Those that have a name of their own, and are not their package's own subpaths. */
async function namedModules(session: Session): Promise<AmbientModule[]> {
  const { modules } = await session.program();
  const isSubpath = ({ name, package: info }: AmbientModule): boolean =>
    inNodeModules(info.dir) && splitSpecifier(name)[0] === describedName(info.name);
  return modules.filter((module) => !module.name.includes("*") && !isSubpath(module));
}

/** The program's ambient modules that `takes` accepts, by the package that declares them. */
export async function ambientModules(
  session: Session,
  takes: (module: AmbientModule) => boolean = () => true,
): Promise<Modules[]> {
  const groups = groupBy((await namedModules(session)).filter(takes), (each) => `${each.package.dir} ${each.config}`);
  return [...groups.values()].map((group) =>
    asModules(
      session,
      group[0]!,
      group.map(({ name }) => name),
    ),
  );
}

/** A name in the family of some ambient modules, as `$app/form` is, is no package's and no alias. */
async function failIfMisspelt(names: string[], name: string): Promise<undefined> {
  const family = /^(?:\$\w*\/|[\w-]+:)/.exec(name)?.[0];
  const kin = names.filter((other) => family !== undefined && other.startsWith(family));
  if (kin.length === 0) return undefined;
  throw notFound(
    `this project's program has no module ${name}`,
    `It has: ${clip(kin.sort().join(", "), LONGEST_LIST)}`,
  );
}

/** A query that starts with such a module, as `$app/forms.enhance` and `astro:content` do. */
export async function findInAmbientModule(session: Session, text: string): Promise<Match | undefined> {
  const { modules } = await session.program();
  const names = modules.map(({ name }) => name);
  const readings = specifierReadings(withoutCode(text.trim()));
  // A name that is written out wins over a pattern, which would take the item's name for part of the module's.
  const reading =
    readings.findLast(({ subpath }) => names.includes(subpath)) ??
    readings.find(({ subpath }) => bestPattern(names, subpath) !== undefined);
  if (!reading) return failIfMisspelt(names, readings[0]!.subpath);
  const module = modules[names.indexOf(bestPattern(names, reading.subpath)!)]!;
  return findInPackage(session, asModules(session, module, [reading.subpath]).owner, [reading]);
}

/** An export of any such module, by its name alone. */
export async function findAmbientExport(session: Session, path: string[]): Promise<Match | undefined> {
  const offering = await ambientModules(session, ({ exports }) => exports.includes(path[0]!));
  const scopes = await Promise.all(offering.map((modules) => session.along(modules, path)));
  return lookUpExport(
    scopes.flatMap((scope) => scope.modules()),
    path,
  );
}
