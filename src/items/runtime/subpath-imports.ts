import { join, relative } from "node:path";
import { EntryPoints } from "../../compiler/entry-points.js";
import type { Host } from "../../compiler/host.js";
import type { Target } from "../../model/target.js";
import { MODULE_SYNTAX, withoutComments } from "../../syntax/specifiers.js";
import { firstDefined } from "../../util/collections.js";
import { DECLARATION_FILE } from "../../util/file-kinds.js";
import { posix } from "../../util/files.js";
import { NodeResolver } from "./resolution.js";

/** Whether the project's imports are resolved by Node.js itself, and not by a bundler or by `require`. */
function importsAsNodeDoes({ conditions }: Target): boolean {
  return conditions.length === 0 || (conditions.includes("node") && conditions.includes("import"));
}

/** What `file` has after the subpath. Node.js adds no such ending to an import, unless an exports map does. */
function endingOf(file: string, subpath: string): string {
  const script = posix(file).replace(/\.d\.ts$/, ".js");
  return [".js", "/index.js"].find((ending) => script.endsWith(`/${subpath}${ending}`)) ?? "";
}

/** Tells how to import the subpaths of one package, so that the import both compiles and runs. */
export class SubpathImports {
  private readonly resolver: NodeResolver;

  /** `types` may be an @types package, whose code is in the package that `projectDir` imports by that name. */
  constructor(
    private readonly types: Target,
    private readonly projectDir: string,
    private readonly files: Host,
  ) {
    this.resolver = new NodeResolver(types, files);
  }

  /** The subpath as an import must spell it. */
  spelled(subpath: string): string {
    const { types, files } = this;
    const code = this.codeAt(subpath);
    // A map such as `"./*": "./out/*"` leads to code only where the import has the ending, whoever resolves it.
    if (!code) return this.codeAt(`${subpath}.js`) ? `${subpath}.js` : subpath;
    if (!importsAsNodeDoes(types) || (types.dir && files.manifest(types.dir)?.exports)) return subpath;
    // Node.js does not read the package.json of a folder that is imported.
    const hasTypesBeside = types.dir && files.fileExists(code.replace(/\.([cm]?)js$/, ".d.$1ts"));
    const spellings = [
      subpath + endingOf(code, subpath),
      ...(hasTypesBeside ? [posix(relative(types.dir!, code))] : []),
    ];
    return spellings.find((each) => /\.[cm]?js$/.test(each) && this.codeAt(each) === code) ?? subpath;
  }

  /** The line that brings in what a subpath adds to other types. */
  optInLine(subpath: string): string {
    return this.codeAt(subpath) ? `import ${this.specifier(this.spelled(subpath))}` : this.forTypes(subpath);
  }

  /** A plain import of a subpath with no code, such as react/experimental, would fail at run time. */
  private forTypes(subpath: string): string {
    const { types, files } = this;
    const file = new EntryPoints(types, files).find(subpath)?.file;
    // The compiler refuses a type import of a file that only declares globals, such as vite/client.
    const isModule = file && MODULE_SYNTAX.test(withoutComments(files.readFile(file) ?? ""));
    if (!isModule) return `/// <reference types=${this.specifier(subpath)} />`;
    const isSpelledOut = importsAsNodeDoes(types) && !files.manifest(types.dir!)?.exports;
    return `import type {} from ${this.specifier(isSpelledOut ? subpath + endingOf(file, subpath) : subpath)}`;
  }

  private codeAt(subpath: string): string | undefined {
    const { resolver, types, projectDir } = this;
    const ways = [
      () => resolver.entry(subpath),
      () => resolver.resolve(`${types.name}/${subpath}`, join(projectDir, "package.json"), "import"),
    ];
    return firstDefined(ways, (way) => {
      const file = way();
      return file && !DECLARATION_FILE.test(file) ? file : undefined;
    });
  }

  private specifier(subpath: string): string {
    return JSON.stringify(`${this.types.name}/${subpath}`);
  }
}
