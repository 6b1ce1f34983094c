import { cached, firstDefined } from "../../util/collections.js";
import { isPlatformGlobal } from "../indexing/platform.js";
import { bind } from "./binder.js";
import type { OutlineFiles } from "./files.js";
import { type Link, MEANING, means, type Named, ownExport, type Scope } from "./symbols.js";

/** What names need to know of the world around the declaration files. */
export interface Outside {
  /** The files with a block that declares a name: for the global scope, or for some module. */
  filesDeclaring(name: string, isGlobal: boolean): string[];
  /** The properties of a variable. Undefined where only the checker can tell them. */
  propertiesOf(value: Named): Named[] | undefined;
}

/** Resolves names as the compiler does, by syntax alone. */
export class Names {
  /** The modules that are assigned a value whose properties only the checker can tell. */
  readonly computed = new Set<Named>();
  private readonly tables = new Map<Named, Map<string, Named>>();
  private readonly targets = new Map<Named, Named[]>();

  constructor(
    readonly files: OutlineFiles,
    private readonly outside: Outside,
  ) {}

  /** What a name stands for behind its imports and re-exports: two where a type and a value share it. */
  resolve(named: Named): Named[] {
    const { alias, declarations } = named;
    const own = declarations.length > 0 ? [named] : [];
    if (!alias) return own;
    const known = this.targets.get(named);
    if (known) return known;
    // Set first, so that aliases which lead to each other come to an end.
    this.targets.set(named, own);
    const all = [...new Set([...own, ...this.follow(alias, MEANING.any)])];
    this.targets.set(named, all);
    return all;
  }

  /** What a link leads to, of that which has `meaning`. */
  follow({ scope, from, path }: Link, meaning: number): Named[] {
    const [first, ...rest] = path;
    if (from !== undefined) {
      const module = this.moduleAt(from, scope);
      if (!module) return [];
      return first === undefined ? this.wholeOf(module) : this.descend([module], path, meaning);
    }
    if (first === undefined) return [];
    if (rest.length === 0) return this.lookUp(scope, first, meaning);
    const holderMeaning = meaning === MEANING.type ? MEANING.namespace : MEANING.namespace | MEANING.value;
    return this.descend(this.lookUp(scope, first, holderMeaning), rest, meaning);
  }

  moduleAt(specifier: string, scope: Scope): Named | undefined {
    const module = this.files.moduleAt(specifier, scope);
    this.mergeBlocks();
    return module;
  }

  /** A module as a whole: what it is assigned, where it has an `export =`. */
  wholeOf(module: Named): Named[] {
    return module.assigned ? this.resolve(module.assigned) : [module];
  }

  /** What a module, namespace or enum exports, by the names that users import. */
  exportsOf(owner: Named): Map<string, Named> {
    return cached(this.tables, owner, () => this.tableOf(owner));
  }

  /** Loads the blocks that may add to something of this name. */
  complete(name: string, isGlobal: boolean): void {
    const paths = this.outside.filesDeclaring(name, isGlobal);
    if (paths.length > 0) this.load(paths);
  }

  load(paths: string[]): Scope[] {
    const scopes = paths.flatMap((path) => this.files.load(path) ?? []);
    this.mergeBlocks();
    return scopes;
  }

  private tableOf(owner: Named): Map<string, Named> {
    const table = new Map(owner.exports);
    // Set first, so that modules which re-export each other come to an end.
    this.tables.set(owner, table);
    if (owner.assigned) return this.addAssigned(table, owner);
    const reached = new Set([owner]);
    for (const module of reached) {
      const offered = module.assigned ? this.exportsOf(module) : module.exports;
      for (const [name, named] of offered ?? []) if (name !== "default" && !table.has(name)) table.set(name, named);
      for (const { from, scope } of module.stars ?? []) reached.add(this.moduleAt(from!, scope) ?? owner);
    }
    return table;
  }

  /** The exports and properties of an `export =` value are imported as if they were the module's. */
  private addAssigned(table: Map<string, Named>, module: Named): Map<string, Named> {
    const whole = module.assigned!;
    table.set("default", whole);
    for (const value of this.resolve(whole)) {
      for (const [name, named] of this.exportsOf(value)) if (!table.has(name)) table.set(name, named);
      const properties = this.outside.propertiesOf(value);
      if (!properties) this.computed.add(module);
      for (const property of properties ?? []) {
        const known = table.get(property.name);
        if (!known || !this.resolve(known).some((each) => means(each, MEANING.value)))
          table.set(property.name, property);
      }
    }
    return table;
  }

  private descend(starts: Named[], path: string[], meaning: number): Named[] {
    let reached = starts;
    for (const name of path) {
      const named = firstDefined(reached, (owner) => this.exportsOf(owner).get(name) ?? this.propertyOf(owner, name));
      // With no default export, a default import stands for the whole of a CommonJS module.
      if (named) reached = this.resolve(named);
      else if (name !== "default") return [];
    }
    return reached.filter((named) => means(named, meaning));
  }

  private propertyOf(value: Named, name: string): Named | undefined {
    return this.outside.propertiesOf(value)?.find((property) => property.name === name);
  }

  private lookUp(start: Scope, name: string, meaning: number): Named[] {
    const fitting = (named: Named[]): Named[] => named.filter((each) => means(each, meaning));
    for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
      const local = scope.locals.get(name);
      const exported = scope.owner === this.files.globals ? undefined : scope.owner.exports?.get(name);
      const found = fitting([...(local ? this.resolve(local) : []), ...(exported ? [exported] : [])]);
      // An import hides the names around it, even if it leads nowhere.
      if (found.length > 0 || local?.alias) return [...new Set(found)];
    }
    if (isPlatformGlobal(name)) return [];
    this.complete(name, true);
    const global = this.files.globals.exports?.get(name);
    return global ? fitting(this.resolve(global)) : [];
  }

  /** A block's declarations join those that its host exports, wherever they are declared. */
  private mergeBlocks(): void {
    for (const { node, scope: around } of this.files.unmerged.splice(0)) {
      const host = node.name!;
      const module = this.moduleAt(host, around);
      const owner = module && this.wholeOf(module).find((each) => means(each, MEANING.namespace));
      if (!owner) continue;
      const scope: Scope = { file: around.file, parent: around, owner, locals: new Map(), host };
      const slots = (name: string): Named => {
        const known = this.exportsOf(owner).get(name);
        const named = (known && this.resolve(known)[0]) ?? ownExport(owner, name);
        scope.locals.set(name, named);
        return named;
      };
      bind(scope, node.body!, slots);
      this.tables.clear();
    }
  }
}
