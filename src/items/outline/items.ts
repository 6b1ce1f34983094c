import { type Addition, type Location, type Member, NAME } from "../../model/item.js";
import { cached } from "../../util/collections.js";
import type { Augmentations } from "../augmentations/augmentations.js";
import { formOf } from "../checker/exports.js";
import { MISSING_TARGET } from "../checker/item.js";
import { plainName } from "../checker/syntax.js";
import { bodyOf } from "../comments/comments.js";
import { ParsedComments } from "../comments/parsed-comments.js";
import type { Locations } from "../locations.js";
import { Callability } from "./callability.js";
import { commentAt, isShown } from "./comments.js";
import { describeDeclared, describeMember } from "./lines.js";
import type { Names } from "./names.js";
import type { Shapes } from "./shapes.js";
import { Sketch } from "./sketch.js";
import { type Declaration, MEANING, means, type Named } from "./symbols.js";

/** The name in the declaration. A module has none, and a default export may lack one. */
function declaredName(named: Named | undefined): string | undefined {
  return named && named.name !== "" && named.name !== "default" ? plainName(named.name) : undefined;
}

/** `export { try_ as try }` gives the only name. Of several names, one's comment is not for the others to show. */
function isOnlyName({ alias }: Named): boolean {
  if (!alias || alias.from !== undefined || alias.pos === alias.statementPos) return false;
  const [local = ""] = alias.path;
  const others = [...alias.scope.owner.exports!.values()].filter((other) => other.alias !== alias);
  return !others.some(
    (other) => (other.alias && other.alias.from === undefined ? other.alias.path[0] : other.name) === local,
  );
}

/** The items of an outline. An item is described when it is first given an id. */
export class OutlineItems {
  readonly sketches: Sketch[] = [];
  readonly comments: ParsedComments = new ParsedComments();
  private readonly ids = new Map<Named, number>();
  private readonly exported = new Map<Named, Member[]>();
  private readonly callability: Callability;

  constructor(
    private readonly names: Names,
    private readonly shapes: Shapes,
    private readonly places: Locations,
    private readonly augmentations: Augmentations,
  ) {
    this.callability = new Callability(shapes);
  }

  /** The modules and namespaces whose exports have been described. */
  get listedModules(): Named[] {
    return [...this.exported.keys()];
  }

  known(named: Named): Sketch | undefined {
    return this.sketches[this.ids.get(named) ?? -1];
  }

  /** `name` serves for what has none of its own, such as a module. */
  idOf(named: Named, name: string = named.name): number {
    return this.ids.get(named) ?? this.add(named, declaredName(named) ?? name, [named]);
  }

  /** The members that an item's declarations spell out. */
  writtenMembers({ named }: Sketch): Member[] {
    const shown = named
      .flatMap((each) => this.shapes.membersOf(each))
      .filter(({ declarations }) => isShown(declarations));
    return shown.map((each) => {
      const id = this.idOf(each);
      return {
        name: each.name,
        id,
        kind: this.sketches[id]!.item.kinds[0]!,
        static: each.member!.isStatic || undefined,
      };
    });
  }

  /** What a module, namespace or enum exports. */
  exportMembers(owner: Named): Member[] {
    return cached(this.exported, owner, () => {
      const table = this.names.exportsOf(owner);
      return [...table].flatMap(([name, named]) =>
        name === "__esModule" ? [] : (this.member(name, named, table) ?? []),
      );
    });
  }

  /** Undefined for what is internal. `siblings` are the exports that a default export's declared name may clash with. */
  member(name: string, named: Named, siblings?: Map<string, Named>): Member | undefined {
    const targets = this.names.resolve(named);
    if (!isShown(targets.flatMap(({ declarations }) => declarations))) return undefined;
    const [first] = targets;
    const id = this.ids.get(first ?? named) ?? this.addExport(name, named, targets);
    const { kinds } = this.sketches[id]!.item;
    const asExport = kinds.includes("method") ? "function" : "const";
    const runs = !first || targets.some((target) => means(target, MEANING.value));
    return {
      name,
      id,
      kind: first?.member ? asExport : kinds[0]!,
      form: formOf(name, runs),
      alias: name === "default" ? this.aliasOf(first, siblings) : undefined,
      deprecated: this.deprecationOfName(named),
    };
  }

  locate({ node, scope: { file } }: Declaration): Location {
    return this.places.locateIn(file, node, node.form === "file");
  }

  private addExport(name: string, named: Named, targets: Named[]): number {
    const [first] = targets;
    const declared = declaredName(first);
    const { alias } = named;
    const comment = alias && commentAt(alias.scope, alias.pos);
    const speaksForItem = comment !== undefined && (declared === undefined || declared === name || isOnlyName(named));
    return this.add(first ?? named, declared ?? name, targets, speaksForItem ? comment : undefined);
  }

  private add(key: Named, name: string, named: Named[], onReexport?: string): number {
    if (!key.member) this.names.complete(key.name, this.names.files.globals.exports?.get(key.name) === key);
    const sketch = new Sketch(this.sketches.length, name, named, this.comments);
    this.ids.set(key, sketch.id);
    this.sketches.push(sketch);
    const { item, declarations } = sketch;
    item.kinds = key.member
      ? describeMember(sketch, this.callability)
      : describeDeclared(sketch, this.shapes, this.callability, onReexport);
    // A deprecation on a re-export is about that name alone.
    if (item.docs.length === 0 && this.deprecationIn(onReexport) === undefined) sketch.addComment(onReexport);
    if (declarations.length === 0) {
      item.kinds = ["const"];
      item.signatures.push({ text: NAME, kind: "const" });
      item.docs.push({ prose: MISSING_TARGET });
    }
    item.owner = key.member && plainName(key.member.holder.name);
    this.addPlaces(sketch);
    return sketch.id;
  }

  /** An item is an addition only if all of it is. Its main declaration is neither an addition nor a namespace. */
  private addPlaces({ item, declarations }: Sketch): void {
    const additions = declarations.map((declaration) => this.additionOf(declaration));
    if (!additions.includes(undefined)) item.addedBy = additions[0];
    const main = declarations.find(({ node }, at) => !additions[at] && node.form !== "namespace") ?? declarations[0];
    if (main) item.locations = [this.locate(main)];
  }

  private additionOf({ scope: { file, host } }: Declaration): Addition | undefined {
    if (host === undefined || !this.augmentations.hasBlocks(file.fileName)) return undefined;
    return this.augmentations.additionOf(file.fileName, host);
  }

  /** The declared name of a default export, unless the module exports something else by that name. */
  private aliasOf(target: Named | undefined, siblings: Map<string, Named> | undefined): string | undefined {
    const declared = declaredName(target);
    if (!declared || declared.startsWith("_default")) return undefined;
    const namesake = siblings?.get(declared);
    return !namesake || this.names.resolve(namesake).includes(target!) ? declared : undefined;
  }

  private deprecationOfName({ alias }: Named): string | undefined {
    if (!alias) return undefined;
    const { scope, pos, statementPos } = alias;
    return this.deprecationIn(commentAt(scope, pos)) ?? this.deprecationIn(commentAt(scope, statementPos));
  }

  private deprecationIn(comment: string | undefined): string | undefined {
    return comment?.includes("@deprecated") ? this.comments.brief(bodyOf(comment))?.deprecated : undefined;
  }
}
