import type { Member } from "../../model/item.js";
import { SymbolFlags } from "../compiler/native.js";
import type { Graph } from "../describe/graph.js";
import { declaredName } from "../describe/syntax.js";
import { runtimeModuleOf } from "../runtime/exports.js";
import type { TrackedFiles } from "../tracked-files.js";
import type { Module } from "./modules.js";

/** A `const enum` leaves nothing behind at run time. */
function isErased({ drafts }: Graph, { id }: Member): boolean {
  return drafts[id]!.subject.symbols.every(({ flags }) => flags & SymbolFlags.ConstEnum);
}

function defaultNameOf(module: Module): string | undefined {
  const symbol = module.exports((name) => name === "default")[0]?.symbols[0];
  return symbol && declaredName(symbol);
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
  const unseen = named.filter(({ name }) => all?.has(name) === false);
  const alias = unseen.length > 0 ? defaultNameOf(module) : undefined;
  for (const member of unseen) {
    const isTypeOnly = runtime.format === "module" || isErased(graph, member);
    member.form = isTypeOnly ? "type" : "property";
    if (!isTypeOnly) member.alias = alias;
  }
}
