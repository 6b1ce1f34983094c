import { closeSync } from "node:fs";
import { readInto, sizeOf } from "../util/descriptors.js";
import { checksum } from "../util/hash.js";

/**
 * A file of numbered records, so that a query reads only those it needs:
 * a header, a table of (offset, length, checksum), then the records, each padded to eight bytes.
 */
const FORMAT_VERSION = 2;

const MAGIC = 0x58524754;
const HEADER_BYTES = 16;
const ROW_BYTES = 12;
const WORD_BYTES = 4;
const ALIGNMENT = 8;
const WINDOW_BYTES = 16_384;

export class DamagedFile extends Error {
  constructor(readonly file: string | undefined) {
    super(`the cache file ${file ?? "in memory"} is damaged`);
  }
}

function padded(length: number): number {
  return Math.ceil(length / ALIGNMENT) * ALIGNMENT;
}

/** UTF-8 takes at most this many bytes for each unit of a JavaScript string. */
const MOST_BYTES_PER_UNIT = 3;

export function encodeRecords(records: (string | Uint8Array)[]): Uint8Array {
  let offset = padded(HEADER_BYTES + records.length * ROW_BYTES);
  // Measuring each text would take as long as writing it, and the pages that stay empty cost nothing.
  const mostOf = (record: string | Uint8Array): number =>
    padded(record.length * (typeof record === "string" ? MOST_BYTES_PER_UNIT : 1));
  const file = Buffer.alloc(records.reduce((total, record) => total + mostOf(record), offset));
  const words = new Int32Array(file.buffer);
  records.forEach((record, number) => {
    const length =
      typeof record === "string"
        ? file.write(record, offset)
        : Buffer.from(record.buffer, record.byteOffset, record.length).copy(file, offset);
    const end = offset + padded(length);
    const row = (HEADER_BYTES + number * ROW_BYTES) / WORD_BYTES;
    words[row] = offset;
    words[row + 1] = length;
    words[row + 2] = checksum(words, offset / WORD_BYTES, end / WORD_BYTES) ^ length;
    offset = end;
  });
  words.set([MAGIC, FORMAT_VERSION, offset, records.length]);
  return file.subarray(0, offset);
}

/** A stretch of a file. Both views start at `offset`, which is a multiple of eight. */
interface Window {
  offset: number;
  bytes: Buffer;
  words: Int32Array;
}

export class Records {
  private readonly size: number;
  private readonly count: number;
  /** The records that one answer needs mostly lie side by side, and so do their rows. */
  private table: Window;
  private data: Window;

  /** `source` is the bytes, or an open descriptor: that keeps reading one version while another process replaces it. */
  constructor(
    private readonly source: Uint8Array | number,
    readonly file?: string,
  ) {
    this.size = typeof source === "number" ? sizeOf(source) : source.length;
    this.table = this.read(0, HEADER_BYTES);
    this.data = this.table;
    const [magic, version, size, count] = this.table.words.subarray(0, HEADER_BYTES / WORD_BYTES);
    if (magic !== MAGIC || version !== FORMAT_VERSION || size !== this.size) throw new DamagedFile(file);
    this.count = count!;
  }

  /** The bytes start at a multiple of eight, so that they can be viewed as numbers. */
  bytes(number: number): Buffer {
    const [start, end] = this.load(number);
    return this.data.bytes.subarray(start, end);
  }

  /** As `bytes`, with no checksum. It is for a record whose use shows any damage. */
  unchecked(number: number): Buffer {
    const [start, end] = this.locate(number);
    return this.data.bytes.subarray(start, end);
  }

  json<T>(number: number): T {
    const [start, end] = this.load(number);
    return JSON.parse(this.data.bytes.toString("utf8", start, end)) as T;
  }

  close(): void {
    if (typeof this.source === "number") closeSync(this.source);
  }

  /** Checks a record, and returns where it lies in `data`. */
  private load(number: number): [start: number, end: number] {
    const [start, end, expected] = this.locate(number);
    const sum = checksum(this.data.words, start / WORD_BYTES, padded(end) / WORD_BYTES);
    if ((sum ^ (end - start)) !== expected) throw new DamagedFile(this.file);
    return [start, end];
  }

  /** Brings a record into `data`. */
  private locate(number: number): [start: number, end: number, checksum: number] {
    if (!(number < this.count)) throw new DamagedFile(this.file);
    const row = HEADER_BYTES + number * ROW_BYTES;
    this.table = this.holding(this.table, row, ROW_BYTES);
    const { words } = this.table;
    const first = (row - this.table.offset) / WORD_BYTES;
    const offset = words[first]!;
    const length = words[first + 1]!;
    if (length < 0 || offset % ALIGNMENT !== 0) throw new DamagedFile(this.file);
    this.data = this.holding(this.data, offset, padded(length));
    const start = offset - this.data.offset;
    return [start, start + length, words[first + 2]!];
  }

  private holding(window: Window, offset: number, length: number): Window {
    const holds = offset >= window.offset && offset + length <= window.offset + window.bytes.length;
    return holds ? window : this.read(offset, length);
  }

  private read(from: number, least: number): Window {
    if (from < 0 || from + least > this.size) throw new DamagedFile(this.file);
    const offset = from - (from % WINDOW_BYTES);
    const length = Math.min(Math.max(WINDOW_BYTES, padded(from + least - offset)), this.size - offset);
    const bytes = Buffer.allocUnsafeSlow(length);
    if (typeof this.source !== "number") bytes.set(this.source.subarray(offset, offset + length));
    else if (readInto(this.source, bytes, offset) !== length) throw new DamagedFile(this.file);
    return { offset, bytes, words: new Int32Array(bytes.buffer, 0, Math.floor(length / WORD_BYTES)) };
  }
}
