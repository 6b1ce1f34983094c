import { writeSync } from "node:fs";
import { codeOf } from "../model/errors.js";
import { isCharacterDevice } from "../util/descriptors.js";

export interface Stream {
  write(text: string): void;
  readonly isTerminal: boolean;
  /** The terminal's columns at this moment. */
  width(): number;
}

export interface Streams {
  out: Stream;
  err: Stream;
}

/** For a terminal that does not tell its size. */
const USUAL_WIDTH = 80;
const FULL_PIPE_MS = 1;

/** `node:tty` takes time to load, so it is asked only about a character device. */
function isTerminal(descriptor: number): boolean {
  try {
    return isCharacterDevice(descriptor) && (require("node:tty") as typeof import("node:tty")).isatty(descriptor);
  } catch {
    return false;
  }
}

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)), 0, 0, milliseconds);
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
      // The pipe is full and does not block, so the reader is given a moment.
      sleep(FULL_PIPE_MS);
    }
  }
}

/** Writes to the descriptor itself: setting up `process.stdout` costs a tenth of a warm query. */
function streamOf(descriptor: 1 | 2): Stream {
  const terminal = isTerminal(descriptor);
  const name = descriptor === 1 ? "stdout" : "stderr";
  return {
    isTerminal: terminal,
    width: () => process[name].columns || USUAL_WIDTH,
    // A Windows console needs Node's translation from UTF-8.
    write: (text) => (terminal ? void process[name].write(text) : writeAll(descriptor, Buffer.from(text))),
  };
}

export function processStreams(): Streams {
  return { out: streamOf(1), err: streamOf(2) };
}
