import { basename } from "node:path";
import { rcompare, satisfies, valid } from "semver";
import { isRecent } from "./decisions.js";
import { format1Memo, hadSameSettings, isOfTarball } from "./format-1.js";
import { idOf, isSamePackage, publicPart, shareHash } from "./origin.js";
import type { Plan } from "./request.js";
import type { Settings } from "./settings/settings.js";
import { type NeededPackage, type Origin, Shelf, type Shelved } from "./shelf.js";

/** A stored fetch that answers a plan. */
export interface Found {
  copy: Shelved;
  /** When the registry was asked, where its answer may change. */
  askedAt?: number;
}

/** The parts that were asked of a registry, which did not have them. */
export function lackingParts({ parts = [] }: Shelved): NeededPackage[] {
  return parts.filter(({ wanted, origin }) => wanted && !origin);
}

/** Finds the copies on a package's shelf that answer one plan. */
export class CachedCopies {
  readonly shelf: Shelf;

  constructor(
    private readonly plan: Plan,
    readonly settings: Settings,
  ) {
    this.shelf = new Shelf(plan.root.name);
  }

  /** The key of the memo that says which release the plan's range or tag stood for. */
  get pickKey(): string {
    const { name, spec } = this.plan.root;
    return `${spec} from ${publicPart(this.settings.registryOf(name))}`;
  }

  /** The key of the memo that says when the registry last lacked the packages that a copy is missing. */
  lackKey(copy: Shelved): string {
    const keys = lackingParts(copy).map(({ steps }) => this.settings.accessKey(this.plan.choose(steps)!.name));
    return `${basename(copy.dir)} lacks ${keys.join()}`;
  }

  /** A copy that can be used without asking the registry: of an exact version, or of what a recent memo names. */
  current(): Found | undefined {
    const { spec } = this.plan.root;
    if (valid(spec) === spec) return this.unlessLackIsOld(this.copyOf({ version: spec }), undefined);
    const memo = this.shelf.recall(this.pickKey);
    if (!memo?.origin || memo.policy !== this.settings.pickingPolicy || !isRecent(memo.at)) return undefined;
    return this.unlessLackIsOld(this.copyOf(memo.origin), memo.at);
  }

  /** The most complete copy of a release that was fetched just as the plan would fetch it. */
  copyOf({ version, integrity }: Pick<Origin, "version" | "integrity">): Shelved | undefined {
    const isRelease = (copy: Shelved): boolean =>
      copy.version === version && (!integrity || shareHash(copy.parts?.[0]?.origin?.integrity, integrity));
    return this.ownCopies().find((copy) => isRelease(copy) && this.followsPlan(copy));
  }

  /** Whether each of a copy's dependencies is at the version that the plan asks for. */
  followsPlan({ parts = [] }: Shelved): boolean {
    return parts.slice(1).every(({ steps, wanted }) => wanted === idOf(this.plan.choose(steps)));
  }

  /** The best that the cache has, however old. Never a version outside the range, or another registry's package. */
  standIn(projectDir: string, isOffline: boolean): Shelved | undefined {
    const { spec } = this.plan.root;
    const own = this.ownCopies().sort((a, b) => Number(this.followsPlan(b)) - Number(this.followsPlan(a)));
    const old = this.format1Copies().filter((copy) => isOffline || hadSameSettings(copy, this.shelf, projectDir));
    const picked = this.shelf.recall(this.pickKey)?.origin?.version;
    const pickedBefore = format1Memo(this.shelf, spec)?.folder;
    return (
      own.find(({ version }) => version === picked) ??
      this.newestFitting(own) ??
      old.find(({ dir }) => basename(dir) === pickedBefore) ??
      this.newestFitting(old)
    );
  }

  private newestFitting(copies: Shelved[]): Shelved | undefined {
    const { spec } = this.plan.root;
    const fitting = copies.filter(({ version }) => satisfies(version, spec === "latest" ? "*" : spec));
    return fitting.sort((a, b) => rcompare(a.version, b.version))[0];
  }

  /** A copy that is missing packages serves only for a while, since the registry may have them by now. */
  private unlessLackIsOld(copy: Shelved | undefined, askedAt: number | undefined): Found | undefined {
    if (!copy || lackingParts(copy).length === 0) return copy && { copy, askedAt };
    const checkedAt = this.shelf.recall(this.lackKey(copy))?.at;
    return checkedAt && isRecent(checkedAt) ? { copy, askedAt: Math.min(checkedAt, askedAt ?? checkedAt) } : undefined;
  }

  /** The copies in which no package is a namesake from elsewhere, the most complete first. */
  private ownCopies(): Shelved[] {
    const isOwn = ({ steps, origin }: NeededPackage): boolean => {
      if (!origin) return true;
      const choice = this.plan.choose(steps);
      return choice !== undefined && isSamePackage(origin, choice, this.settings);
    };
    const copies = this.shelf.all().filter(({ parts }) => parts?.every(isOwn));
    return copies.sort((a, b) => lackingParts(a).length - lackingParts(b).length);
  }

  /** The copies in format 1, less those that are known to be of another package than the plan's. */
  private format1Copies(): Shelved[] {
    const { root } = this.plan;
    const all = this.shelf.all();
    const typesSpec = this.plan.types?.spec;
    const namesakes = all
      .flatMap(({ parts }) => parts?.[0]?.origin ?? [])
      .filter((origin) => !isSamePackage(origin, root, this.settings));
    const isNamesake = (copy: Shelved): boolean =>
      namesakes.some(({ integrity }) => integrity && isOfTarball(copy, integrity, typesSpec));
    // Format 1 named folders for the registry's checksum, which a lockfile's SHA-1 cannot be compared with.
    const locked = root.locked?.integrity?.split(/\s+/).find((hash) => hash.startsWith("sha512-"));
    const copies = all.filter(({ format }) => format === 1);
    return copies.filter((copy) => (locked ? isOfTarball(copy, locked, typesSpec) : !isNamesake(copy)));
  }
}
