import { validRange } from "semver";
import { isPackageName } from "../util/manifest.js";
import { splitId } from "./lockfiles/entry.js";
import type { Choice } from "./request.js";

/** The spec of an @types package that is picked to match the package that it describes. No tag can have a space. */
export const MATCHING_TYPES = "matching types";

const TARBALL_FILE = /\.(?:tgz|tar|tar\.gz)$/i;

/** Whether a specifier is a version, range or tag, and so the registry's to resolve. */
export function isRegistrySpec(spec: string): boolean {
  return validRange(spec, { loose: true }) !== null || (/^\w[\w.-]*$/.test(spec) && !TARBALL_FILE.test(spec));
}

/** JSR serves `@scope/name` to npm's clients as `@jsr/scope__name`. A `jsr:` specifier may leave the name out. */
function fromJsr(name: string, rest: string): [name: string, spec: string] {
  const [published, spec] = rest.startsWith("@") ? splitId(rest) : [name, rest];
  return [`@jsr/${published.slice(1).replace("/", "__")}`, spec];
}

function nameAndSpec(name: string, specifier: string): [name: string, spec: string] {
  const [, protocol, rest = ""] = /^(npm|jsr):(.*)$/.exec(specifier) ?? [];
  if (!protocol) return [name, specifier];
  if (protocol === "jsr") return fromJsr(name, rest);
  // Yarn writes a plain range as `npm:^1.0.0`.
  return rest !== "" && validRange(rest) !== null ? [name, rest] : splitId(rest);
}

/** The specifier that Yarn's `patch:name@specifier#file` applies its patch to. */
export function withoutPatch(specifier: string): string {
  const patched = /^patch:([^#]*)/.exec(specifier)?.[1];
  if (patched === undefined) return specifier;
  const decoded = patched.replace(/%([\dA-F]{2})/gi, (_all, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return withoutPatch(splitId(decoded)[1]);
}

/** What a dependency's specifier asks of the registry. Undefined for git, file and URL dependencies. */
export function registrySpec(name: string, specifier: string): Choice | undefined {
  const [published, spec] = nameAndSpec(name, withoutPatch(specifier));
  if (!isPackageName(published) || !isRegistrySpec(spec)) return undefined;
  return { name: published, spec: spec || "*", isPatched: specifier.startsWith("patch:") };
}
