import { closeSync, fstatSync, readSync } from "node:fs";
import { checksum } from "../util/hash.js";

/**
 * A file of numbered records, so that a query reads only those it needs:
 * a header, a table of (offset, length, checksum), then the records, each padded to eight bytes.
 */
const FORMAT_VERSION = 2;

const MAGIC = 0x58524754;
const HEADER_BYTES = 16;
const ROW_BYTES = 12;

export class DamagedFile extends Error {
  constructor(readonly file: string | undefined) {
    super(`the cache file ${file ?? "in memory"} is damaged`);
  }
}

function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}

export function encodeRecords(records: (string | Uint8Array)[]): Uint8Array {
  const lengths = records.map((record) => Buffer.byteLength(record));
  let offset = padded(HEADER_BYTES + records.length * ROW_BYTES);
  const file = Buffer.alloc(lengths.reduce((total, length) => total + padded(length), offset));
  file.writeUInt32LE(MAGIC, 0);
  file.writeUInt32LE(FORMAT_VERSION, 4);
  file.writeUInt32LE(file.length, 8);
  file.writeUInt32LE(records.length, 12);
  records.forEach((record, number) => {
    const length = lengths[number]!;
    if (typeof record === "string") file.write(record, offset);
    else file.set(record, offset);
    const row = HEADER_BYTES + number * ROW_BYTES;
    file.writeUInt32LE(offset, row);
    file.writeUInt32LE(length, row + 4);
    file.writeUInt32LE((checksum(file.subarray(offset, offset + padded(length))) ^ length) >>> 0, row + 8);
    offset += padded(length);
  });
  return file;
}

export class Records {
  private readonly size: number;
  private readonly count: number;

  /** `source` is the bytes, or an open descriptor: that keeps reading one version while another process replaces it. */
  constructor(
    private readonly source: Uint8Array | number,
    readonly file?: string,
  ) {
    this.size = typeof source === "number" ? fstatSync(source).size : source.length;
    const header = this.read(0, HEADER_BYTES);
    const sound =
      header.getUint32(0, true) === MAGIC &&
      header.getUint32(4, true) === FORMAT_VERSION &&
      header.getUint32(8, true) === this.size;
    if (!sound) throw new DamagedFile(file);
    this.count = header.getUint32(12, true);
  }

  bytes(number: number): Buffer {
    if (!(number < this.count)) throw new DamagedFile(this.file);
    const row = this.read(HEADER_BYTES + number * ROW_BYTES, ROW_BYTES);
    const length = row.getUint32(4, true);
    const { buffer } = this.read(row.getUint32(0, true), padded(length));
    if ((checksum(new Uint8Array(buffer)) ^ length) >>> 0 !== row.getUint32(8, true)) throw new DamagedFile(this.file);
    return Buffer.from(buffer, 0, length);
  }

  json<T>(number: number): T {
    return JSON.parse(this.bytes(number).toString()) as T;
  }

  close(): void {
    if (typeof this.source === "number") closeSync(this.source);
  }

  private read(offset: number, length: number): DataView {
    if (offset + length > this.size) throw new DamagedFile(this.file);
    const bytes = new Uint8Array(length);
    if (typeof this.source !== "number") bytes.set(this.source.subarray(offset, offset + length));
    else if (readSync(this.source, bytes, 0, length, offset) !== length) throw new DamagedFile(this.file);
    return new DataView(bytes.buffer);
  }
}
