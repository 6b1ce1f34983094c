import { relative } from "node:path";
import ts from "typescript";
import { initializerOf, isPlaceholder } from "../../items/javascript/assignments.js";
import { codeProgram } from "../../items/javascript/program.js";
import { type Properties, Reader } from "../../items/javascript/properties.js";
import { inJavaScript } from "../../items/javascript/syntax.js";
import { isFunctionOrClass, type Value, writtenTypeOf } from "../../items/javascript/values.js";
import type { SourceRequest } from "../../model/source.js";
import type { Target } from "../../model/target.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { cached } from "../../util/collections.js";
import { JAVASCRIPT_FILE } from "../../util/file-kinds.js";
import { inNodeModules, isInside } from "../../util/files.js";

const DEEPEST_BASE = 8;

/** The code that makes a value. For `a = b.c`, where `c` cannot be followed, it is the function that the type names. */
function definitionOf({ origin, nodes: [own], type, imported }: Value): ts.Node | undefined {
  if (!origin || !own || imported || ts.isSourceFile(origin) || !inJavaScript(own)) return undefined;
  if (isFunctionOrClass(origin) || ts.isAccessor(origin)) return own;
  const isPicked = ts.isIdentifier(origin) || ts.isPropertyAccessExpression(origin) || ts.isVoidExpression(origin);
  if (ts.isExpression(origin) && !isPicked) return own;
  const called = type.getCallSignatures()[0]?.declaration;
  return called && inJavaScript(called) && isFunctionOrClass(called) ? called : undefined;
}

/** After `this.side = Front`, the field is not another name for `Front`. */
function isField(node: ts.Node): boolean {
  return ts.isPropertyDeclaration(node) || /^this\b/.test(node.getText());
}

function constructorOf({ type }: Value): ts.Node | undefined {
  return type.getConstructSignatures().find(({ declaration }) => declaration && inJavaScript(declaration))?.declaration;
}

/** The JavaScript behind some entry points, read as the compiler reads it and never run. */
export class ShippedCode {
  private readonly exports = new Map<string, Properties>();
  private readonly byDir = new Map<string, ts.SourceFile[]>();
  /** A listing asks one value for thousands of names, and reading all of its members takes long. */
  private readonly ownMembers = new Map<Value, Properties>();
  private readonly instanceMembers = new Map<Value, Properties>();
  private reader?: Reader;

  constructor(
    private readonly target: Target,
    private readonly entries: string[],
    private readonly files: TrackedFiles,
  ) {}

  /** The definition that an entry point's exports lead to along the request's path. */
  follow(entry: string | undefined, { path: [first, ...rest], static: isStatic }: SourceRequest): ts.Node | undefined {
    let value = entry && first ? this.exported(entry, first) : undefined;
    for (const [at, name] of rest.entries()) {
      if (!value) return undefined;
      value = this.pastWrittenType(value);
      if (name === "constructor") return constructorOf(value);
      value = this.memberOf(value, name, at === rest.length - 1 ? Boolean(isStatic) : undefined);
    }
    return value && definitionOf(this.pastWrittenType(value));
  }

  /** The files that the entry points load from the folder `dir`. */
  filesIn(dir: string): ts.SourceFile[] {
    const isOwn = ({ fileName }: ts.SourceFile): boolean =>
      isInside(dir, fileName) && !inNodeModules(`/${relative(dir, fileName)}`);
    return cached(this.byDir, dir, () => this.load().program.getSourceFiles().filter(inJavaScript).filter(isOwn));
  }

  /** The reader stops at a name that JSDoc gives a `@type`, since that is all that a declaration needs. Code lies further on. */
  private pastWrittenType(value: Value): Value {
    const { origin, symbol } = value;
    const isName = origin && writtenTypeOf(origin) && symbol?.declarations?.length === 1 && !isField(origin);
    const initializer = isName ? initializerOf(origin) : undefined;
    return initializer && !isPlaceholder(initializer) ? this.load().values.ofExpression(initializer, origin!) : value;
  }

  private exported(entry: string, name: string): Value | undefined {
    const reader = this.load();
    const file = reader.program.getSourceFile(entry);
    if (!file) return undefined;
    const exports = cached(this.exports, entry, () => {
      const module = reader.values.ofFile(file);
      const isOneValue = !(module.origin && ts.isSourceFile(module.origin));
      const all = new Map([...(isOneValue ? [["default", module] as const] : []), ...reader.propertiesOf(module)]);
      // After `module.exports = a` and `module.exports.a = a`, all that is exported is a member of `a` too.
      for (const [each, { origin }] of all) if (origin && origin === module.origin) all.set(each, module);
      return all;
    });
    const whole = exports.get("default");
    return exports.get(name) ?? (whole && this.belowDefault(whole, name));
  }

  /** Types may call a default export by its declared name, and may list its members as if they were exports. */
  private belowDefault(whole: Value, name: string): Value | undefined {
    const isNamed = whole.nodes.some((node) => (node as ts.NamedDeclaration).name?.getText() === name);
    return isNamed ? whole : this.memberOf(whole, name, true);
  }

  /** `isStatic` is known only for the last name of a path. Before that, a static or an instance member will do. */
  private memberOf(value: Value, name: string, isStatic: boolean | undefined): Value | undefined {
    const reader = this.load();
    const isClass = value.type.getConstructSignatures().length > 0 || reader.hasPrototypeMembers(value);
    if (isClass && isStatic === false) return this.instanceMember(value, name, 0);
    const symbol = value.type.getProperty(name);
    const members = cached(this.ownMembers, value, () => reader.propertiesOf(value));
    const own = members.get(name) ?? (symbol && reader.values.ofSymbol(symbol));
    return own ?? (isClass && !isStatic ? this.instanceMember(value, name, 0) : undefined);
  }

  private instanceMember(value: Value, name: string, depth: number): Value | undefined {
    const reader = this.load();
    const read = (): Properties => reader.instanceProperties(value, reader.instanceTypeOf(value));
    const own = cached(this.instanceMembers, value, read).get(name);
    const base = own || depth > DEEPEST_BASE ? undefined : reader.assignedBase(value);
    return base ? this.instanceMember(reader.values.ofExpression(base, base), name, depth + 1) : own;
  }

  private load(): Reader {
    const roots = (): string[] => this.entries.filter((entry) => JAVASCRIPT_FILE.test(entry));
    this.reader ??= new Reader(codeProgram(this.target, roots(), this.files));
    return this.reader;
  }
}
