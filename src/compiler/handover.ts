// The compiler's client cannot join a process that runs already. These two lean on how the pinned one is built.
import type { Handover } from "../model/job.js";
import type { API } from "./native.js";

function nothing(): void {}

function pipe(fd: number): object {
  return { _handle: { fd }, pause: nothing, unref: nothing, destroy: nothing };
}

/** As much of a child process as the client uses. The main thread ends the real one. */
export function standIn({ input, output }: Handover): object {
  return { stdin: pipe(input), stdout: pipe(output), unref: nothing, kill: nothing };
}

/** Drops the client's first messages, which have been sent for it. */
export function skipMessages(api: API, count: number): void {
  const { channel } = (api as unknown as { client: { channel: { writeTuple(): void } } }).client;
  const { writeTuple } = channel;
  let left = count;
  channel.writeTuple = () => {
    if (--left === 0) channel.writeTuple = writeTuple;
  };
}
