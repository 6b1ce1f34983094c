import { mkdirSync, mkdtempSync, renameSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { failure } from "../../model/errors.js";
import type { Reporter } from "../../model/options.js";
import { cacheDir } from "../../store/cache-dir.js";
import { remove, scratchPath, unwritableWarning, writeAtomically } from "../../store/write.js";
import { hashText } from "../../util/hash.js";
import { RegistryClient, type Release } from "./client.js";
import { Closure } from "./closure.js";
import { type Fetching, requestOf, type Wanted } from "./fetched.js";
import { pickRelease } from "./releases.js";
import {
  type Memo,
  RECEIPT_FILE,
  type Receipt,
  registriesFingerprint,
  SHELF_FORMAT,
  Shelf,
  type Shelved,
} from "./shelf.js";

/** Room for a small package. A cache with less counts as full. */
const PROBE_BYTES = 2 ** 20;

let temporaryRoot: string | undefined;

function makeScratch(root: string): string {
  const dir = scratchPath(root);
  try {
    mkdirSync(dir);
    writeFileSync(join(dir, "probe"), Buffer.alloc(PROBE_BYTES));
  } catch (error) {
    remove(dir);
    throw error;
  }
  return dir;
}

/** A folder to work in: in the cache, or where that cannot be written, in one that lasts as long as the process. */
function workplace(reporter: Reporter): { root: string; scratch: string } {
  try {
    return { root: cacheDir(), scratch: makeScratch(cacheDir()) };
  } catch (error) {
    reporter.note(unwritableWarning(error));
    if (!temporaryRoot) process.once("exit", () => remove(temporaryRoot!));
    temporaryRoot ??= mkdtempSync(join(tmpdir(), "tsgrox-"));
    return { root: temporaryRoot, scratch: makeScratch(temporaryRoot) };
  }
}

/** Moves a finished draft onto the shelf in one step, so that no kill leaves half a package there. */
function shelve(draft: string, shelf: Shelf, folder: string, { name, version }: Release): Shelved {
  mkdirSync(shelf.dir, { recursive: true });
  if (!shelf.open(folder)) remove(join(shelf.dir, folder));
  try {
    renameSync(draft, join(shelf.dir, folder));
  } catch {
    // Another process fetched the same release for another range, and its copy serves.
  }
  const shelved = shelf.open(folder);
  if (shelved) return shelved;
  throw failure(
    `cannot store ${name}@${version}: its tarball has no package.json, or the cache is broken`,
    "Try --clear-cache.",
  );
}

/** Resolves a request at the registry, fetches the release unless it is in the cache, and remembers the result. */
export async function download(wanted: Wanted, { project, reporter }: Fetching): Promise<Shelved> {
  const { root, scratch } = workplace(reporter);
  const shelf = new Shelf(wanted.name, root);
  const end = reporter.begin(`fetching ${wanted.name}@${wanted.spec}`);
  let client: RegistryClient | undefined;
  let shelved: Shelved | undefined;
  try {
    client = await RegistryClient.open(project.dir, join(scratch, "http"));
    const release = pickRelease(wanted.name, wanted.spec, await client.packument(wanted.name));
    // Two registries may publish different files under one version.
    const folder = `${release.version}-${hashText(`${release.integrity} ${wanted.typesSpec ?? ""}`).toString(36)}`;
    shelved = new Shelf(wanted.name).open(folder) ?? shelf.open(folder);
    if (!shelved) {
      const draft = join(scratch, "package");
      const closure = new Closure(client, draft);
      await closure.fill(release, wanted.typesSpec);
      const receipt: Receipt = {
        format: SHELF_FORMAT,
        name: release.name,
        version: release.version,
        notes: closure.notes,
      };
      writeFileSync(join(draft, RECEIPT_FILE), JSON.stringify(receipt));
      shelved = shelve(draft, shelf, folder, release);
    }
    const memo: Memo = { folder, at: Date.now(), registries: registriesFingerprint(project.dir) };
    for (const spec of new Set([wanted.spec, release.version])) {
      writeAtomically(shelf.memoFile(requestOf({ ...wanted, spec })), JSON.stringify(memo), root);
    }
    return shelved;
  } finally {
    client?.close();
    end(shelved !== undefined);
    remove(scratch);
  }
}
