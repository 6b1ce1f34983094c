import { availableParallelism } from "node:os";
import { ambientModules } from "../lookup/find/ambient.js";
import { currentPackage } from "../lookup/find/find.js";
import type { IndexEntry } from "../lookup/scope.js";
import type { Session } from "../lookup/session.js";
import { batchesOf } from "../lookup/warmed.js";
import { messageOf } from "../model/errors.js";
import type { Options, Reporter } from "../model/options.js";
import type { Package } from "../project/package.js";
import { inSession } from "./answer.js";
import { guidesOf } from "./guides/guides.js";

/** Some work on the package of this name. It may lead to more. */
interface Task {
  name: string;
  run(session: Session): Promise<Task[]>;
}

/** Builds what a lookup in the root, a search and a query with no package name would each need first. */
async function prepare(session: Session, owner: Package): Promise<void> {
  const root = { owner, subpaths: [""] };
  await session.along(root, []);
  await session.offering(root, "");
  await session.offering(await session.otherModules(owner), "");
  const isOwn = (await session.ownPackages()).some(({ target }) => target.dir === owner.target.dir);
  for (const modules of await session.modulesOf(owner)) await session.catalog(modules);
  // A search of the whole project covers only a dependency's main modules.
  if (!isOwn) await session.catalog(await session.mainModules(owner));
  for (const modules of isOwn ? await session.innerModules(owner) : []) await session.offering(modules, "");
  const ambient = owner.target.dir === session.project.dir ? await ambientModules(session) : [];
  for (const modules of ambient) await session.catalog(modules);
  await guidesOf(session, owner);
}

/** Tasks for the exports of a package's subpaths, and of the modules that its root exports as namespaces. */
async function furtherTasks(session: Session, name: string, owner: Package, exports: IndexEntry[]): Promise<Task[]> {
  const describing = (subpaths: string[], path: string[]): Task => ({
    name,
    run: (later) => later.index({ owner, subpaths }, "exports", path).then(() => []),
  });
  const namespaces = exports.filter((entry) => entry.kind === "namespace" && entry.item.isModule);
  return [
    ...namespaces.map((namespace) => describing([""], [namespace.name])),
    ...batchesOf(await session.layout(owner)).map((batch) => describing(batch, [])),
  ];
}

function packageTask(name: string, find: (session: Session) => Promise<Package | undefined>): Task {
  const run = async (session: Session): Promise<Task[]> => {
    const owner = (await find(session))!;
    const exports = (await session.index({ owner, subpaths: [""] }, "exports")).module("")?.members() ?? [];
    await prepare(session, owner);
    return furtherTasks(session, name, owner, exports);
  };
  return { name, run };
}

async function packageTasks(session: Session): Promise<Task[]> {
  const current = currentPackage(session);
  const own = [current, ...(await session.membersOf(current))];
  return [
    ...own.map((owner) => packageTask(owner.name, async () => owner)),
    ...session.locator.directNames().map((name) => packageTask(name, ({ locator }) => locator.find(name, "direct"))),
  ];
}

/** Indexes the project and its direct dependencies. Returns the names of the packages that could not be indexed. */
export async function warm(options: Options, reporter: Reporter): Promise<string[]> {
  const quiet: Reporter = { ...reporter, begin: () => () => {} };
  const failed = new Set<string>();
  // A session holds on to all that it builds, so each task has its own.
  const attempt = ({ name, run }: Task): Promise<Task[]> =>
    inSession(options, quiet, run).catch((error: unknown) => {
      if (!failed.has(name)) reporter.note(`${name}: ${messageOf(error)}`);
      failed.add(name);
      return [];
    });
  const runAll = async (tasks: Task[], work: string): Promise<Task[]> => {
    const end = reporter.begin(work);
    const further: Task[] = [];
    const queue = tasks.values();
    const onOneCore = async (): Promise<void> => {
      for (const task of queue) further.push(...(await attempt(task)));
    };
    await Promise.all(Array.from({ length: availableParallelism() }, onOneCore));
    end(true);
    return further;
  };

  const packages = await inSession(options, quiet, packageTasks);
  // The roots come first, so that a run that is cut short has done what most queries need.
  const further = await runAll(packages, `warming ${packages.length} packages`);
  await runAll(further, "warming their subpaths");
  reporter.note(`indexed ${packages.length - failed.size} of ${packages.length} packages`);
  return [...failed];
}
