import { availableParallelism } from "node:os";
import { currentPackage } from "../lookup/find/find.js";
import type { Session } from "../lookup/session.js";
import { messageOf } from "../model/errors.js";
import type { Options, Reporter } from "../model/options.js";
import type { Package } from "../resolve/project/package.js";
import { inSession } from "./answer.js";
import { guidesOf } from "./guides/guides.js";

/** Builds what a lookup, a search and a query with no package name would each need first. */
async function prepare(session: Session, owner: Package): Promise<void> {
  const root = { owner, subpaths: [""] };
  await session.warm(owner);
  await session.along(root, []);
  await session.offering(root, "");
  await session.offering(await session.otherModules(owner), "");
  const isOwn = (await session.ownPackages()).some(({ target }) => target.dir === owner.target.dir);
  for (const modules of await session.modulesOf(owner)) await session.catalog(modules);
  // A search of the whole project covers only a dependency's main modules.
  if (!isOwn) await session.catalog(await session.mainModules(owner));
  for (const modules of isOwn ? await session.innerModules(owner) : []) await session.offering(modules, "");
  await guidesOf(session, owner);
}

/** Indexes the project and its direct dependencies, one package to a core. Returns the names that failed. */
export function warm(options: Options, reporter: Reporter): Promise<string[]> {
  return inSession(options, { ...reporter, begin: () => () => {} }, async (session) => {
    const current = currentPackage(session);
    const own = [current, ...(await session.membersOf(current))];
    const tasks: [string, () => Promise<unknown>][] = [
      ...own.map((owner): [string, () => Promise<unknown>] => [owner.name, () => prepare(session, owner)]),
      ...session.locator
        .directNames()
        .map((name): [string, () => Promise<unknown>] => [
          name,
          async () => prepare(session, (await session.locator.find(name, "direct"))!),
        ]),
    ];
    const end = reporter.begin(`warming ${tasks.length} packages`);
    const queue = tasks.values();
    const failed: string[] = [];
    const work = async (): Promise<void> => {
      for (const [name, task] of queue) {
        const problem = await task().then(() => undefined, messageOf);
        if (problem) failed.push(name);
        if (problem) reporter.note(`${name}: ${problem}`);
      }
    };
    await Promise.all(Array.from({ length: availableParallelism() }, work));
    end(true);
    reporter.note(`indexed ${tasks.length - failed.length} of ${tasks.length} packages`);
    return failed;
  });
}
