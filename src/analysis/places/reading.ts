import { EntryPoints } from "../../compiler/entry-points.js";
import type { Host } from "../../compiler/host.js";
import type { Program } from "../../compiler/native.js";
import { Questions } from "../../compiler/questions.js";
import { Augmentations } from "../../items/augmentations/augmentations.js";
import { Graph } from "../../items/checker/graph.js";
import { describeItem } from "../../items/checker/item.js";
import { Locations } from "../../items/locations.js";
import type { IndexJob } from "../../model/job.js";
import type { Target } from "../../model/target.js";
import { Origins } from "./origins.js";

/** How the project's code is asked about. */
export interface Asking extends Partial<Pick<IndexJob, "path" | "private" | "uncut">> {
  /** The project. */
  target: Target;
  /** The folder that files are named from. */
  cwd: string;
  /** The folders outside node_modules that the program has as installed packages. */
  linked?: string[];
}

/** A project's program, with the describer that every page comes from. */
export interface Reading {
  program: Program;
  graph: Graph;
  origins: Origins;
  files: Host;
}

export function readingOf(program: Program, files: Host, { target, cwd, linked, ...view }: Asking): Reading {
  const job: IndexJob = {
    type: "index",
    target,
    surroundings: { blocks: [] },
    subpaths: [],
    extent: "path",
    path: view.path ?? [],
    private: view.private ?? false,
    uncut: view.uncut ?? false,
  };
  const ask = new Questions(program.getProject().checker, files.compiler.api);
  const graph = new Graph(job, ask, new Locations(files, new Map()), new Augmentations(job, files), describeItem);
  return { program, graph, files, origins: new Origins(graph, program, new EntryPoints(target, files), cwd, linked) };
}
