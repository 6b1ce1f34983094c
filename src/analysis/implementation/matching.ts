import ts from "typescript";
import { isAssignment, linesOf, plainName } from "../../items/javascript/syntax.js";
import type { SourceRequest } from "../../model/source.js";
import { firstDefined, lowest } from "../../util/collections.js";
import { bareName, type Definition, definitionOfBinding } from "./definitions.js";
import { isAssignedFunction, isFiledLike, isNamedLike, isOnExports, mayImplement, stemAt } from "./likeness.js";
import { bindingOf, isDestructured } from "./scopes.js";
import type { Sources } from "./sources.js";

const LONGEST_FORWARDING = 4;
/** A placeholder is looked for in this many characters at the end of a definition. */
const PLACEHOLDER_REACH = 200;
const OF_CLASS = /.(?:Static|Constructor)$/;
/** A value that is taken from elsewhere, is filled in later, or is mere data. */
const PLACEHOLDER = /[=:] (?:require\([^)]*\)|[\w$]+\.[\w$.]+|null|undefined|true|false|\d+|"[^"]*"|'[^']*'|\[\]);?$/;

/** The definitions nearest to `line`. With no line, functions come before other values, and both before mere aliases. */
function likeliest(definitions: Definition[], line: number | undefined): Definition[] {
  if (line !== undefined) return lowest(definitions, ({ node }) => Math.abs(linesOf(node).first - line));
  // A loop often fills in defaults, and a definition by name then replaces one.
  const named = lowest(definitions, ({ isLooped }) => Number(isLooped ?? false));
  const own = lowest(named, ({ forwards }) => Number(forwards !== undefined));
  return lowest(own, ({ callable }) => Number(!callable));
}

/** Picks the definition that a declaration stands for. It would rather pick none than a namesake. */
export class Matcher {
  constructor(
    private readonly sources: Sources,
    private readonly request: SourceRequest,
  ) {}

  /** The definition with the request's name and owner; of several, the nearest to `line`. */
  inFile(file: ts.SourceFile, line?: number): ts.Node | undefined {
    const { name, owner } = this.request;
    const fits = (definition: Definition): boolean => {
      if (owner === undefined) return definition.topLevel ?? false;
      return this.hasOwner(definition, owner) && this.isOnSide(definition);
    };
    const candidates = this.sources.definitions(file, name).filter(fits);
    return firstDefined(likeliest(candidates, line), (found) => this.settle(found, []));
  }

  /** The one definition of the name in all of `files`. Its owner may have another name than in the types. */
  sole(files: ts.SourceFile[]): ts.Node | undefined {
    const { name, owner, nature } = this.request;
    const exact = owner === undefined ? [] : files.flatMap((file) => this.inFile(file) ?? []);
    if (exact.length === 1) return exact[0];
    if (nature !== "callable" || name === "constructor") return undefined;
    const named = files.flatMap((file) => this.sources.definitions(file, name));
    const possible = named.filter((each) => this.mayBelong(each, named));
    // Where a class and its instances both have the name, an interface such as `AxiosStatic` means that of the class.
    const isOffSide = (each: Definition): boolean => OF_CLASS.test(owner ?? "") && each.owner?.side === "instance";
    const candidates = lowest(possible, (each) => Number(isOffSide(each)));
    const nodes = [...new Set(candidates.flatMap((found) => this.settle(found, files) ?? []))];
    // Of a development and a production build of the same code, the first reads better.
    const builds = lowest(nodes, (node) => Number(/\bprod(?:uction)?\b/.test(stemAt(node))));
    return builds.length === 1 ? builds[0] : undefined;
  }

  /** Whether a definition's owner, or else its file, is named like the type that declares the item. */
  private mayBelong(definition: Definition, namesakes: Definition[]): boolean {
    const { node, topLevel = false } = definition;
    const { owner, path } = this.request;
    if (path.length === 1 && isOnExports(definition)) return true;
    if (owner === undefined) return path.length === 1 && (topLevel || isAssignedFunction(definition));
    if (!this.isOnSide(definition)) return false;
    if (isNamedLike(owner, definition)) return true;
    // A file's name tells nothing where `schema/buffer.js` and `types/buffer.js` both have the member.
    const isRival = ({ node: other }: Definition): boolean =>
      other.getSourceFile() !== node.getSourceFile() && stemAt(other) === stemAt(node);
    return isFiledLike(owner, definition) && !namesakes.some(isRival);
  }

  private hasOwner(definition: Definition, declared: string): boolean {
    const { owner, callable } = definition;
    const name = owner?.name ?? "";
    if (owner?.side !== "object") return bareName(name) === bareName(declared);
    if (name === declared) return true;
    const isCalled = this.request.nature === "callable";
    const isHolder = name === this.request.path.at(-2);
    if (!isHolder && bareName(name) !== bareName(declared)) return false;
    if (isCalled) return mayImplement(declared, definition);
    // Some data called `options` is no implementation of the type `Options`.
    return isHolder || callable;
  }

  /** A class may have a static and an instance member of one name. */
  private isOnSide({ node, owner }: Definition): boolean {
    const { static: isDeclaredStatic, owner: declared = "" } = this.request;
    // The members of an interface such as `AxiosStatic` are the static ones of a class, though none is marked so.
    const describesClass = OF_CLASS.test(declared) && declared !== owner?.name;
    const isStatic = Boolean(isDeclaredStatic) || (describesClass && owner?.side !== "instance");
    if (owner?.side !== "object") return isStatic === (owner?.side === "static");
    // `A.b = …` makes a static member where `A` is a class, and a plain one where it is any other object.
    return isStatic || !isAssignment(node) || !this.sources.hasInstances(node.getSourceFile(), owner.name);
  }

  /** The code that a definition comes to, past any aliases. A function is never the placeholder that it replaces. */
  private settle(definition: Definition, others: ts.SourceFile[]): ts.Node | undefined {
    let current = definition;
    for (let step = 0; step < LONGEST_FORWARDING; step++) {
      const next = current.forwards ? this.definitionOf(current.forwards, others) : this.pickedBy(current);
      if (!next) break;
      current = next;
    }
    if (current.forwards) return undefined;
    const isPlaceholder = !current.callable && PLACEHOLDER.test(current.node.getText().slice(-PLACEHOLDER_REACH));
    return isPlaceholder && this.request.nature === "callable" ? undefined : current.node;
  }

  /** What a name means: a definition in its own file, else the only function of that name in `others`. */
  private definitionOf(name: ts.Identifier, others: ts.SourceFile[]): Definition | undefined {
    const binding = bindingOf(name);
    if (binding && !isDestructured(binding)) return definitionOfBinding(binding);
    const named = others.flatMap((file) => this.sources.definitions(file, plainName(name.text)));
    const functions = named.filter(({ node }) => ts.isFunctionDeclaration(node));
    return functions.length === 1 ? functions[0] : undefined;
  }

  /** The member that a method is another name for, where its file defines that just once. */
  private pickedBy({ picks, node }: Definition): Definition | undefined {
    const holder = picks?.owner;
    if (!picks || holder?.name === undefined || this.request.nature !== "callable") return undefined;
    const isPicked = ({ owner }: Definition): boolean =>
      owner?.name === holder.name && (owner?.side === "instance") === (holder.side === "instance");
    const [only, other] = this.sources.definitions(node.getSourceFile(), picks.name).filter(isPicked);
    return other ? undefined : only;
  }
}
