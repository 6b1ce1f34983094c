import { parentPort } from "node:worker_threads";
import { messageOf, TsgroxError } from "../model/errors.js";
import type { Job, JobReply } from "../model/job.js";
import { encodeEntry, keyOf } from "../store/entry-file.js";
import { encodeIndex } from "../store/index-format.js";
import { EntryPoints } from "./entries/entry-points.js";
import { readExportNames } from "./entries/export-names.js";
import { readImports } from "./entries/imports.js";
import { readLayout } from "./entries/layout.js";
import { saveCodeCache } from "./javascript/compiler.js";

async function resultOf(job: Job, entries: EntryPoints): Promise<string[]> {
  switch (job.type) {
    case "index":
      return encodeIndex((await import("./build-index.js")).buildIndex(job, entries));
    case "layout":
      return [JSON.stringify(readLayout(entries))];
    case "names":
      return [JSON.stringify(readExportNames(job, entries))];
    case "imports":
      return [JSON.stringify(readImports(entries))];
    case "source":
      return [JSON.stringify((await import("./implementation/find.js")).findSources(job, entries))];
  }
}

async function reply(job: Job): Promise<JobReply> {
  try {
    const entries = new EntryPoints(job.target);
    const result = await resultOf(job, entries);
    if (job.type === "index") saveCodeCache();
    return { bytes: encodeEntry(keyOf(job), entries.files.stamps, result) };
  } catch (error) {
    return { error: messageOf(error), remedy: error instanceof TsgroxError ? error.remedy : "Try --readme." };
  }
}

parentPort?.on("message", async (job: Job) => parentPort?.postMessage(await reply(job)));
