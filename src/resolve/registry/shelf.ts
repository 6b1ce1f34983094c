import { join } from "node:path";
import { areaDir, homeDir } from "../../store/cache-dir.js";
import { ancestors, isFile, listDirectory, readText } from "../../util/files.js";
import { hashText } from "../../util/hash.js";

/** The format of `Receipt` and `Memo`, and of the folders around them. Later releases must go on reading it. */
export const SHELF_FORMAT = 1;

export const RECEIPT_FILE = "receipt.json";

/** Lies beside a fetched package's node_modules, and marks it as whole. */
export interface Receipt {
  format: number;
  name: string;
  version: string;
  /** What to tell the user each time, such as that the types are of another version. */
  notes: string[];
}

/** What a version, range or tag resolved to. */
export interface Memo {
  folder: string;
  at: number;
  registries: number;
}

export interface Shelved extends Receipt {
  dir: string;
}

function readJson<T>(file: string): Partial<T> | undefined {
  try {
    return JSON.parse(readText(file) ?? "") ?? undefined;
  } catch {
    return undefined;
  }
}

/** Changes when npm's registry settings do, and is found without the cost of loading npm's config. */
export function registriesFingerprint(projectDir: string): number {
  const variables = Object.entries(process.env).filter(([name]) =>
    /^npm_config_(?:.*registry|userconfig)$/i.test(name),
  );
  const userFile = variables.find(([name]) => /userconfig/i.test(name))?.[1] ?? join(homeDir(), ".npmrc");
  const files = [...ancestors(projectDir).map((dir) => join(dir, ".npmrc")), userFile];
  const lines = files.flatMap((file) => readText(file)?.match(/^[^#;=\n]*registry\s*=.*/gm) ?? []);
  const settings = variables.flatMap(([name, value]) =>
    /registry/i.test(name) ? [`${name.toLowerCase()}=${value}`] : [],
  );
  return hashText([...new Set([...settings.sort(), ...lines])].join("\n"));
}

/** The fetched versions of one package. Nothing in it holds an absolute path, so it can be moved. */
export class Shelf {
  readonly dir: string;

  constructor(
    private readonly name: string,
    readonly root?: string,
  ) {
    this.dir = join(areaDir("packages", root), name.replace("/", "+").replace(/[A-Z]/g, "!$&"));
  }

  memoFile(request: string): string {
    return join(this.dir, `memo-${hashText(request).toString(36)}.json`);
  }

  recall(request: string): (Shelved & Partial<Memo>) | undefined {
    const memo = readJson<Memo>(this.memoFile(request));
    const shelved = typeof memo?.folder === "string" ? this.open(memo.folder) : undefined;
    return shelved && { ...memo, ...shelved };
  }

  open(folder: string): Shelved | undefined {
    const dir = join(this.dir, folder);
    const receipt = readJson<Receipt>(join(dir, RECEIPT_FILE));
    const isWhole = receipt?.format === SHELF_FORMAT && isFile(join(dir, "node_modules", this.name, "package.json"));
    return isWhole ? { notes: [], ...(receipt as Omit<Receipt, "notes">), dir } : undefined;
  }

  all(): Shelved[] {
    return listDirectory(this.dir).flatMap((entry) => (entry.isDirectory() && this.open(entry.name)) || []);
  }
}
