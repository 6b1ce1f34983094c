import { closeSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openToRead, readInto, sizeOf } from "../../src/util/descriptors.js";
import { glanceAt, readBytes } from "../../src/util/files.js";
import { tempDir } from "../support/project.js";

function fileOf(content) {
  const file = join(tempDir("read-"), "file");
  writeFileSync(file, content);
  return file;
}

test("a read stops at the end of the buffer or of the file, and a bad position is an error, not a crash", () => {
  const descriptor = openToRead(fileOf("abcdef"));
  const buffer = Buffer.alloc(4, ".");
  expect(sizeOf(descriptor)).toBe(6);
  expect([readInto(descriptor, buffer, 1), buffer.toString()]).toEqual([4, "bcde"]);
  expect([readInto(descriptor, buffer, 4), buffer.toString()]).toEqual([2, "efde"]);
  expect(readInto(descriptor, Buffer.alloc(0), 0)).toBe(0);
  expect(() => readInto(descriptor, buffer, 0.5)).toThrow(/position/);
  closeSync(descriptor);
});

test.each([0, 1, 2 ** 19 - 1, 2 ** 19, 2 ** 19 + 1])("a file of %i bytes is read whole", (size) => {
  const content = Buffer.alloc(size, "abc");
  const file = fileOf(content);
  expect(readBytes(file).equals(content)).toBe(true);
  expect(glanceAt(file).equals(content)).toBe(true);
});

test("a folder, a missing file and a path with a zero byte read as nothing", () => {
  const file = fileOf("text");
  for (const path of [join(file, ".."), `${file}.gone`, `${file}\0.gone`]) expect(readBytes(path)).toBeUndefined();
});
