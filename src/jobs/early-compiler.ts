import type { ChildProcess } from "node:child_process";
import type { Socket } from "node:net";
import { compilerEnv, compilerFile, libsRequest } from "../compiler/setup.js";
import type { Handover } from "../model/job.js";
import { nativeDir } from "../util/install.js";

/** As the compiler's client would pass them. */
const FLAGS = ["--useCaseSensitiveFileNames=true", "--callbacks=writeFile:noop,removeFile:noop,readFile"];
/** How many files the pinned compiler asks for while it loads the libs. */
export const LIB_FILES = 95;
const MESSAGE_PACK = { arrayOfThree: 0x93, bytes: 0xc5 };
const KIND = { request: 1, reply: 2 };

type Pipe = Socket & { _handle: { fd: number; readStop(): void; setBlocking(blocks: boolean): void } };

function field(text: string): Buffer {
  const bytes = Buffer.from(text);
  return Buffer.concat([Buffer.of(MESSAGE_PACK.bytes, bytes.length >> 8, bytes.length & 0xff), bytes]);
}

function message(kind: number, method: string, value: unknown): Buffer {
  return Buffer.concat([Buffer.of(MESSAGE_PACK.arrayOfThree, kind), field(method), field(JSON.stringify(value))]);
}

/** Our side of the talk in which the compiler loads the libs. It is always the same, so it can be sent in one go. */
function opening(): Buffer[] {
  return [
    message(KIND.request, "initialize", null),
    message(KIND.request, "createSnapshot", libsRequest()),
    ...Array<Buffer>(LIB_FILES).fill(message(KIND.reply, "readFile", { kind: "useOS" })),
  ];
}

/** A compiler that the main thread starts for a worker, so that it parses the libs while that worker starts or scans. */
export class EarlyCompiler {
  readonly handover: Handover;
  private readonly pipes: Pipe[];

  constructor(private readonly child: ChildProcess) {
    const [input, output] = [child.stdin as Pipe, child.stdout as Pipe];
    const messages = opening();
    this.pipes = [input, output];
    this.handover = {
      pid: child.pid!,
      input: input._handle.fd,
      output: output._handle.fd,
      sent: messages.length,
    };
    output._handle.readStop();
    for (const pipe of this.pipes) {
      pipe._handle.setBlocking(true);
      pipe.on("error", () => {}).unref();
    }
    input.write(Buffer.concat(messages));
    // Node.js would close this pipe when the compiler ends, and the worker might then write to another file by its number.
    child.stdin = null;
    child.unref();
  }

  /** Keeps this process alive until the compiler, which has been killed, is reaped. */
  awaitEnd(): void {
    this.child.ref();
  }

  /** Only once the worker has ended. */
  closePipes(): void {
    for (const pipe of this.pipes) pipe.destroy();
  }
}

/** Undefined where that fails, or on Windows, whose pipes have no numbers. The worker then starts one, or says why not. */
export function startEarly(): EarlyCompiler | undefined {
  if (process.platform === "win32") return undefined;
  const { spawn } = require("node:child_process") as typeof import("node:child_process");
  try {
    const args = ["--api", "--cwd", nativeDir(), ...FLAGS];
    const child = spawn(compilerFile(), args, { stdio: ["pipe", "pipe", "ignore"], env: compilerEnv("lookup") });
    child.on("error", () => {});
    return child.pid === undefined ? undefined : new EarlyCompiler(child);
  } catch {
    return undefined;
  }
}
