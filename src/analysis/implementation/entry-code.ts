import type ts from "typescript";
import type { OtherCode, SourceRequest } from "../../model/source.js";
import type { Target } from "../../model/target.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { cached } from "../../util/collections.js";
import { JAVASCRIPT_FILE } from "../../util/file-kinds.js";
import { Builds, type Variant } from "./builds.js";
import { bareName } from "./definitions.js";
import { ShippedCode } from "./shipped.js";
import { isMinified, isMinifiedText, spanOf } from "./span.js";

/** Reading another build takes a program of its own, and so much time. */
const MOST_OTHER_BUILDS = 4;

function hasOtherName(node: ts.Node, { name }: SourceRequest): boolean {
  const declared = (node as ts.NamedDeclaration).name;
  return declared !== undefined && bareName(declared.getText()) !== bareName(name);
}

/** Code without what any two builds of it differ in: layout, comments, and how they reach their imports. */
function essenceOf(node: ts.Node): string {
  const plain = node.getText().replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "");
  const words = plain.match(/[\w$.]+/g) ?? [];
  const names = words.map((word) => bareName(word.split(".").at(-1)!));
  return names.filter((name) => !/^(?:0|export|const|let|var|)$/.test(name)).join(" ");
}

/** Follows a request's path from a package's entry points into its code. */
export class EntryCode {
  readonly builds: Builds;
  private readonly programs = new Map<string, ShippedCode>();

  constructor(
    private readonly target: Target,
    private readonly subpaths: string[],
    private readonly files: TrackedFiles,
  ) {
    this.builds = new Builds(target, files);
  }

  /** One program serves all subpaths, since there may be a thousand. The root, often another build, has its own. */
  shipped({ subpath }: SourceRequest): ShippedCode {
    return cached(this.programs, subpath ? "subpaths" : "root", () => {
      const subpaths = subpath ? this.subpaths.filter(Boolean) : [""];
      const entries = subpaths.flatMap((each) => this.builds.entry(each) ?? []);
      return new ShippedCode(this.target, entries, this.files);
    });
  }

  /** What the path leads to under the user's conditions. */
  loaded(request: SourceRequest): ts.Node | undefined {
    const entry = this.builds.entry(request.subpath);
    return entry && JAVASCRIPT_FILE.test(entry) ? this.shipped(request).follow(entry, request) : undefined;
  }

  /** As `loaded`, but where the build for Node.js exports a stand-in, such as `noop as onMount`, the browser's function. */
  exported(request: SourceRequest): ts.Node | undefined {
    const found = this.loaded(request);
    const mayStandIn = request.path.length === 1 && this.target.conditions.length === 0;
    if (!found || !mayStandIn || !hasOtherName(found, request)) return found;
    const file = this.builds.entry(request.subpath, ["browser"]);
    const other = file ? this.inVariant({ condition: "browser", file }, request) : undefined;
    return other && !hasOtherName(other, request) ? other : found;
  }

  /** What the path leads to in the builds that ship beside a minified entry point. */
  *inReadableBuilds(request: SourceRequest): Generator<ts.Node> {
    const entry = this.builds.entry(request.subpath);
    const text = entry && this.files.readFile(entry);
    if (!text || !isMinifiedText(text)) return;
    for (const file of this.builds.besideEntry(request.subpath).slice(0, MOST_OTHER_BUILDS)) {
      const code = cached(this.programs, file, () => new ShippedCode(this.target, [file], this.files));
      const found = code.follow(file, request);
      if (found) yield found;
    }
  }

  /** The conditions under which the path leads to other code than the one that is shown. */
  otherCode(request: SourceRequest): OtherCode[] {
    const variants = this.builds.variants(request.subpath);
    if (variants.length < 2) return [];
    const entry = this.builds.entry(request.subpath) ?? "";
    if (!JAVASCRIPT_FILE.test(entry)) {
      return variants.filter(({ file }) => file !== entry).map(({ condition, file }) => ({ condition, path: file }));
    }
    const shown = this.exported(request);
    return variants.slice(0, MOST_OTHER_BUILDS).flatMap((variant) => {
      const other = shown && this.inVariant(variant, request);
      if (!shown || !other || isMinified(spanOf(other)) || essenceOf(other) === essenceOf(shown)) return [];
      return [{ condition: variant.condition, path: other.getSourceFile().fileName }];
    });
  }

  private inVariant({ condition, file }: Variant, request: SourceRequest): ts.Node | undefined {
    if (file === this.builds.entry(request.subpath)) return this.loaded(request);
    const target = { ...this.target, conditions: [condition] };
    return cached(this.programs, file, () => new ShippedCode(target, [file], this.files)).follow(file, request);
  }
}
