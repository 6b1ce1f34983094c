import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { Server } from "@modelcontextprotocol/server";
import { z } from "zod";
import { messageOf } from "../model/errors.js";
import type { Reporter } from "../model/options.js";
import { isDirectory, isFile } from "../util/files.js";

const REPLY_MS = 5000;

/** The SDK's own schema refuses the whole list if one root is not a file, as in a remote workspace. */
const ROOTS = z.object({ roots: z.array(z.object({ uri: z.string() })) });

function folderAt(uri: string): string | undefined {
  try {
    const path = fileURLToPath(uri);
    if (isFile(path)) return dirname(path);
    return isDirectory(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The folders that the client has open. It is asked at the first need, and again after it announces a change.
 * From revision 2026-07-28 on a server cannot ask, and then there are none.
 */
export class Roots {
  private uris?: Promise<string[]>;

  constructor(
    private readonly server: Server,
    private readonly canAsk: boolean,
  ) {
    server.setNotificationHandler("notifications/roots/list_changed", () => {
      this.uris = undefined;
    });
  }

  async folders(reporter: Reporter): Promise<string[]> {
    const folders: string[] = [];
    for (const uri of await this.listed(reporter)) {
      const folder = folderAt(uri);
      if (folder) folders.push(folder);
      else reporter.note(`passing over the root ${uri}, which is no folder on this machine`);
    }
    return folders;
  }

  private async listed(reporter: Reporter): Promise<string[]> {
    if (!this.canAsk || !this.server.getClientCapabilities()?.roots) return [];
    this.uris ??= this.server
      .request({ method: "roots/list" }, ROOTS, { timeout: REPLY_MS })
      .then(({ roots }) => roots.map(({ uri }) => uri));
    try {
      return await this.uris;
    } catch (error) {
      this.uris = undefined;
      reporter.note(`the client did not list its roots (${messageOf(error)}), so ${process.cwd()} stands in`);
      return [];
    }
  }
}
