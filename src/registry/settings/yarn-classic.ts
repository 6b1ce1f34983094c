import { join } from "node:path";
import { homeDir } from "../../store/cache-dir.js";
import { ancestors } from "../../util/files.js";
import { parseClassic } from "../lockfiles/yarn.js";
import { readNpmrc, readSettings, type Table, variablesAfter } from "./files.js";
import type { Inputs } from "./inputs.js";
import type { Installer } from "./installer.js";
import { FETCH_SETTING } from "./npm.js";
import type { Layer, Overlay } from "./overlay.js";
import { othersIn } from "./unfollowed.js";

function readYarnrc(dir: string, inputs: Inputs): Table {
  return readSettings(join(dir, ".yarnrc"), inputs, "Yarn 1 syntax", parseClassic);
}

/** Yarn 1 reads the files of every folder above the project. Any .npmrc outranks any .yarnrc, but for its flags. */
export function yarnClassicOverlay({ projectDir }: Installer, inputs: Inputs): Overlay {
  const farthestFirst = ancestors(projectDir).toReversed();
  const yarnrc: Table = Object.assign({}, ...[homeDir(), ...farthestFirst].map((dir) => readYarnrc(dir, inputs)));
  const layers: Layer[] = [
    { level: "builtin", values: yarnrc },
    ...farthestFirst.map((dir): Layer => ({ level: "project", values: readNpmrc(join(dir, ".npmrc"), inputs) })),
    { level: "cli", values: { registry: variablesAfter("yarn_").registry } },
    { level: "cli", values: { registry: yarnrc["--install.registry"] ?? yarnrc["--registry"] } },
  ];
  const withoutFlags = Object.entries(yarnrc).filter(([name]) => !/^--(?:install\.)?registry$/.test(name));
  const unfollowed = [
    ...othersIn(Object.fromEntries(withoutFlags), FETCH_SETTING, ".yarnrc"),
    ...othersIn(variablesAfter("yarn_"), /^registry$/, "the YARN_ variables"),
  ];
  return { layers, unfollowed };
}
