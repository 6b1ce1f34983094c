import { isIdentifier, quoteName } from "../model/describe.js";
import type { Member } from "../model/item.js";

const RESERVED = new Set(
  [
    "arguments await break case catch class const continue debugger default delete do else enum eval export",
    "extends false finally for function if implements import in instanceof interface let new null package private",
    "protected public return static super switch this throw true try typeof undefined var void while with yield",
  ].flatMap((line) => line.split(" ")),
);

/** A name that can be bound: `left-pad` gives `leftPad`, and `enum` gives `enum_`. */
function localName(name: string): string {
  const camel = isIdentifier(name)
    ? name
    : name.replace(/[^\w$]+(\w?)/g, (_gap, letter, at) => (at > 0 ? letter.toUpperCase() : letter));
  if (RESERVED.has(camel)) return `${camel}_`;
  return isIdentifier(camel) ? camel : `_${camel}`;
}

/** The name to import an anonymous default export under: its module's. */
export function defaultName(specifier: string): string {
  return localName(
    specifier
      .replace(/\.[cm]?jsx?$/, "")
      .replace(/\/index$/, "")
      .split(/[/:]/)
      .at(-1)!,
  );
}

export function importLine({ name, form, alias }: Member, specifier: string): string | undefined {
  const from = `from ${JSON.stringify(specifier)}`;
  const binding =
    localName(name) === name ? name : `${isIdentifier(name) ? name : JSON.stringify(name)} as ${localName(name)}`;
  switch (form) {
    case "named":
      return `import { ${binding} } ${from}`;
    case "type":
      return `import type { ${binding} } ${from}`;
    case "default":
    case "default-type":
    case "property":
      return `import ${form === "default-type" ? "type " : ""}${alias ? localName(alias) : defaultName(specifier)} ${from}`;
    case "dynamic": {
      const local = name === "default" ? (alias ?? defaultName(specifier)) : name;
      const bound = localName(local) === name ? name : `${quoteName(name)}: ${localName(local)}`;
      return `const { ${bound} } = await import(${JSON.stringify(specifier)})`;
    }
    case "ambient":
      return `import * as ${defaultName(name)} from ${JSON.stringify(name)}`;
    default:
      return undefined;
  }
}

/** How to reach an export that Node.js cannot import by its name. */
export function propertyUsage({ name, alias = "" }: Member): string {
  return localName(alias) + (isIdentifier(name) ? `.${name}` : `[${JSON.stringify(name)}]`);
}
