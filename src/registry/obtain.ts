import { notFound, type TsgroxError } from "../model/errors.js";
import { withLock } from "../store/lock.js";
import { hashText } from "../util/hash.js";
import { CachedCopies, type Found } from "./cached-copies.js";
import { type Chooser, chooserFor } from "./chooser.js";
import { keepDecision } from "./decide.js";
import { NotCached, Unreachable } from "./faults.js";
import { FORMAT_1_NOTE } from "./format-1.js";
import { planFor } from "./plan.js";
import type { Fetching, Obtained, Plan, Request } from "./request.js";
import { loadSettings, type Settings } from "./settings/settings.js";

interface Outcome extends Found {
  /** Why the cache stood in for the registry, and what that may cost. */
  caveats?: string[];
  /** Set where the next query should try the registry again. */
  isStopgap?: boolean;
}

/** What each way of answering a request needs. */
interface Context {
  plan: Plan;
  settings: Settings;
  copies: CachedCopies;
  fetching: Fetching;
}

const settingsByChooser = new WeakMap<Chooser, Promise<Settings>>();

function settingsOf(chooser: Chooser, { registry }: Fetching): Promise<Settings> {
  if (!settingsByChooser.has(chooser))
    settingsByChooser.set(chooser, loadSettings(chooser.installer, chooser.inputs, registry));
  return settingsByChooser.get(chooser)!;
}

/** The best that the cache has. Throws `problem`, the reason that the registry did not answer, if it has nothing. */
function fromCache({ plan, copies, fetching }: Context, problem: TsgroxError): Outcome {
  const isOffline = problem instanceof NotCached;
  const copy = copies.standIn(fetching.project.dir, isOffline);
  if (!copy) throw problem;
  const { name, spec } = plan.root;
  const doubt = copy.version === spec ? "" : `, which may not be the newest for ${spec}`;
  const caveats = [
    `${isOffline ? "offline" : problem.message}; answering from the cache with ${name} ${copy.version}${doubt}`,
  ];
  if (!copy.parts) caveats.push(FORMAT_1_NOTE);
  if (!copies.followsPlan(copy)) caveats.push("its dependencies are at other versions than this project's");
  return { copy, caveats, isStopgap: !isOffline };
}

async function fromRegistry(context: Context): Promise<Outcome> {
  const { plan, settings, copies, fetching } = context;
  const { download } = await import("./download.js");
  const lock = `fetch-${hashText(`${plan.root.name}@${plan.root.spec}`).toString(36)}`;
  try {
    return await withLock(lock, async () => copies.current() ?? download(plan, settings, fetching.reporter));
  } catch (error) {
    if (error instanceof Unreachable) return fromCache(context, error);
    throw error;
  }
}

async function find(context: Context): Promise<Outcome> {
  const { plan, settings, copies, fetching } = context;
  // A copy from the registry that we would guess at may be a stranger's package too.
  if (!fetching.offline) settings.requireFollowed(plan.root.name);
  const current = copies.current();
  if (current) return current;
  const request = `${plan.root.name}@${plan.root.spec}`;
  if (fetching.offline) return fromCache(context, new NotCached(request, "--offline"));
  if (settings.isOffline) return fromCache(context, new NotCached(request, "the package manager's offline setting"));
  return fromRegistry(context);
}

/** Asking a public registry for the types of a private package would leak its name, and let a stranger answer. */
function requireSameRegistry(name: string, { root }: Plan, settings: Settings): void {
  if (root.locked || settings.registryOf(name) === settings.registryOf(root.name)) return;
  throw notFound(`${root.name} is not asked for, since its registry is not that of ${name}`);
}

/** Answers a request by the project's settings and lockfile, and keeps the decision under `key` for the next query. */
export async function obtain(key: string, request: Request, fetching: Fetching): Promise<Obtained> {
  const chooser = chooserFor(fetching.project);
  const plan = planFor(request, chooser, fetching.registry !== undefined);
  const settings = (await settingsOf(chooser, fetching)).withLockedAddress(plan.root.name, plan.root.locked?.tarball);
  if (request.type === "types-only") requireSameRegistry(request.name, plan, settings);
  const copies = new CachedCopies(plan, settings);
  const { copy, askedAt, caveats = [], isStopgap } = await find({ plan, settings, copies, fetching });
  const { name, version } = copy.real ?? copy;
  const notes = [...new Set([...caveats, ...copy.notes, ...plan.describe({ name, version })])];
  const obtained: Obtained = { dir: copy.dir, name, version, notes, askedAt };
  // Any new fetch of the package changes its shelf, and may be a better answer.
  const stored = [copies.shelf.dir, ...copies.shelf.vitalFiles(copy.dir)];
  if (!isStopgap) keepDecision(key, obtained, chooser.inputs.basis(stored));
  return obtained;
}
