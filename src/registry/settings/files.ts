import { parseEnv } from "node:util";
import { parse as parseIni } from "ini";
import { parse as parseYaml } from "yaml";
import { failure, type TsgroxError } from "../../model/errors.js";
import { environment } from "../../util/environment.js";
import { isRecord } from "../../util/manifest.js";
import type { Inputs } from "./inputs.js";

export type Table = Record<string, unknown>;

export type Variables = Record<string, string | undefined>;

/** `why` must not quote the file, which may hold a token. */
export function notUnderstood(source: string, why: string): TsgroxError {
  return failure(`cannot tell which registry to ask: ${source} ${why}`, "Mend the setting. No registry was asked.");
}

type Parser = (text: string) => unknown;

export function parseSettings(text: string, source: string, format: string, parse: Parser): Table {
  try {
    const parsed = parse(text) ?? {};
    if (isRecord(parsed)) return parsed;
  } catch {
    // The parser's message quotes the line, which may hold a token.
  }
  throw notUnderstood(source, `is not valid ${format}`);
}

/** The settings in a file, and none where it does not exist. One that exists must be understood. */
export function readSettings(file: string, inputs: Inputs, format: string, parse: Parser): Table {
  if (!inputs.watch(file)) return {};
  const text = inputs.read(file);
  if (text === undefined) throw notUnderstood(file, "cannot be read");
  inputs.watchVariablesIn(text);
  return parseSettings(text, file, format, parse);
}

export function readYamlSettings(file: string, inputs: Inputs): Table {
  return readSettings(file, inputs, "YAML", (text) => parseYaml(text, { logLevel: "error", merge: true }));
}

/** Any text is valid INI, so a registry line that lacks its `=` becomes a key, and would be passed over. */
export function checkNpmrcKeys(file: string, values: Table): void {
  const isGarbled = (key: string): boolean => key.includes("\0") || /^(?:@\S+:)?registry[\s:]/.test(key);
  if (Object.keys(values).some(isGarbled)) throw notUnderstood(file, "has a line that is not key=value");
}

export function readNpmrc(file: string, inputs: Inputs): Table {
  const values = readSettings(file, inputs, "INI", parseIni);
  checkNpmrcKeys(file, values);
  return values;
}

/** The variables of .env files, of which a later one wins. */
export function readEnvFiles(files: string[], inputs: Inputs): Variables {
  return Object.assign({}, ...files.map((file) => parseEnv(inputs.read(file) ?? "")));
}

/** A setting that must be a table, if it is set. */
export function tableIn(table: Table, key: string, source: string): Table {
  const value = table[key] ?? {};
  if (isRecord(value)) return value;
  throw notUnderstood(source, `has a value for ${key} that is not a table`);
}

/** Fills in `${NAME}`, `${NAME-default}` and `${NAME:-default}`. An unset name stays, for the registry check to name. */
export function expand(text: string, variables: Variables): string {
  return text.replace(/\$\{(\w+)(?:(:?-)([^}]*))?\}/g, (whole, name: string, operator?: string, fallback?: string) => {
    const value = variables[name];
    if (operator === ":-" && !value) return fallback!;
    return value ?? fallback ?? whole;
  });
}

/** The variables that start with a prefix, by the rest of their names in lower case. */
export function variablesAfter(prefix: string): Record<string, string> {
  const matching = Object.entries(environment()).filter(
    ([name, value]) => value && name.toLowerCase().startsWith(prefix),
  );
  return Object.fromEntries(matching.map(([name, value]) => [name.slice(prefix.length).toLowerCase(), value!]));
}
