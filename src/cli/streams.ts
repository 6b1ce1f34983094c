import { fstatSync, writeSync } from "node:fs";
import { codeOf } from "../model/errors.js";

export interface Stream {
  write(text: string): void;
  readonly isTerminal: boolean;
}

export interface Streams {
  out: Stream;
  err: Stream;
}

function isTerminal(descriptor: number): boolean {
  try {
    return (
      fstatSync(descriptor).isCharacterDevice() && (require("node:tty") as typeof import("node:tty")).isatty(descriptor)
    );
  } catch {
    return false;
  }
}

function writeAll(descriptor: number, bytes: Buffer): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const code = codeOf(error);
      // The reader has what it wants, as `| head` does.
      if (code === "EPIPE" || code === "EOF" || code === "ECONNRESET") return;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Writes to the descriptor itself: setting up `process.stdout` costs a tenth of a warm query. */
function streamOf(descriptor: 1 | 2): Stream {
  const terminal = isTerminal(descriptor);
  return {
    isTerminal: terminal,
    // A Windows console needs Node's translation from UTF-8.
    write: (text) =>
      terminal
        ? void process[descriptor === 1 ? "stdout" : "stderr"].write(text)
        : writeAll(descriptor, Buffer.from(text)),
  };
}

export function processStreams(): Streams {
  return { out: streamOf(1), err: streamOf(2) };
}
