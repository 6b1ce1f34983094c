import { join } from "node:path";
import { PNPM_WORKSPACE } from "../../project/workspace-root.js";
import { homeDir } from "../../store/cache-dir.js";
import { environment } from "../../util/environment.js";
import { ancestors } from "../../util/files.js";
import { isFile } from "../../util/stat.js";
import type { Table } from "./files.js";
import { parseSettings, readYamlSettings, variablesAfter } from "./files.js";
import type { Inputs } from "./inputs.js";
import type { Installer } from "./installer.js";
export const AUTH_VARIABLE = "the variable pnpm_config__auth";

export function configDir(): string {
  const { PNPM_CONFIG_HOME, XDG_CONFIG_HOME, LOCALAPPDATA } = environment();
  if (PNPM_CONFIG_HOME) return PNPM_CONFIG_HOME;
  if (XDG_CONFIG_HOME) return join(XDG_CONFIG_HOME, "pnpm");
  if (process.platform === "darwin") return join(homeDir(), "Library", "Preferences", "pnpm");
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "pnpm", "config");
  return join(homeDir(), ".config", "pnpm");
}

export function authVariable(): Table {
  return { _auth: parseSettings(variablesAfter("pnpm_config_")._auth ?? "{}", AUTH_VARIABLE, "JSON", JSON.parse) };
}

/** pnpm takes its settings from the nearest workspace, even in a folder that is no member of it. */
export function settingsDir({ root }: Installer): string {
  return ancestors(root).find((dir) => isFile(join(dir, PNPM_WORKSPACE))) ?? root;
}

export function pnpmWorkspaceSettings(installer: Installer, inputs: Inputs): Table {
  return readYamlSettings(join(settingsDir(installer), PNPM_WORKSPACE), inputs);
}
