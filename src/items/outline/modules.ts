import type { ImportForm, Member } from "../../model/item.js";
import { isPlatformGlobal } from "../indexing/platform.js";
import type { Root } from "../indexing/roots.js";
import { blocksIn } from "./binder.js";
import { referencedPaths, wholeFile } from "./files.js";
import type { OutlineItems } from "./items.js";
import type { Names } from "./names.js";
import type { Body } from "./reader/nodes.js";
import type { Declaration, Named, Scope } from "./symbols.js";

export interface OutlinedModule {
  members: Member[];
  /** The file or `declare module` blocks. */
  declarations: Declaration[];
  /** The specifiers along its `export *` chains that lead nowhere. */
  unresolved: string[];
}

/** What a module's reader needs to know of the package as a whole. */
export interface Package {
  name: string;
  /** The files in which the package declares globals as soon as its root is imported. */
  globalFiles: string[];
}

function namesIn({ declarations }: Body): string[] {
  return declarations.flatMap(({ form, name }) => (form !== "block" && name) || []);
}

function blocksOf(scopes: Scope[]): Declaration[] {
  return scopes.flatMap((scope) => blocksIn(scope.file.body).map((node) => ({ node, scope })));
}

function hasExports(module: Named | undefined): boolean {
  return (module?.exports ?? module?.stars ?? module?.assigned) !== undefined;
}

/** Finds a package's modules, what they export, and what they offer without exporting it. */
export class OutlineModules {
  constructor(
    private readonly names: Names,
    private readonly items: OutlineItems,
    private readonly owner: Package,
  ) {}

  /** Undefined where the root leads to no module. */
  read(root: Root): OutlinedModule | undefined {
    const { names, items } = this;
    const [scope] = names.load([root.file]);
    if (!scope) return undefined;
    const own = root.exact && scope.owner !== names.files.globals ? scope.owner : undefined;
    const block = names.files.ambient.get(root.subpath ? `${this.owner.name}/${root.subpath}` : this.owner.name);
    const module = block && !hasExports(own) ? block : own;
    if (!module && !root.exact) return undefined;
    const exported = module ? items.exportMembers(module) : [];
    const beside = root.exact ? this.extras(root, scope, !hasExports(module)) : [];
    return {
      members: [...exported, ...beside],
      declarations: module?.declarations ?? [wholeFile(scope)],
      unresolved: module ? this.unresolvedStars(module) : [],
    };
  }

  private unresolvedStars(module: Named): string[] {
    const reached = new Set([module]);
    const unresolved = new Set<string>();
    for (const { stars = [] } of reached) {
      for (const { from, scope } of stars) {
        const target = this.names.moduleAt(from!, scope);
        if (target) reached.add(target);
        else unresolved.add(from!);
      }
    }
    return [...unresolved];
  }

  /** Globals, other modules that it declares, and what it adds to others' types. */
  private extras(root: Root, scope: Scope, exportsNothing: boolean): Member[] {
    const { globals, ambient } = this.names.files;
    const near = this.nearFiles(root);
    const scripts = near.filter(({ owner }) => owner === globals);
    const blocks = blocksOf(near.filter(({ owner }) => owner !== globals));
    const globalBlocks = blocks.filter(({ node }) => node.name === "");
    const declared = [...scripts.map(({ file }) => file.body), ...globalBlocks.map(({ node }) => node.body!)].flatMap(
      namesIn,
    );
    // What a package adds to `Window` shows there, and does not make `Window` its own.
    const own = declared.filter((name) => exportsNothing || !isPlatformGlobal(name));
    const modules = blocksOf(scripts)
      .flatMap(({ node }) => node.name || [])
      .filter((name) => !`${name}/`.startsWith(`${this.owner.name}/`) && !name.includes("*"));
    const adding = blocks.filter((block) => !globalBlocks.includes(block) && (block.scope === scope || exportsNothing));
    return [
      ...this.offered(own, globals.exports, "global"),
      ...this.offered(modules, ambient, "ambient"),
      ...adding.flatMap(({ node, scope: around }) => {
        const host = this.names.moduleAt(node.name!, around);
        return this.offered(namesIn(node.body!), host && this.names.exportsOf(host), "none");
      }),
    ];
  }

  private offered(names: string[], table: Map<string, Named> | undefined, form: ImportForm): Member[] {
    return [...new Set(names)].flatMap((name) => {
      const named = table?.get(name);
      const member = named && this.items.member(name, named);
      return member ? [{ ...member, form }] : [];
    });
  }

  /** A module's file, those that it references, and for a package's root all of its own that declare globals. */
  private nearFiles({ file, subpath }: Root): Scope[] {
    const paths = new Set([file]);
    for (const path of paths)
      for (const scope of this.names.load([path])) for (const other of referencedPaths(scope.file)) paths.add(other);
    return this.names.load([...new Set([...paths, ...(subpath === "" ? this.owner.globalFiles : [])])]);
  }
}
