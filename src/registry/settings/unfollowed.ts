import { TsgroxError } from "../../model/errors.js";
// Copying each package manager's settings is a race that cannot be won, and asking pnpm or Yarn would run the
// project's hooks. So a setting that may bear on a request, and that is not followed, is only noticed.

/** A setting for which no request is made, since the package manager's might be another. */
export interface Unfollowed {
  /** Names the setting and where it stands, and never its value. */
  what: string;
  /** Set where it bears only on the requests to one host. */
  host?: string;
}

const BEARS_ON_REQUESTS =
  /registr|auth|token|password|username|proxy|network|cert|ssl|tls|^(?:https)?(?:ca|key)(?:file|filepath)?$|localaddress|pnpmfile|configdependencies|onconflict|userconfig|yarnrc|defaultrc/;
/** These match too, but tell only how fast to ask, how to log in, publish and audit, or what a lockfile records. */
const HARMLESS =
  /timeout|concurrency|retry|publish|audit|^alwaysauth$|^authtype$|author|^omitlockfile|^namedregistries$|supportstimefield/;

/** `https-proxy`, `httpsProxy` and `HTTPS_PROXY` are one setting. */
function folded(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

/** The names in `table` that bear on requests, apart from those that are `followed`. */
export function othersIn(table: object, followed: RegExp, source: string): Unfollowed[] {
  const bears = (name: string): boolean => BEARS_ON_REQUESTS.test(folded(name)) && !HARMLESS.test(folded(name));
  const names = Object.keys(table).filter((name) => !followed.test(name) && bears(name));
  return names.map((name) => ({ what: `${name} in ${source}` }));
}

/** The host of a key such as `//host/path/:_authToken`. */
export function hostOfKey(key: string): string | undefined {
  return /^\/\/([^/$]+)\//.exec(key)?.[1];
}

export class FetchRefused extends TsgroxError {
  constructor(name: string, { what }: Unfollowed) {
    super(
      "failed",
      `${name} was not fetched: tsgrox cannot tell what your package manager would ask, because of ${what}`,
      "Install the package, or name the registry with --registry <url>.",
    );
  }
}
