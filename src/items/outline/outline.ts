import type { EntryPoints } from "../../compiler/entry-points.js";
import type { IndexData, ModuleInfo } from "../../model/item.js";
import type { IndexJob } from "../../model/job.js";
import { proseOf, searchText } from "../../model/search-text.js";
import { firstDefined, uniqueBy } from "../../util/collections.js";
import { Augmentations } from "../augmentations/augmentations.js";
import { bodyOf } from "../comments/comments.js";
import { searchTextOf } from "../comments/parsed-comments.js";
import { fileItems, moduleItem } from "../indexing/catalog.js";
import type { Inputs } from "../indexing/roots.js";
import { Locations } from "../locations.js";
import { propertiesOf } from "./assigned.js";
import { commentOf } from "./comments.js";
import { OutlineCrawler } from "./crawler.js";
import { OutlineFiles } from "./files.js";
import { OutlineItems } from "./items.js";
import { type OutlinedModule, OutlineModules } from "./modules.js";
import { Names } from "./names.js";
import { UnreadableSyntax } from "./reader/scanner.js";
import { Shapes } from "./shapes.js";

/**
 * Builds a catalog from the text of declaration files, in a fraction of the time of a listing by the checker.
 * Its reader keeps parameters and type arguments as text: either compiler's parser takes three times as long.
 * Where syntax cannot tell what is exported (source, an `export =` of a computed type, or -p), the listing serves.
 */
class Outline {
  private readonly files: OutlineFiles;
  private readonly names: Names;
  private readonly shapes: Shapes;
  private readonly items: OutlineItems;
  private readonly places: Locations;
  private readonly augmentations: Augmentations;

  constructor(
    private readonly job: IndexJob,
    private readonly entries: EntryPoints,
    private readonly inputs: Inputs,
  ) {
    this.augmentations = new Augmentations(job, entries.files);
    this.files = new OutlineFiles(entries, inputs.virtual);
    this.names = new Names(this.files, {
      filesDeclaring: (name, isGlobal) => this.augmentations.filesDeclaring(name, isGlobal),
      propertiesOf: (value) => propertiesOf(this.shapes, this.names, value),
    });
    this.shapes = new Shapes(this.names);
    this.places = new Locations(entries.files, inputs.originals);
    this.items = new OutlineItems(this.names, this.shapes, this.places, this.augmentations);
  }

  build(): IndexData | undefined {
    const modules = this.readModules();
    if (this.needsChecker()) return undefined;
    const crawler = new OutlineCrawler(this.items, this.names, this.shapes);
    const own = this.inputs.roots.map(({ file }) => this.places.packageOf(file));
    crawler.crawl(
      modules.flatMap(({ members }) => members),
      own,
    );
    if (this.needsChecker()) return undefined;

    const items = this.items.sketches.map(({ item }) => item);
    const infos = modules.map(({ info, members, declarations }): ModuleInfo => {
      const item = moduleItem(
        info.subpath,
        uniqueBy(members, ({ name }) => name),
      );
      const comment = firstDefined(declarations, commentOf);
      const doc = comment === undefined ? undefined : this.items.comments.brief(bodyOf(comment));
      item.docs = doc ? [doc] : [];
      item.locations = declarations.map((declaration) => this.items.locate(declaration));
      return { ...info, id: items.push(item) - 1 };
    });
    const traits = {
      isNear: (id: number) => crawler.isNear(id),
      isBuiltIn: () => false,
      textOf: (id: number) => this.textOf(id),
    };
    const notes = this.places.warnings(this.job, this.entries.files.legacy);
    return {
      modules: infos,
      packages: this.places.packages,
      items,
      uses: new Map(),
      notes,
      ...fileItems(items, infos, traits),
    };
  }

  private readModules(): (OutlinedModule & { info: Omit<ModuleInfo, "id"> })[] {
    const { names, augmentations, inputs } = this;
    // All that may add an export is merged before any module's exports are listed.
    names.load([...inputs.roots.map(({ file }) => file), ...augmentations.filesAddingExports()]);
    const owner = { name: this.job.target.name, globalFiles: augmentations.ownGlobalFiles() };
    const reader = new OutlineModules(names, this.items, owner);
    const read = inputs.roots.flatMap((root) => {
      const module = reader.read(root);
      return module
        ? [{ ...module, info: { subpath: root.subpath, origin: root.origin, unresolved: module.unresolved } }]
        : [];
    });
    return uniqueBy(read, ({ info }) => info.subpath);
  }

  private needsChecker(): boolean {
    const { sketches, listedModules } = this.items;
    if (listedModules.some((module) => this.names.computed.has(module))) return true;
    if (this.files.hasSource) return true;
    // Where no module is missing, an export that leads nowhere is one that syntax cannot follow.
    return !this.files.lacksModule && sketches.some(({ named }) => named.length === 0);
  }

  private textOf(id: number): string {
    const { comments, item } = this.items.sketches[id]!;
    return comments.length > 0 ? searchTextOf(comments) : searchText(proseOf(item));
  }
}

/** A catalog of modules whose roots are declaration files. Undefined where their text does not tell what they export. */
export function outlineIndex(job: IndexJob, entries: EntryPoints, inputs: Inputs): IndexData | undefined {
  try {
    return new Outline(job, entries, inputs).build();
  } catch (error) {
    if (error instanceof UnreadableSyntax) return undefined;
    throw error;
  }
}
