import { basename } from "node:path";
import ts from "typescript";
import type { SourceRequest } from "../../model/job.js";
import { firstDefined, lowest } from "../../util/collections.js";
import { stemOf } from "../entries/source-entry.js";
import { isAssignment, linesOf, plainName } from "../javascript/syntax.js";
import { bareName, type Definition } from "./definitions.js";
import type { Sources } from "./sources.js";

const LONGEST_FORWARDING = 4;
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
    const cost = ({ node, callable, forwards }: Definition): number =>
      line === undefined ? Number(!callable) + Number(forwards !== undefined) : Math.abs(linesOf(node).first - line);
    return firstDefined(lowest(this.sources.definitions(file, name).filter(fits), cost), (found) =>
      this.settle(found, []),
    );
  }

  /** Where types and code name their owners differently (`Response` and `res`), a name that has one definition. */
  sole(files: ts.SourceFile[]): ts.Node | undefined {
    const { name, owner, nature, path } = this.request;
    const exact = owner === undefined ? [] : files.flatMap((file) => this.inFile(file) ?? []);
    if (exact.length === 1) return exact[0];
    if (nature !== "callable" || name === "constructor") return undefined;
    const declared = bareName(owner ?? "");
    const isKin = (other: string): boolean =>
      other.length > 2 && declared !== "" && (declared.includes(bareName(other)) || bareName(other).includes(declared));
    const belongs = (definition: Definition): boolean => {
      const { node, owner: holder, topLevel } = definition;
      if (path.length === 1) return topLevel || (holder?.side === "object" && isAssignment(node));
      if (holder?.name === undefined || !this.isOnSide(definition)) return false;
      const isNamedAlike = holder.side === "object" ? isKin(holder.name) : namesClass(owner ?? "", holder.name);
      return isNamedAlike || (!holder.certain && isKin(stemOf(fileNameOf(node))));
    };
    const candidates = files.flatMap((file) => this.sources.definitions(file, name)).filter(belongs);
    const nodes = [...new Set(candidates.flatMap((found) => this.settle(found, files) ?? []))];
    // A package may load one of two builds of the same code.
    const builds = lowest(nodes, (node) => Number(/\bprod(?:uction)?\b/.test(fileNameOf(node))));
    return builds.length === 1 ? builds[0] : undefined;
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
    const describesClass = /.(?:Static|Constructor)$/.test(declared) && declared !== owner?.name;
    const isStatic = Boolean(isDeclaredStatic) || (describesClass && owner?.side !== "instance");
    if (owner?.side !== "object") return isStatic === (owner?.side === "static");
    return isStatic || !isAssignment(node) || !this.sources.hasInstances(node.getSourceFile(), owner.name);
  }

  /** Follows `a.b = b` to `b`: in its own file, else to the only function of that name in `others`. */
  private settle(definition: Definition, others: ts.SourceFile[]): ts.Node | undefined {
    let current: Definition | undefined = definition;
    for (let step = 0; current?.forwards && step < LONGEST_FORWARDING; step++) {
      const { node: from, forwards }: Definition = current;
      const named = (file: ts.SourceFile): Definition[] => this.sources.definitions(file, plainName(forwards!));
      const isInScope = ({ node }: Definition): boolean => {
        const scope = ts.findAncestor(node.parent, (above) => ts.isBlock(above) || ts.isSourceFile(above))!;
        const isBinding = !ts.isBinaryExpression(node) && !ts.isObjectLiteralElement(node) && !ts.isClassElement(node);
        return isBinding && node !== from && scope.pos <= from.pos && from.end <= scope.end;
      };
      const elsewhere = others.flatMap(named).filter(({ node }) => ts.isFunctionDeclaration(node));
      current = named(from.getSourceFile()).findLast(isInScope) ?? (elsewhere.length === 1 ? elsewhere[0] : undefined);
    }
    if (!current || current.forwards) return undefined;
    const isPlaceholder = !current.callable && PLACEHOLDER.test(current.node.getText().slice(-200));
    return isPlaceholder && this.request.nature === "callable" ? undefined : current.node;
  }
}
