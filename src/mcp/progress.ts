import type { ServerContext } from "@modelcontextprotocol/server";
import type { Reporter } from "../model/options.js";
import { withoutControls } from "../render/controls.js";

export type Request = ServerContext["mcpReq"];

/** Clients restart a call's timeout at each notification, so long work repeats its own. */
const REPEAT_MS = 2000;

/** Announces work to a client that has asked for progress. The total is not known, so the number only counts up. */
export function progressOf({ _meta, notify }: Request): Reporter["begin"] {
  const progressToken = _meta?.progressToken;
  if (progressToken === undefined) return () => () => {};
  let progress = 0;
  return (work) => {
    const send = (): void => {
      const params = { progressToken, progress: ++progress, message: withoutControls(work) };
      // Sending fails only once the client has gone.
      notify({ method: "notifications/progress", params }).catch(() => {});
    };
    send();
    const timer = setInterval(send, REPEAT_MS).unref();
    return () => clearInterval(timer);
  };
}
