import { basename } from "node:path";
import ts from "typescript";
import type { SourceRequest } from "../../model/source.js";
import { firstDefined, lowest } from "../../util/collections.js";
import { stemOf } from "../entries/source-entry.js";
import { isAssignment, linesOf, plainName } from "../javascript/syntax.js";
import { bareName, type Definition } from "./definitions.js";
import type { Sources } from "./sources.js";

const LONGEST_FORWARDING = 4;
/** A placeholder is looked for in this many characters at the end of a definition. */
const PLACEHOLDER_REACH = 200;
/** A shorter name, such as a minifier's, would be a part of too many others. */
const SHORTEST_TELLING_NAME = 3;
/** A value that is taken from elsewhere, or filled in later. */
const PLACEHOLDER = /[=:] (?:require\([^)]*\)|[\w$]+\.[\w$.]+|null|undefined|true|false);?$/;

function fileNameOf(node: ts.Node): string {
  return basename(node.getSourceFile().fileName);
}

/** Whether a type is named for a class, as `FastifyReply` and `ReplyStatic` are, and `ReplyOptions` is not. */
function namesClass(type: string, name: string): boolean {
  const stem = type.replace(/(?:Static|Constructor|Instance|Interface)$/, "");
  return bareName(stem) === bareName(name) || (/^[A-Z]/.test(name) && stem.endsWith(plainName(name)));
}

/** Whether one name holds the other, as the type `Response` holds the object `res`. */
function areAlike(type: string, other: string): boolean {
  const [declared, defined] = [bareName(type), bareName(other)];
  if (declared === "" || other.length < SHORTEST_TELLING_NAME) return false;
  return declared.includes(defined) || defined.includes(declared);
}

/** Whether `node` declares a variable, function or class that code at `from` can name. */
function isInScope(node: ts.Node, from: ts.Node): boolean {
  const isMember = ts.isBinaryExpression(node) || ts.isObjectLiteralElement(node) || ts.isClassElement(node);
  if (isMember || node === from) return false;
  const scope = ts.findAncestor(node.parent, (above) => ts.isBlock(above) || ts.isSourceFile(above))!;
  return scope.pos <= from.pos && from.end <= scope.end;
}

/** The definitions nearest to `line`. With no line, functions come before other values, and both before mere aliases. */
function likeliest(definitions: Definition[], line: number | undefined): Definition[] {
  if (line !== undefined) return lowest(definitions, ({ node }) => Math.abs(linesOf(node).first - line));
  const own = lowest(definitions, ({ forwards }) => Number(forwards !== undefined));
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
    const candidates = files
      .flatMap((file) => this.sources.definitions(file, name))
      .filter((each) => this.mayBelong(each));
    const nodes = [...new Set(candidates.flatMap((found) => this.settle(found, files) ?? []))];
    // Of a development and a production build of the same code, the first reads better.
    const builds = lowest(nodes, (node) => Number(/\bprod(?:uction)?\b/.test(fileNameOf(node))));
    return builds.length === 1 ? builds[0] : undefined;
  }

  /** Whether a definition's owner, or else its file, is named like the type that declares the item. */
  private mayBelong(definition: Definition): boolean {
    const { node, owner: holder, topLevel = false } = definition;
    const { owner = "", path } = this.request;
    if (path.length === 1) return topLevel || (holder?.side === "object" && isAssignment(node));
    if (holder?.name === undefined || !this.isOnSide(definition)) return false;
    const isNamedAlike = holder.side === "object" ? areAlike(owner, holder.name) : namesClass(owner, holder.name);
    return isNamedAlike || (!holder.certain && areAlike(owner, stemOf(fileNameOf(node))));
  }

  private hasOwner({ owner, callable }: Definition, declared: string): boolean {
    const name = owner?.name ?? "";
    if (owner?.side !== "object") return bareName(name) === bareName(declared);
    if (name === declared || name === this.request.path.at(-2)) return true;
    // Some data called `options` is no implementation of the type `Options`.
    return (callable || this.request.nature === "callable") && bareName(name) === bareName(declared);
  }

  /** A class may have a static and an instance member of one name. */
  private isOnSide({ node, owner }: Definition): boolean {
    const { static: isDeclaredStatic, owner: declared = "" } = this.request;
    // The members of an interface such as `AxiosStatic` are the static ones of a class, though none is marked so.
    const describesClass = /.(?:Static|Constructor)$/.test(declared) && declared !== owner?.name;
    const isStatic = Boolean(isDeclaredStatic) || (describesClass && owner?.side !== "instance");
    if (owner?.side !== "object") return isStatic === (owner?.side === "static");
    // `A.b = …` makes a static member where `A` is a class, and a plain one where it is any other object.
    return isStatic || !isAssignment(node) || !this.sources.hasInstances(node.getSourceFile(), owner.name);
  }

  /** The code that a definition comes to, past any aliases. A function is never the placeholder that it replaces. */
  private settle(definition: Definition, others: ts.SourceFile[]): ts.Node | undefined {
    let current: Definition | undefined = definition;
    for (let step = 0; current?.forwards && step < LONGEST_FORWARDING; step++) {
      current = this.definitionOf(current.forwards, current.node, others);
    }
    if (!current || current.forwards) return undefined;
    const isPlaceholder = !current.callable && PLACEHOLDER.test(current.node.getText().slice(-PLACEHOLDER_REACH));
    return isPlaceholder && this.request.nature === "callable" ? undefined : current.node;
  }

  /** What a name means at `from`: a definition in its own file, else the only function of that name in `others`. */
  private definitionOf(name: string, from: ts.Node, others: ts.SourceFile[]): Definition | undefined {
    const named = (file: ts.SourceFile): Definition[] => this.sources.definitions(file, plainName(name));
    const own = named(from.getSourceFile()).findLast(({ node }) => isInScope(node, from));
    if (own) return own;
    const elsewhere = others.flatMap(named).filter(({ node }) => ts.isFunctionDeclaration(node));
    return elsewhere.length === 1 ? elsewhere[0] : undefined;
  }
}
