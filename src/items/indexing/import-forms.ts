import type { Host } from "../../compiler/host.js";
import { ast, SymbolFlags } from "../../compiler/native.js";
import { includes } from "../../model/extent.js";
import type { Member } from "../../model/item.js";
import type { IndexJob } from "../../model/job.js";
import type { Target } from "../../model/target.js";
import type { Graph } from "../checker/graph.js";
import { declaredName } from "../checker/syntax.js";
import { type RuntimeModule, runtimeModuleOf } from "../runtime/exports.js";
import { localSpecifier } from "../runtime/local-imports.js";
import { NodeResolver } from "../runtime/resolution.js";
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

/** Whether a project that compiles to `require` can load a module only by `import()`. */
function isImportOnly(target: Target, subpath: string, files: Host): boolean {
  if (target.type !== "package" || target.local || !target.conditions.includes("require")) return false;
  const conditions = target.conditions.map((name) => (name === "require" ? "import" : name));
  const entryOf = (each: Target): string | undefined => new NodeResolver(each, files).entry(subpath);
  return !entryOf(target) && entryOf({ ...target, conditions }) !== undefined;
}

/** Bundlers take `exports.default` for the default export. Node.js takes all of `exports`. */
function hasNestedDefault({ job }: Graph, { symbol }: Module, runtime: RuntimeModule): boolean {
  const isAssigned = !symbol || symbol.getExports().has(ast.InternalSymbolName.ExportEquals);
  return (
    job.target.settings?.resolution === "node" &&
    !isAssigned &&
    runtime.format === "commonjs" &&
    runtime.hasNestedDefault()
  );
}

/** Changes the imports that the types allow, but that would fail in the user's code. */
export function correctImports(children: Member[], graph: Graph, module: Module, files: Host): void {
  const { target } = graph.job;
  const values = children.filter(({ form }) => form === "named" || form === "default");
  if (values.length === 0) return;
  if (isImportOnly(target, module.subpath, files)) for (const member of values) member.form = "dynamic";
  const runtime = isLoadedByImport(target) ? runtimeModuleOf(target, module.subpath, files) : undefined;
  if (!runtime) return;
  correctNamed(
    values.filter(({ form }) => form === "named"),
    graph,
    module,
    runtime,
  );
  const value = values.find(({ form }) => form === "default");
  if (value && hasNestedDefault(graph, module, runtime)) value.form = "property";
}

function correctNamed(named: Member[], graph: Graph, module: Module, runtime: RuntimeModule): void {
  if (named.length === 0) return;
  // Asking for one name reads only the likeliest re-exports, and so leaves fewer files for a warm query to check.
  const seenByNode = includes(graph.job.extent, "one path") ? runtime : runtime.names();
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

/** What a module is imported from, where that is not just its name: `lodash/debounce.js`, or `@/db` for a project's file. */
export function specifierOf({ target, surroundings }: IndexJob, subpath: string, files: Host): string | undefined {
  if (!subpath || !target.dir) return undefined;
  if (target.type === "files") return localSpecifier(target, subpath, files);
  if (target.type !== "package" || target.local) return undefined;
  const spelled = new SubpathImports(target, surroundings.project ?? target.dir, files).spelled(subpath);
  return spelled === subpath ? undefined : `${target.name}/${spelled}`;
}
