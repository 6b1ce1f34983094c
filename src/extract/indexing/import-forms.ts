import { join } from "node:path";
import type { Member } from "../../model/item.js";
import { SymbolFlags } from "../compiler/native.js";
import type { Graph } from "../describe/graph.js";
import { declaredName } from "../describe/syntax.js";
import { type RuntimeModule, runtimeModuleOf } from "../runtime/exports.js";
import type { TrackedFiles } from "../tracked-files.js";
import type { Module } from "./modules.js";

/** A `const enum` leaves nothing behind at run time, and a class may be declared only to give its instances a type. */
function isErased({ drafts }: Graph, { id, name }: Member, runtime: RuntimeModule): boolean {
  const { symbols } = drafts[id]!.subject;
  if (symbols.every(({ flags }) => flags & SymbolFlags.ConstEnum)) return true;
  return symbols.some(({ flags }) => flags & SymbolFlags.Class) && !runtime.mentions(name);
}

function defaultNameOf(module: Module): string | undefined {
  const symbol = module.exports((name) => name === "default")[0]?.symbols[0];
  return symbol && declaredName(symbol);
}

/** Where untyped code picks its `module.exports` at run time, the compiler takes no name for certain. */
function isPickedAtRunTime({ places }: Graph, module: Module, files: TrackedFiles): boolean {
  if (module.origin !== "javascript") return false;
  const entry = places.locate(module.nodes()[0]!);
  const text = files.readFile(join(places.packages[entry.package]!.dir, entry.file)) ?? "";
  return (text.match(/\bmodule\.exports\s*=\s*require\(/g) ?? []).length > 1 && defaultNameOf(module) !== undefined;
}

/** Changes the imports that compile but would fail when Node.js runs them. */
export function correctImports(children: Member[], graph: Graph, module: Module, files: TrackedFiles): void {
  const { target } = graph.job;
  const { subpath } = module;
  const named = children.filter(({ form }) => form === "named");
  // A local package is read from source, which its build may lag behind.
  // Code that is compiled to `require` sees every name.
  const isImported = target.type === "package" && !target.local && !target.conditions.includes("require");
  const runtime = named.length > 0 && isImported && runtimeModuleOf(target, subpath, files);
  if (!runtime) return;
  // Asking for one name reads only the likeliest re-exports, and so leaves fewer files for a warm query to check.
  const all = graph.job.extent === "path" ? runtime : runtime.names();
  const unseen = isPickedAtRunTime(graph, module, files) ? named : named.filter(({ name }) => all?.has(name) === false);
  const alias = unseen.length > 0 ? defaultNameOf(module) : undefined;
  for (const member of unseen) {
    const isTypeOnly = runtime.format === "module" || isErased(graph, member, runtime);
    member.form = isTypeOnly ? "type" : "property";
    if (!isTypeOnly) member.alias = alias;
  }
}
