import { isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import type { EntryPoints } from "../../compiler/entry-points.js";
import { ImportResolver } from "../../compiler/import-resolver.js";
import { referencedPathsIn } from "../../syntax/specifiers.js";
import { cached } from "../../util/collections.js";
import { JAVASCRIPT_FILE } from "../../util/file-kinds.js";
import { inNodeModules, posix } from "../../util/files.js";
import { bind, blocksIn } from "./binder.js";
import { type Node, newNode } from "./reader/nodes.js";
import { Source } from "./reader/source.js";
import { type Declaration, type Named, newNamed, type Scope } from "./symbols.js";

/** The declaration files of an outline. Each is parsed when something in it is first needed. */
export class OutlineFiles {
  readonly globals: Named = newNamed("globalThis");
  /** The modules that blocks declare, by name. */
  readonly ambient = new Map<string, Named>();
  /** The blocks that have been parsed, and are yet to be merged into their hosts. */
  readonly unmerged: Declaration[] = [];
  /** Whether some import led nowhere. */
  lacksModule = false;
  /** Whether some import in an installed package led to source. */
  hasSource = false;
  private readonly scopes = new Map<string, Scope | undefined>();
  private readonly imports: ImportResolver;

  constructor(
    private readonly entries: EntryPoints,
    virtual: Record<string, string>,
  ) {
    this.imports = new ImportResolver(entries, virtual);
  }

  /** The top scope of a file, which is loaded with those that it references. Undefined if it cannot be read. */
  load(path: string): Scope | undefined {
    if (this.scopes.has(path)) return this.scopes.get(path);
    const text = this.imports.virtual.get(path) ?? this.entries.files.readFile(path);
    const scope = text === undefined ? undefined : this.parse(path, text);
    this.scopes.set(path, scope);
    for (const referenced of scope ? referencedPaths(scope.file) : []) this.load(referenced);
    return scope;
  }

  /** The module that an import in `scope` leads to. */
  moduleAt(specifier: string, { file }: Scope): Named | undefined {
    if (isBuiltin(specifier))
      this.load(posix(join(this.entries.target.nodeTypes, `${specifier.replace(/^node:/, "")}.d.ts`)));
    const path = this.ambient.has(specifier) ? undefined : this.imports.resolve(specifier, dirname(file.fileName));
    // An installed package's JavaScript has no types for those who import it.
    const scope = path === undefined || JAVASCRIPT_FILE.test(path) ? undefined : this.load(path);
    const module = scope && scope.owner !== this.globals ? scope.owner : this.ambient.get(specifier);
    // Source leaves its types to inference.
    if (scope && !scope.file.isDeclarationFile && inNodeModules(file.fileName)) this.hasSource = true;
    this.lacksModule ||= module === undefined;
    return module;
  }

  private parse(path: string, text: string): Scope {
    const file = new Source(path, text);
    const { isModule, body } = file;
    const scope: Scope = isModule
      ? { file, owner: newNamed(""), locals: new Map() }
      : { file, owner: this.globals, locals: new Map(), host: "" };
    if (isModule) scope.owner.declarations.push(wholeFile(scope));
    bind(scope, body);
    for (const block of blocksIn(body)) this.addBlock(block, scope, isModule);
    return scope;
  }

  /** In a module, `declare module` adds to a module. In a script, it declares one. */
  private addBlock(node: Node, around: Scope, inModule: boolean): void {
    const host = node.name!;
    if (host && inModule) {
      this.unmerged.push({ node, scope: around });
      return;
    }
    const owner = host ? cached(this.ambient, host, () => newNamed("")) : this.globals;
    const scope: Scope = { file: around.file, parent: around, owner, locals: new Map(), host };
    if (host) owner.declarations.push({ node, scope: around });
    bind(scope, node.body!);
    for (const inner of blocksIn(node.body!)) this.addBlock(inner, scope, true);
  }
}

export function wholeFile(scope: Scope): Declaration {
  const { text, body } = scope.file;
  return { node: { ...newNode("file", 0, []), end: text.length, body }, scope };
}

export function referencedPaths({ fileName, text }: Source): string[] {
  return referencedPathsIn(text)
    .map((reference) => posix(resolve(dirname(fileName), reference)))
    .map((path) => (path.endsWith("ts") ? path : `${path}.d.ts`));
}
