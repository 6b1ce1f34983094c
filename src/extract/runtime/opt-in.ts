import { join } from "node:path";
import type { Target } from "../../model/job.js";
import { DECLARATION_FILE } from "../../store/stamps.js";
import { firstDefined } from "../../util/collections.js";
import { posix } from "../../util/files.js";
import { EntryPoints } from "../entries/entry-points.js";
import { withoutComments } from "../entries/specifiers.js";
import type { TrackedFiles } from "../tracked-files.js";
import { NodeResolver } from "./resolution.js";

const MODULE_SYNTAX = /^(?:import|export)\b/m;

/** Whether the project's imports are resolved by Node.js itself, and not by a bundler or by `require`. */
function importsAsNodeDoes({ conditions }: Target): boolean {
  return conditions.length === 0 || (conditions.includes("node") && conditions.includes("import"));
}

/** What `file` has after the subpath. Node.js adds no such ending to an import, unless an exports map does. */
function endingOf(file: string, subpath: string): string {
  const script = posix(file).replace(/\.d\.ts$/, ".js");
  return [".js", "/index.js"].find((ending) => script.endsWith(`/${subpath}${ending}`)) ?? "";
}

/** Writes the line that brings in what a subpath of one package adds to other types. */
export class OptInLines {
  private readonly resolver: NodeResolver;

  /** `types` may be an @types package, whose code is in the package that `projectDir` imports by that name. */
  constructor(
    private readonly types: Target,
    private readonly projectDir: string,
    private readonly files: TrackedFiles,
  ) {
    this.resolver = new NodeResolver(types, files);
  }

  of(subpath: string): string {
    const code = this.codeAt(subpath);
    if (!code) return this.forTypes(subpath);
    const spelledOut = subpath + endingOf(code, subpath);
    const isSpelledOut = importsAsNodeDoes(this.types) && this.codeAt(spelledOut) === code;
    return `import ${this.specifier(isSpelledOut ? spelledOut : subpath)}`;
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
