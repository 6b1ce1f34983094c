import fetch, { type FetchOptions } from "make-fetch-happen";
import registryFetch from "npm-registry-fetch";
import type { NpmValues } from "./settings/overlay.js";

type Response = Awaited<ReturnType<typeof fetch>>;

const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

/** What npm's settings hold for an address. Its published types leave this out. */
const { getAuth } = registryFetch as unknown as {
  getAuth(address: string, options: NpmValues): Partial<Record<"token" | "auth" | "cert" | "key", string>>;
};

function networkOptions(options: NpmValues): FetchOptions {
  const { ca, cert, key, localAddress, maxSockets, noProxy, httpsProxy, proxy, strictSSL } = options;
  return { ca, cert, key, localAddress, maxSockets, noProxy, proxy: httpsProxy || proxy, strictSSL };
}

/**
 * Gets an address under npm's settings, and throws with the `statusCode` of a refusal. npm's own client would carry a
 * token along a redirect to another port of the same host, so redirects are followed here.
 */
export async function get(
  address: string,
  accept: string,
  settings: NpmValues,
  limits: FetchOptions,
): Promise<Response> {
  const { token, auth, cert, key } = getAuth(address, settings);
  const authorization = token ? `Bearer ${token}` : auth && `Basic ${auth}`;
  const headers = { accept, "user-agent": String(settings.userAgent) };
  const anonymous = { ...networkOptions(settings), ...limits, headers, redirect: "manual" as const };
  const credentialed = {
    ...anonymous,
    ...(cert && { cert, key }),
    headers: { ...headers, ...(authorization && { authorization }) },
  };
  let url = new URL(address);
  let hasLeftOrigin = false;
  for (let redirects = 0; ; redirects++) {
    const response = await fetch(url.href, hasLeftOrigin ? anonymous : credentialed);
    if (response.ok) return response;
    response.body.resume();
    const location = REDIRECTS.includes(response.status) && response.headers.get("location");
    if (!location || redirects === MOST_REDIRECTS)
      throw Object.assign(new Error("refused"), { statusCode: response.status, code: `E${response.status}` });
    const next = new URL(location, url);
    hasLeftOrigin ||= next.origin !== url.origin;
    url = next;
  }
}
