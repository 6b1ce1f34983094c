import {
  Deserializer,
  FileRegistry,
  JSONOutput,
  Logger,
  type NormalizedPath,
  type ProjectReflection,
  ReflectionKind,
} from "typedoc/browser";
import { failure, messageOf } from "../../model/errors.js";
import type { TrackedFiles } from "../../store/tracked-files.js";

const WRITE_IT = "Write it with: npx typedoc --json api.json";
const REWRITE_IT = "Write it again with TypeDoc 0.28: npx typedoc@0.28 --json api.json";
/** The `kind` of a project, which was 0 in old releases of TypeDoc. */
const PROJECT_KINDS: unknown[] = [0, ReflectionKind.Project];

function parsed(text: string): unknown {
  if (text.trim() === "") throw failure("the file is empty", WRITE_IT);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw failure(`it is not valid JSON (${messageOf(error).replace(/\s+/g, " ")})`, WRITE_IT);
  }
}

/** Every release of TypeDoc has written these fields, so an old file is told from a foreign one. */
function isTypedocProject(json: unknown): json is JSONOutput.ProjectReflection {
  const { id, kind, name, flags } = (json ?? {}) as Record<string, unknown>;
  return (
    typeof id === "number" && PROJECT_KINDS.includes(kind) && typeof name === "string" && typeof flags === "object"
  );
}

function checkSchema({ schemaVersion }: JSONOutput.ProjectReflection): void {
  if (schemaVersion === JSONOutput.SCHEMA_VERSION) return;
  const found = schemaVersion === undefined ? "is from before TypeDoc 0.28" : `is ${JSON.stringify(schemaVersion)}`;
  throw failure(`its schema ${found}, and only schema "${JSONOutput.SCHEMA_VERSION}" can be read`, REWRITE_IT);
}

/** The output of `typedoc --json`, as TypeDoc's own model. */
export function readProject(file: string, files: TrackedFiles): ProjectReflection {
  const text = files.readFile(file);
  if (text === undefined) throw failure("the file cannot be read", "Check its permissions.");
  const json = parsed(text);
  if (!isTypedocProject(json)) throw failure("it is JSON, but not the output of TypeDoc", WRITE_IT);
  checkSchema(json);
  const options = { projectRoot: "/" as NormalizedPath, registry: new FileRegistry() };
  try {
    return new Deserializer(new Logger()).reviveProject(json.name, json, options);
  } catch (error) {
    throw failure(`TypeDoc cannot read it, so it is damaged or was edited (${messageOf(error)})`, REWRITE_IT);
  }
}
