import { parentPort } from "node:worker_threads";
import { Compiler } from "../compiler/compiler.js";
import { EntryPoints } from "../compiler/entry-points.js";
import { Host } from "../compiler/host.js";
import { isCompilerGone } from "../compiler/transport.js";
import { Augmentations } from "../items/augmentations/augmentations.js";
import { differingNodeGlobals } from "../items/augmentations/node-globals.js";
import { buildIndex } from "../items/indexing/build-index.js";
import { readExportNames } from "../items/modules/export-names.js";
import { readImports } from "../items/modules/imports.js";
import { readLayout } from "../items/modules/layout.js";
import { readProgramFacts } from "../items/modules/program-facts.js";
import { readProjectFacts } from "../items/modules/project-facts.js";
import { messageOf, TsgroxError } from "../model/errors.js";
import { includes } from "../model/extent.js";
import type { AdditionsJob, BuiltInAdditions, Job, JobReply, Purpose, WorkerMessage } from "../model/job.js";
import { loadsProject } from "../model/job.js";
import { readWorkspace } from "../project/workspace-members.js";
import { encodeIndex } from "../store/encode-index.js";
import { encodeEntry, keyOf } from "../store/entry-file.js";
import { forgetTexts } from "../store/tracked-files.js";
import { setForThisWorker } from "../util/environment.js";

function builtInAdditions(job: AdditionsJob, files: Host): BuiltInAdditions {
  return {
    declared: new Augmentations(job, files, job.thorough).namesAmongBuiltIns(),
    ofNode: differingNodeGlobals(job.target.nodeTypes, files),
  };
}

async function resultOf(job: Job, files: Host): Promise<(string | Uint8Array)[]> {
  switch (job.type) {
    case "index":
      if (job.target.type === "typedoc")
        return encodeIndex((await import("../items/typedoc/build-index.js")).indexTypedocJson(job, files));
      return encodeIndex(await buildIndex(job, new EntryPoints(job.target, files)));
    case "project":
      return [JSON.stringify(readProjectFacts(job.dir, files))];
    case "program":
      return [JSON.stringify(readProgramFacts(job.target, files))];
    case "mirror":
      (await import("../project/pnp/make-mirror.js")).makeMirror(job.root, files);
      return ["null"];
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
    case "errors":
      return [JSON.stringify(await (await import("../analysis/check/errors.js")).findErrors(job, files))];
    case "references":
      return [JSON.stringify((await import("../analysis/places/references.js")).findReferences(job, files))];
    case "replacement":
      return [JSON.stringify((await import("../items/guides/replacements.js")).findReplacement(job, files))];
    case "place":
      return encodeIndex((await import("../analysis/places/place.js")).indexPlace(job, files));
    case "upgrade":
      return [JSON.stringify((await import("../analysis/upgrade/upgrade.js")).checkUpgrade(job, files))];
    case "migration":
      return [JSON.stringify((await import("../items/guides/migration.js")).findMigrations(job, files))];
    case "usage":
      return [JSON.stringify((await import("../analysis/upgrade/usage.js")).usedPackages(job, files))];
    case "source":
      return [JSON.stringify((await import("../analysis/implementation/find.js")).findSources(job, files))];
  }
}

/** Jobs that check many types, or hold a whole project, need a compiler that collects its garbage. */
function purposeOf(job: Job): Purpose {
  if (loadsProject(job) || ["compare", "upgrade", "usage"].includes(job.type)) return "other";
  return job.type === "index" && includes(job.extent, "computed members") && !includes(job.extent, "one path")
    ? "other"
    : "lookup";
}

async function reply(job: Job, compiler: Compiler): Promise<JobReply> {
  try {
    await compiler.tuneFor(purposeOf(job));
    const files = new Host(compiler, "target" in job ? job.target.confine : undefined);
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
  const compiler = new Compiler((state) => parentPort!.postMessage(state satisfies WorkerMessage));
  parentPort!.on("message", async (message: { job: Job; cache: string } | "stop") => {
    if (message === "stop") {
      await compiler.stop();
      process.exit();
    }
    const { job, cache } = message;
    // A worker outlives the call that started it, and the next may name another cache.
    setForThisWorker("TSGROX_CACHE_DIR", cache);
    const result = await reply(job, compiler).finally(forgetTexts);
    parentPort!.postMessage(result, "bytes" in result ? [result.bytes.buffer as ArrayBuffer] : []);
    if (job.type === "index") afterIndex?.();
  });
}
