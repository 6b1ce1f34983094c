import type { ChildProcess } from "node:child_process";
import { openSync, readSync, writeSync } from "node:fs";
import type { Socket } from "node:net";
import type { SyncTransport } from "typescript-native/sync/transport";

/** A message is a MessagePack array of its kind, the name of a method, and a payload. */
const KIND = { request: 1, reply: 2, response: 4, call: 6 };
const ARRAY_OF_THREE = 0x93;
/** The markers of bytes whose length takes one, two and four bytes. */
const BYTES = { first: 0xc4, last: 0xc6 };
const READ_BYTES = 65_536;
const PIPE = { attempts: 500, waitMs: 10 };

type Spawn = (args: string[], stdio: ("pipe" | "ignore")[]) => ChildProcess;

/** Node.js has no public way to wait on a child's pipe, so this takes the descriptor as the compiler's own client does. */
function blockingDescriptor(pipe: unknown): number {
  const socket = pipe as Socket & { _handle: { fd: number; setBlocking(blocks: boolean): void } };
  socket._handle.setBlocking(true);
  socket.on("error", () => {}).unref();
  return socket._handle.fd;
}

function openWhenReady(path: string): number {
  for (let attempt = 1; ; attempt++) {
    try {
      return openSync(path, "r+");
    } catch (error) {
      if (attempt === PIPE.attempts) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE.waitMs);
    }
  }
}

/** On Windows a child's standard streams have no descriptors, so the compiler opens a named pipe. */
function connect(spawn: Spawn): { child: ChildProcess; input: number; output: number } {
  if (process.platform !== "win32") {
    const child = spawn([], ["pipe", "pipe", "ignore"]);
    return { child, input: blockingDescriptor(child.stdin), output: blockingDescriptor(child.stdout) };
  }
  const path = `\\\\.\\pipe\\tsgrox-${crypto.randomUUID()}`;
  const child = spawn(["--pipe", path], ["ignore", "ignore", "ignore"]);
  const pipe = openWhenReady(path);
  return { child, input: pipe, output: pipe };
}

function lengthOf(bytes: Uint8Array): Buffer {
  const header = Buffer.allocUnsafe(5);
  header[0] = BYTES.last;
  header.writeUInt32BE(bytes.length, 1);
  return header;
}

/** Carries the client's requests to a compiler that we start, and so can watch, limit and keep off our stderr. */
export class Transport implements SyncTransport {
  readonly child: ChildProcess;
  readonly lastBytesSent = 0;
  readonly lastBytesReceived = 0;
  private readonly input: number;
  private readonly output: number;
  private readonly buffer = Buffer.allocUnsafeSlow(READ_BYTES);
  private unread = this.buffer.subarray(0, 0);

  /** `answer` serves the calls that the compiler makes in the middle of a request. */
  constructor(
    spawn: Spawn,
    private readonly answer: (method: string, argument: string) => unknown,
  ) {
    ({ child: this.child, input: this.input, output: this.output } = connect(spawn));
  }

  requestSync(method: string, payload: string): string {
    return this.requestBinarySync(method, Buffer.from(payload ?? "")).toString();
  }

  requestBinarySync(method: string, payload: Uint8Array): Buffer {
    this.send(KIND.request, method, payload);
    for (;;) {
      const kind = this.take(2)[1];
      const name = this.takeField().toString();
      const body = this.takeField();
      if (kind === KIND.response) return body;
      if (kind !== KIND.call) throw new Error(body.toString());
      this.send(KIND.reply, name, Buffer.from(JSON.stringify(this.answer(name, JSON.parse(body.toString())))));
    }
  }

  close(): void {
    this.child.kill("SIGKILL");
  }

  private send(kind: number, method: string, payload: Uint8Array): void {
    // Node.js has closed the pipes of a child that it knows to be gone, and another file may have their numbers.
    if (this.child.exitCode !== null || this.child.signalCode !== null) throw new Error("Unexpected EOF");
    const name = Buffer.from(method);
    const message = Buffer.concat([Buffer.of(ARRAY_OF_THREE, kind), lengthOf(name), name, lengthOf(payload), payload]);
    for (let sent = 0; sent < message.length; ) sent += writeSync(this.input, message, sent);
  }

  private takeField(): Buffer {
    const width = 2 ** (this.take(1)[0]! - BYTES.first);
    return this.take(this.take(width).readUIntBE(0, width));
  }

  private take(length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    for (let filled = 0; filled < length; ) {
      if (this.unread.length === 0) this.unread = this.buffer.subarray(0, readSync(this.output, this.buffer));
      if (this.unread.length === 0) throw new Error("Unexpected EOF");
      const count = this.unread.copy(bytes, filled);
      this.unread = this.unread.subarray(count);
      filled += count;
    }
    return bytes;
  }
}

/** Whether an error means that the compiler's process is gone, so that no further request can succeed. */
export function isCompilerGone(error: unknown): boolean {
  return /Unexpected EOF|EPIPE|ECONNRESET/.test(String(error));
}
