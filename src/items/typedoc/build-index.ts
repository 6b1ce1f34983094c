import type { DeclarationReflection } from "typedoc/browser";
import { type ImportForm, type IndexData, type Item, type Member, type ModuleInfo, NAME } from "../../model/item.js";
import type { IndexJob } from "../../model/job.js";
import { proseOf, searchText } from "../../model/search-text.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { firstDefined } from "../../util/collections.js";
import { fileItems } from "../indexing/catalog.js";
import { inheritedOriginal } from "./declarations.js";
import { docOf } from "./docs.js";
import { addGuides, readmeIn } from "./guides.js";
import { Items } from "./items.js";
import { Members } from "./members.js";
import { type Module, modulesOf } from "./modules.js";
import { isBuiltIn } from "./places.js";
import { readProject } from "./read.js";

function formOf({ name }: Member, { kinds }: Item): ImportForm {
  const isType = kinds.every((kind) => kind === "interface" || kind === "type");
  if (name === "default") return isType ? "default-type" : "default";
  return isType ? "type" : "named";
}

function asExport(member: Member, { specifier }: Module, items: Items): Member {
  return specifier === undefined ? member : { ...member, form: formOf(member, items.all[member.id]!) };
}

function addModule(module: Module, items: Items, members: Members): ModuleInfo {
  const { subpath, containers, specifier } = module;
  const exports = members.of(containers.flatMap(({ children = [] }) => children));
  const doc = firstDefined(containers, (container) => docOf(container));
  const id = items.add({
    name: subpath,
    kinds: ["module"],
    signatures: [{ text: `module ${NAME}`, kind: "module" }],
    docs: doc ? [doc] : [],
    members: exports.map((member) => asExport(member, module, items)),
    readme: firstDefined(containers, readmeIn),
  });
  for (const container of containers) addGuides(container, items.all[id]!, items.all);
  return { subpath, id, origin: "own", package: module.package, specifier };
}

/** TypeDoc copies a member into each type that inherits it. The catalog has only the original. */
function isCopy([declaration]: DeclarationReflection[] = []): boolean {
  return declaration !== undefined && (isBuiltIn(declaration) || inheritedOriginal(declaration) !== declaration);
}

/** A guide's name in a path has lost the punctuation of its title. */
function textOf(item: Item): string {
  return searchText(item.kinds[0] === "guide" ? [item.name, ...proseOf(item)] : proseOf(item));
}

/** The one index of a file that `typedoc --json` wrote. It holds everything, and so serves every extent. */
export function indexTypedocJson(job: IndexJob, files: TrackedFiles): IndexData {
  const file = job.target.file!;
  const project = readProject(file, files);
  const items = new Items();
  const members = new Members(items, job.private);
  const modules = modulesOf(project).map((module) => addModule(module, items, members));
  for (const [id, declarations] of items.declarations) {
    items.describe(id, declarations);
    members.fill(items.all[id]!, declarations);
  }
  const filed = fileItems(items.all, modules, {
    isNear: () => true,
    isBuiltIn: (id) => isCopy(items.declarations.get(id)),
    textOf: (id) => textOf(items.all[id]!),
  });
  const notes = files.legacy.has(file)
    ? [`warning: ${job.target.name} is not UTF-8 or UTF-16, so it is read as Latin-1 and its text may be garbled`]
    : [];
  return { modules, packages: items.places.packages, items: items.all, uses: items.uses, notes, ...filed };
}
