import { parentPort } from "node:worker_threads";
import { EntryPoints } from "../compiler/entry-points.js";
import { acceptCompiler, isCompilerGone, stopCompiler } from "../compiler/process.js";
import { Augmentations } from "../items/augmentations/augmentations.js";
import { differingNodeGlobals } from "../items/augmentations/node-globals.js";
import { buildIndex } from "../items/indexing/build-index.js";
import { readExportNames } from "../items/modules/export-names.js";
import { readImports } from "../items/modules/imports.js";
import { readLayout } from "../items/modules/layout.js";
import { readProjectFacts } from "../items/modules/project-facts.js";
import { messageOf, TsgroxError } from "../model/errors.js";
import type { AdditionsJob, BuiltInAdditions, Handover, Job, JobReply } from "../model/job.js";
import { readWorkspace } from "../project/workspace-members.js";
import { encodeIndex } from "../store/encode-index.js";
import { encodeEntry, keyOf } from "../store/entry-file.js";
import { forgetTexts, TrackedFiles } from "../store/tracked-files.js";

function builtInAdditions(job: AdditionsJob, files: TrackedFiles): BuiltInAdditions {
  return {
    declared: new Augmentations(job, files, job.thorough).namesAmongBuiltIns(),
    ofNode: differingNodeGlobals(job.target.nodeTypes, files),
  };
}

async function resultOf(job: Job, files: TrackedFiles): Promise<(string | Uint8Array)[]> {
  switch (job.type) {
    case "index":
      if (job.target.type === "typedoc")
        return encodeIndex((await import("../items/typedoc/build-index.js")).indexTypedocJson(job, files));
      return encodeIndex(await buildIndex(job, new EntryPoints(job.target, files)));
    case "project":
      return [JSON.stringify(readProjectFacts(job.dir, files))];
    case "workspace":
      return [JSON.stringify(readWorkspace(job.root, files))];
    case "layout":
      return [JSON.stringify(readLayout(new EntryPoints(job.target, files)))];
    case "names":
      return [JSON.stringify(readExportNames(job, new EntryPoints(job.target, files)))];
    case "additions":
      return [JSON.stringify(builtInAdditions(job, files))];
    case "imports":
      return [JSON.stringify(readImports(new EntryPoints(job.target, files)))];
    case "guides":
      return (await import("../items/guides/read-guides.js")).readGuides(job, files);
    case "compare":
      return [JSON.stringify(await (await import("../analysis/compare/compare.js")).compareVersions(job, files))];
    case "check":
      return [JSON.stringify((await import("../analysis/check/check.js")).checkProject(job, files))];
    case "source":
      return [JSON.stringify((await import("../analysis/implementation/find.js")).findSources(job, files))];
  }
}

async function reply(job: Job): Promise<JobReply> {
  try {
    const files = new TrackedFiles("target" in job ? job.target.confine : undefined);
    const result = await resultOf(job, files);
    return { bytes: encodeEntry(keyOf(job), files.stamps, result) };
  } catch (error) {
    if (error instanceof TsgroxError) return { error: error.message, remedy: error.remedy };
    // A panic of the compiler comes with Go's stack trace below its first line.
    const cause = isCompilerGone(error) ? "the compiler stopped" : messageOf(error).split("\n")[0]!;
    return { error: cause, remedy: "Try --readme." };
  }
}

/** Answers the jobs that the main thread sends. `afterIndex` runs once the code of a whole query has been used. */
export function serve(afterIndex?: () => void): void {
  parentPort!.on("message", async (job: Job | Handover | "stop") => {
    if (job === "stop") {
      await stopCompiler();
      process.exit();
    }
    if ("pid" in job) return acceptCompiler(job);
    const result = await reply(job).finally(forgetTexts);
    parentPort!.postMessage(result, "bytes" in result ? [result.bytes.buffer as ArrayBuffer] : []);
    if (job.type === "index") afterIndex?.();
  });
}
