import { join } from "node:path";
import { areaDir, cacheDirHolding } from "../store/cache-dir.js";
import { isFile, listDirectory, readText } from "../util/files.js";
import { hashText } from "../util/hash.js";
import type { DependencyStep } from "./request.js";

/** The format of `Receipt`, and of the folders around it. Later releases must go on reading it, and format 1. */
export const SHELF_FORMAT = 2;

export const RECEIPT_FILE = "receipt.json";

/** A release, and where it came from. */
export interface Origin {
  name: string;
  version: string;
  /** The registry's address, or the tarball's where a lockfile led elsewhere. It holds no password. */
  source: string;
  integrity?: string;
}

/** A package that a fetch needed. */
export interface NeededPackage {
  /** The way to it from the fetched package, which itself has none. */
  steps: DependencyStep[];
  /** What was asked for, as `name@spec`. Unset for a git, file or URL dependency. */
  wanted?: string;
  /** Unset where it could not be had. */
  origin?: Origin;
}

/** Lies beside a fetched package's node_modules, and marks it as whole. */
export interface Receipt {
  format: number;
  name: string;
  version: string;
  /** What to tell the user each time, such as that the types are of another version. */
  notes: string[];
  /** The fetched package first. Format 1 has none. */
  parts?: NeededPackage[];
  /** Where the package is an @types stub, the package that has the types. */
  real?: { name: string; version: string };
}

export interface Shelved extends Receipt {
  dir: string;
}

/** An answer of a registry: the release that a range or tag stood for, or that a fetch still lacks a package. */
export interface Memo {
  at: number;
  origin?: Origin;
  /** The settings that the release was picked under. */
  policy?: string;
}

export function readJson<T>(file: string): Partial<T> | undefined {
  try {
    return JSON.parse(readText(file) ?? "") ?? undefined;
  } catch {
    return undefined;
  }
}

/** The fetched versions of one package. Nothing in it holds an absolute path, so it can be moved. */
export class Shelf {
  readonly dir: string;

  constructor(
    private readonly name: string,
    readonly root?: string,
  ) {
    // Capitals are marked, since `JSONStream` and `jsonstream` would be one folder on macOS and Windows.
    const folder = name.replace("/", "+").replace(/[A-Z]/g, "!$&");
    this.dir = join(areaDir("packages", root ?? cacheDirHolding(folder)), folder);
  }

  memoFile(key: string): string {
    return join(this.dir, `memo-${hashText(key).toString(36)}.json`);
  }

  recall(key: string): Memo | undefined {
    const memo = readJson<Memo>(this.memoFile(key));
    return typeof memo?.at === "number" ? { ...memo, at: memo.at } : undefined;
  }

  /** The files without which a folder is not whole. */
  vitalFiles(dir: string): string[] {
    return [join(dir, RECEIPT_FILE), join(dir, "node_modules", this.name, "package.json")];
  }

  open(folder: string): Shelved | undefined {
    const dir = join(this.dir, folder);
    const receipt = readJson<Receipt>(join(dir, RECEIPT_FILE));
    const isKnown = receipt?.format === 1 || (receipt?.format === SHELF_FORMAT && Array.isArray(receipt.parts));
    const isWhole = isKnown && this.vitalFiles(dir).every(isFile);
    return isWhole ? { notes: [], ...(receipt as Omit<Receipt, "notes">), dir } : undefined;
  }

  all(): Shelved[] {
    return listDirectory(this.dir).flatMap((entry) => (entry.isDirectory() && this.open(entry.name)) || []);
  }
}
