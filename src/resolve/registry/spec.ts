import { validRange } from "semver";

/** Whether a specifier is a version, range or tag, and so the registry's to resolve. */
export function isRegistrySpec(spec: string): boolean {
  return validRange(spec) !== null || /^[A-Za-z][\w.-]*$/.test(spec);
}
