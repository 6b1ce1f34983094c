import { constants, fstatSync, openSync, readSync } from "node:fs";
import { binding, FIELD } from "./fs-binding.js";

// Node.js compiles its wrappers of these calls on first use, which would be a tenth of what a warm query adds to its start.

const LONGEST_READ = 2 ** 31 - 1;

/** Opening does not wait, so that a named pipe in a package cannot hang a query. */
export function openToRead(file: string): number {
  const flags = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);
  return binding && !file.includes("\0") ? binding.open(file, flags, 0) : openSync(file, flags);
}

/** Fills `buffer` from `position` on, as far as the file goes. Returns how many bytes that is. */
export function readInto(descriptor: number, buffer: Uint8Array, position: number): number {
  const fs = binding && Number.isSafeInteger(position) ? binding : { read: readSync };
  let filled = 0;
  while (filled < buffer.length) {
    const wanted = Math.min(buffer.length - filled, LONGEST_READ);
    const count = fs.read(descriptor, buffer, filled, wanted, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

export function sizeOf(descriptor: number): number {
  return binding ? binding.fstat(descriptor, false, undefined, false)[FIELD.size]! : fstatSync(descriptor).size;
}

export function isCharacterDevice(descriptor: number): boolean {
  const mode = binding ? binding.fstat(descriptor, false, undefined, false)[FIELD.mode]! : fstatSync(descriptor).mode;
  return (mode & constants.S_IFMT) === constants.S_IFCHR;
}
