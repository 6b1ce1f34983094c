import type { Host } from "../../compiler/host.js";
import { SymbolFlags } from "../../compiler/native.js";
import type { Member } from "../../model/item.js";
import type { IndexJob } from "../../model/job.js";
import type { Target } from "../../model/target.js";
import type { Graph } from "../checker/graph.js";
import { declaredName } from "../checker/syntax.js";
import { type RuntimeModule, runtimeModuleOf } from "../runtime/exports.js";
import { SubpathImports } from "../runtime/subpath-imports.js";
import type { Module } from "./modules.js";

/** A `const enum` leaves nothing behind at run time, and a class may be declared only to give its instances a type. */
function isErased({ drafts }: Graph, { id, name }: Member, runtime: RuntimeModule): boolean {
  const { symbols } = drafts[id]!.subject;
  if (symbols.every(({ flags }) => flags & SymbolFlags.ConstEnum)) return true;
  return symbols.some(({ flags }) => flags & SymbolFlags.Class) && !runtime.mentions(name);
}

/** `_default` is what transpilers, and the declarations written for JavaScript, call a value that has no name. */
function defaultNameOf(module: Module): string | undefined {
  const symbol = module.exports((name) => name === "default")[0]?.symbols[0];
  const name = symbol && declaredName(symbol);
  return name?.startsWith("_default") ? undefined : name;
}

/** A local package is read from source, which its build may lag behind. Code compiled to `require` sees every name. */
function isLoadedByImport({ type, local, conditions }: Target): boolean {
  return type === "package" && !local && !conditions.includes("require");
}

/** Changes the named imports that the types allow, but that would fail in the user's code. */
export function correctImports(children: Member[], graph: Graph, module: Module, files: Host): void {
  const { target, extent } = graph.job;
  const named = children.filter(({ form }) => form === "named");
  if (named.length === 0 || !isLoadedByImport(target)) return;
  const runtime = runtimeModuleOf(target, module.subpath, files);
  if (!runtime) return;
  // Asking for one name reads only the likeliest re-exports, and so leaves fewer files for a warm query to check.
  const seenByNode = extent === "path" ? runtime : runtime.names();
  const conditional = new Set(module.conditional);
  const failing = named.filter(({ name }) => conditional.has(name) || seenByNode?.has(name) === false);
  const alias = failing.length > 0 ? defaultNameOf(module) : undefined;
  for (const member of failing) {
    if (runtime.format === "module" || isErased(graph, member, runtime)) {
      member.form = "type";
      continue;
    }
    member.form = "property";
    member.alias = alias;
    if (conditional.has(member.name)) member.conditional = true;
  }
}

/** What a subpath is imported from, where Node.js needs more than its name: `lodash/debounce.js`. */
export function specifierOf({ target, surroundings }: IndexJob, subpath: string, files: Host): string | undefined {
  if (!subpath || !target.dir || !isLoadedByImport(target) || files.manifest(target.dir)?.exports) return undefined;
  const spelled = new SubpathImports(target, surroundings.project ?? target.dir, files).spelled(subpath);
  return spelled === subpath ? undefined : `${target.name}/${spelled}`;
}
