import { validRange } from "semver";
import { failure } from "../model/errors.js";
import { findInstalled } from "../project/installed.js";
import { readManifest, typesNameOf } from "../util/manifest.js";
import { type Chooser, lockedChoice } from "./chooser.js";
import type { Choice, DependencyStep, Plan, Request, Wanted } from "./request.js";
import { FetchRefused } from "./settings/unfollowed.js";
import { isRegistrySpec, MATCHING_TYPES, registrySpec } from "./spec.js";

const OWN_CODE = /^(?:workspace|link|portal|catalog):|^(?:file:|\.{1,2}\/)(?!.*\.(?:tgz|tar|gz)$)/;

type Below = (parent: Choice, step: DependencyStep) => Choice | undefined;

function chooseAlong(root: Choice, types: Choice | undefined, below: Below): Plan["choose"] {
  const next = (parent: Choice | undefined, step: DependencyStep): Choice | undefined => {
    if (!parent) return undefined;
    if (step.specifier !== undefined) return below(parent, step);
    return (parent === root && types) || { name: step.as, spec: MATCHING_TYPES };
  };
  return (steps) => steps.reduce(next, root);
}

function publishedPlan({ name, spec, typesSpec }: Wanted): Plan {
  if (!isRegistrySpec(spec)) {
    throw failure(`"${spec}" is not a version, range or tag`, `Try ${name}@1.2.3, ${name}@1 or ${name}@latest.`);
  }
  const root = { name, spec };
  const types = typesSpec === undefined ? undefined : { name: typesNameOf(name), spec: typesSpec };
  const choose = chooseAlong(root, types, (_parent, { as, specifier }) => registrySpec(as, specifier!));
  return { root, types, choose, describe: () => [] };
}

/** A plan for what the project installs under the name `imported`. */
function projectPlan(imported: string, root: Choice, types: Choice | undefined, chooser: Chooser): Plan {
  const reason = root.locked ? `the version in ${chooser.lockfile?.name}` : `the range ${root.spec} in package.json`;
  const patched = [root, types].filter((choice) => choice?.isPatched);
  return {
    root,
    types,
    choose: chooseAlong(root, types, (parent, step) => chooser.below(parent, step)),
    describe: ({ name, version }) => [
      `${imported} is not installed; using ${name} ${version} fetched from the registry, by ${reason}`,
      ...patched.map((choice) => `the project's patch of ${choice?.name} is not applied`),
    ],
  };
}

function declaredChoice(name: string, chooser: Chooser): Choice | undefined {
  const specifier = chooser.specifierOf(name);
  const choice = chooser.direct(name);
  if (choice || specifier === undefined) return choice;
  const withoutPassword = specifier.replace(/\/\/[^/@]*@/, "//");
  throw failure(
    `${name} is not installed, and tsgrox fetches only from the registry, not "${withoutPassword}"`,
    "Install the project's dependencies.",
  );
}

function declaredPlan(name: string, chooser: Chooser): Plan {
  const types = declaredChoice(typesNameOf(name), chooser);
  const own = declaredChoice(name, chooser);
  return own ? projectPlan(name, own, types, chooser) : projectPlan(name, types!, undefined, chooser);
}

function lockedPlan(name: string, spec: string | undefined, chooser: Chooser): Plan {
  const isTag = spec !== undefined && validRange(spec) === null;
  const locked = isTag ? undefined : chooser.anywhere(name, spec);
  if (!locked) return publishedPlan({ name, spec: spec ?? "latest" });
  return projectPlan(name, lockedChoice(locked), undefined, chooser);
}

/** A tarball, a repository or a named registry says that the registry's package of that name may be a stranger's. */
function requireFromRegistry(name: string, chooser: Chooser): void {
  for (const declared of chooser.project.dependencies.keys()) {
    const written = chooser.project.dependencies.get(declared)!;
    const specifier = declared === name ? chooser.specifierOf(name)! : written;
    if (registrySpec(declared, specifier) || OWN_CODE.test(specifier)) continue;
    const dir = findInstalled(declared, chooser.project.dir);
    if (declared === name || (dir && readManifest(dir)?.name === name))
      throw new FetchRefused(name, {
        what: `the specifier of ${declared} in package.json, which names another source`,
      });
  }
}

/** What the project means by a name: with `"kit": "npm:@acme/kit@1"`, kit@2 is a version of @acme/kit. */
function publishedName(name: string, chooser: Chooser): string {
  const specifier = chooser.specifierOf(name);
  return (specifier !== undefined && registrySpec(name, specifier)?.name) || name;
}

export function planFor(request: Request, chooser: Chooser, isRegistryGiven: boolean): Plan {
  switch (request.type) {
    case "published":
      return publishedPlan(request);
    case "locked":
      if (!isRegistryGiven) requireFromRegistry(request.name, chooser);
      return lockedPlan(publishedName(request.name, chooser), request.spec, chooser);
    case "types-only":
      return lockedPlan(typesNameOf(request.name), request.isLockIgnored ? "latest" : undefined, chooser);
    case "declared":
      return declaredPlan(request.name, chooser);
  }
}
