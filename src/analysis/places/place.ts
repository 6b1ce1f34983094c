import { relative } from "node:path";
import type { Host } from "../../compiler/host.js";
import type { ast, Program } from "../../compiler/native.js";
import { loadProgram } from "../../compiler/program.js";
import { PathWalker } from "../../items/indexing/along-path.js";
import { moduleItem, placeExports } from "../../items/indexing/catalog.js";
import { projectRecipe } from "../../items/modules/program-facts.js";
import { completeView } from "../../items/views/view.js";
import { clip } from "../../model/describe.js";
import { failure, TsgroxError } from "../../model/errors.js";
import type { IndexData, Member, ModuleInfo } from "../../model/item.js";
import { UNRESOLVED } from "../../model/item.js";
import type { PlaceJob } from "../../model/job.js";
import { type Mend, originText, quoteText } from "../../model/mend.js";
import { exactly, inAnyCase, PathFinder } from "../../model/path.js";
import { COMPONENT_FILE, componentBehind } from "../../util/file-kinds.js";
import { posix } from "../../util/files.js";
import { mendOf } from "../mend/mend.js";
import { Line, nameOf, nodesAt } from "./locate.js";
import { scopeOfFile } from "./programs.js";
import { type Reading, readingOf } from "./reading.js";
import { subjectAt } from "./subjects.js";
import { bestCopy, rewritten } from "./written.js";

const ERROR_WIDTH = 300;
const NO_MODULE = { subpath: "", origin: "source", nodes: () => [], exports: () => [] } as const;

function indexOf(
  items: IndexData["items"],
  packages: IndexData["packages"],
  members: Member[],
  more: Partial<ModuleInfo> = {},
): IndexData {
  const all = [...items, moduleItem("", members)];
  const modules: ModuleInfo[] = [{ subpath: "", id: items.length, origin: "source", ...more }];
  return { modules, packages, items: all, placements: placeExports(all, modules), catalog: [], uses: new Map() };
}

/** An index of one module, whose one member is what `node` stands for, with what lies along the job's path from it. */
function indexAt(reading: Reading, node: ast.Node, remarks: string[]): IndexData {
  const { graph } = reading;
  const found = subjectAt(reading, node);
  const name = found.name === "default" ? "_default" : found.name;
  const member: Member = { name, id: found.id, kind: graph.item(found.id).kinds[0]!, form: "global" };
  const walker = new PathWalker(graph, NO_MODULE);
  const [ends = []] = [exactly, inAnyCase]
    .map((same) => new PathFinder(walker, same).from([{ name, member }], graph.job.path))
    .filter((reached) => reached.length > 0);
  for (const end of ends) completeView(graph, end.member.id, end.name);
  const { origin } = found;
  graph.item(found.id).place = {
    remarks: [...found.remarks, ...remarks],
    item: origin?.isOwn ? undefined : origin?.query,
  };
  return indexOf(
    graph.drafts.map(({ item }) => item),
    graph.places.packages,
    [member],
  );
}

/** Tells of what else the place might have meant, where that is another thing or has another type. */
function alternatives({ graph }: Reading, line: Line, nodes: ast.Node[]): string[] {
  const types = graph.ask.typesAt(nodes);
  const others = nodes.filter((node, at) => at > 0 && (nameOf(node) !== nameOf(nodes[0]!) || types[at] !== types[0]));
  const queries = others.map(
    (node) => `${line.label}:${line.number}:${nameOf(node) === nameOf(nodes[0]!) ? line.columnOf(node) : nameOf(node)}`,
  );
  return queries.length > 0 ? [clip(`also on this line: ${queries.join(", ")}`, ERROR_WIDTH)] : [];
}

function lineIn(file: ast.SourceFile, { place, cwd }: PlaceJob, files: Host): Line {
  const label = posix(relative(cwd, place.file));
  const text = files.readFile(place.file) ?? "";
  const count = text === "" ? 0 : text.replace(/\r?\n$/, "").split(/\r\n?|\n/).length;
  if (place.line! < 1 || place.line! > count)
    throw failure(
      `${label} has no line ${place.line}: it has ${count} line${count === 1 ? "" : "s"}`,
      "Lines and columns count from 1.",
    );
  const line = new Line(file, label, place.line!);
  const isTemplate =
    COMPONENT_FILE.test(place.file) &&
    !file.text.slice(line.start, line.end).trim() &&
    text.slice(line.start, line.end).trim();
  if (isTemplate)
    throw failure(
      `${label}:${place.line} is outside the component's script`,
      "Templates are not read. Ask about the name where the script declares it.",
    );
  return line;
}

/** A name in a file that does not parse may be read as something else than was meant. */
function syntaxRemarks(program: Program, { fileName }: ast.SourceFile): string[] {
  const [first] = program.getSyntacticDiagnostics(fileName);
  return first ? [`this may be wrong, since line ${first.startPosition!.line + 1} does not parse: ${first.text}`] : [];
}

function remedyOf(mend: Mend | undefined): string {
  if (!mend?.finding)
    return "It sees what the file declares and imports. For a local name, give the line: --in file:line";
  const names = [...mend.guesses, ...mend.fits].map(({ member }) => member.name);
  const has = clip([...names, ...mend.others].join(", "), ERROR_WIDTH);
  const subject = mend.about ? originText(mend.about) : "It";
  return [`${subject} ${mend.finding}`, ...mend.quotes.map(quoteText), ...(has ? [`It has: ${has}`] : [])].join("\n");
}

function describePlace(job: PlaceJob, files: Host): IndexData {
  const { place, target } = job;
  const { config, dir, additions } = scopeOfFile(place.file, files);
  const loaded = loadProgram(files.compiler, projectRecipe(config, { ...target, dir }, files), { additions });
  loaded.ask({ additions });
  try {
    const fileName = [...loaded.fileNames].find((name) => componentBehind(name) === place.file);
    const file = fileName && loaded.program.getSourceFile(fileName);
    if (!file)
      throw failure(
        `the compiler does not read ${posix(relative(job.cwd, place.file))}`,
        'JavaScript needs "allowJs" in its tsconfig.json.',
      );
    const line = place.line === undefined ? undefined : lineIn(file, job, files);
    const unparsed = syntaxRemarks(loaded.program, file);
    if (place.code === undefined) {
      const reading = readingOf(loaded.program, files, job);
      const nodes = nodesAt(line!, place);
      return indexAt(reading, nodes[0]!, [...alternatives(reading, line!, nodes), ...unparsed]);
    }
    const edited = rewritten(files.compiler.api, file, line, place.code);
    return loaded.withText(file.fileName, edited.text, (program) => {
      const reading = readingOf(program, files, job);
      const { node, errors } = bestCopy(program, file.fileName, edited);
      const error = errors[0] && clip(`TS${errors[0].code} ${errors[0].text}`, ERROR_WIDTH);
      if (error && reading.graph.text.printed(reading.graph.ask.typesAt([node])[0]!) === UNRESOLVED)
        throw failure(`"${place.code}" has no type there: ${error}`, remedyOf(mendOf(reading, errors[0]!)));
      return indexAt(reading, node, [...(error ? [`it does not compile: ${error}`] : []), ...unparsed]);
    });
  } finally {
    files.adopt(loaded.files.stamps);
  }
}

/** A place that is not there is a result and no error, since a job that fails costs the worker its program. */
export function indexPlace(job: PlaceJob, files: Host): IndexData {
  try {
    return describePlace(job, files);
  } catch (error) {
    if (!(error instanceof TsgroxError)) throw error;
    return indexOf([], [], [], { failure: { message: error.message, remedy: error.remedy } });
  }
}
