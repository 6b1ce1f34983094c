import { constants, fstatSync, openSync, readSync } from "node:fs";

const LONGEST_READ = 2 ** 31 - 1;

/** Opening does not wait, so that a named pipe in a package cannot hang a query. */
export function openToRead(file: string): number {
  return openSync(file, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
}

/** Fills `buffer` from `position` on, as far as the file goes. Returns how many bytes that is. */
export function readInto(descriptor: number, buffer: Uint8Array, position: number): number {
  let filled = 0;
  while (filled < buffer.length) {
    const wanted = Math.min(buffer.length - filled, LONGEST_READ);
    const count = readSync(descriptor, buffer, filled, wanted, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

export function sizeOf(descriptor: number): number {
  return fstatSync(descriptor).size;
}

export function isCharacterDevice(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice();
}
