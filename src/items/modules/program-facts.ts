import { isBuiltin } from "node:module";
import { basename, dirname } from "node:path";
import type { Host } from "../../compiler/host.js";
import type { TsSymbol } from "../../compiler/native.js";
import type { LoadedProgram, Recipe } from "../../compiler/program.js";
import { loadProgram } from "../../compiler/program.js";
import type { Tsconfig } from "../../compiler/tsconfigs.js";
import { warningsAbout } from "../../compiler/tsconfigs.js";
import type { AmbientModule, ProgramFacts } from "../../model/job.js";
import type { CreditedBlock, Target } from "../../model/target.js";
import { nearestPackage } from "../../project/project.js";
import { isLibFile } from "../../store/tracked-files.js";
import { uniqueBy } from "../../util/collections.js";
import { glanceAt, installedRoot, isInside } from "../../util/files.js";
import { describedName } from "../../util/manifest.js";
import { blocksIn } from "../augmentations/blocks.js";
import { programRoots } from "../augmentations/local-blocks.js";
import { Locations } from "../locations.js";

/** The whole program of a tsconfig, or of a project that has none. It is the same for any question, so one serves all. */
export function projectRecipe(config: string | undefined, asked: Target, files: Host): Recipe {
  const { nodeTypes, conditions, settings } = asked;
  const target: Target = { type: "package", name: "", local: true, nodeTypes, conditions, settings };
  return { target, config, roots: config ? [] : programRoots(asked.dir!, files), virtual: {} };
}

function ambientModules(loaded: LoadedProgram, config: string | undefined, files: Host): AmbientModule[] {
  const ask = loaded.questions();
  const locations = new Locations(files, new Map());
  const isOfNode = ({ name }: TsSymbol): boolean => /^"node:/.test(name) || isBuiltin(name.slice(1, -1));
  const symbols = ask.checker.getAmbientModules().filter((symbol) => !isOfNode(symbol) && symbol.name !== '"*"');
  const exports = ask.all(symbols, (symbol) => ask.checker.getExportsOfModule.gen(symbol));
  return symbols.flatMap((symbol, at) => {
    const names = exports[at]!.map(({ name }) => name);
    const [declaration] = symbol.declarations;
    // A block with no body, as in `declare module "untyped";`, only keeps the compiler quiet.
    if (!declaration || symbol.getExports().size === 0) return [];
    const info = locations.packages[locations.packageOf(declaration.path)]!;
    return [{ name: symbol.name.slice(1, -1), exports: names, package: info, config }];
  });
}

function installedBlocks(file: string, files: Host): CreditedBlock[] {
  const name = installedRoot(file)?.split("/node_modules/").at(-1);
  if (!name || name === "@types/node" || files.isShipped(file)) return [];
  return blocksIn(file, files.readBytes(file, glanceAt)).map((block) => ({ ...block, by: describedName(name) }));
}

/** What only the project's whole programs tell: the modules that blocks make, and all that adds to a type. */
export function readProgramFacts(target: Target, files: Host): ProgramFacts {
  const dir = target.dir!;
  // At a workspace's root, each member is a project of its own.
  const isOwn = ({ file }: Tsconfig): boolean =>
    !isInside(dir, file) || nearestPackage(dirname(file))?.dir === dir || !files.manifest(dir);
  const configs = files.configs.ofPackage(dir);
  const modules: AmbientModule[] = [];
  const loadedFiles = new Set<string>();
  for (const config of configs.length > 0 ? configs.filter(isOwn).map(({ file }) => file) : [undefined]) {
    const loaded = loadProgram(files.compiler, projectRecipe(config, target, files), { additions: [] });
    loaded.ask({ additions: [] });
    modules.push(...ambientModules(loaded, config, files));
    for (const file of loaded.fileNames) loadedFiles.add(file);
    files.adopt(loaded.files.stamps);
  }
  return {
    modules: uniqueBy(modules, ({ name }) => name),
    blocks: [...loadedFiles].flatMap((file) => installedBlocks(file, files)),
    notes: configs.flatMap((config) => warningsAbout(config, dir)),
    libs: [...loadedFiles].filter(isLibFile).map((file) => basename(file)),
  };
}
