// Format 1 recorded no registry, and kept no guides. Its packages answer only where no registry can be asked.
import { basename, join } from "node:path";
import { homeDir } from "../store/cache-dir.js";
import { environment } from "../util/environment.js";
import { ancestors, listDirectory, readText } from "../util/files.js";
import { hashText } from "../util/hash.js";
import { readManifest, typesNameOf } from "../util/manifest.js";
import { readJson, type Shelf, type Shelved } from "./shelf.js";

interface Format1Memo {
  folder: string;
  registries: number;
}

export const FORMAT_1_NOTE =
  "an earlier tsgrox stored this copy, without its guides or the name of its registry; it is fetched again when online";

/** The folder that format 1 noted for a version, range or tag. */
export function format1Memo(shelf: Shelf, spec: string): Partial<Format1Memo> | undefined {
  return readJson<Format1Memo>(shelf.memoFile(spec));
}

/** The @types version that the project pinned, if it did, went into the names of the folder and its memos. */
function typesVersionIn({ dir, name }: Shelved): string | undefined {
  return readManifest(join(dir, "node_modules", typesNameOf(name)))?.version;
}

/** Whether a copy is known to be of this tarball. Its folder is named for the checksum. */
export function isOfTarball(copy: Shelved, integrity: string, typesSpec: string | undefined): boolean {
  const folderFor = (types: string | undefined): string =>
    `${copy.version}-${hashText(`${integrity} ${types ?? ""}`).toString(36)}`;
  return [undefined, typesSpec, typesVersionIn(copy)].some((types) => folderFor(types) === basename(copy.dir));
}

/** The hash of npm's registry settings that format 1 put in its memos. */
function registriesHash(projectDir: string): number {
  const variables = Object.entries(environment()).filter(([name]) =>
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

/** Whether a copy was fetched while npm's registry settings read as they do now. */
export function hadSameSettings(copy: Shelved, shelf: Shelf, projectDir: string): boolean {
  const memos = listDirectory(shelf.dir).map(({ name }) => readJson<Format1Memo>(join(shelf.dir, name)));
  const now = registriesHash(projectDir);
  return memos.some((memo) => memo?.folder === basename(copy.dir) && memo.registries === now);
}
