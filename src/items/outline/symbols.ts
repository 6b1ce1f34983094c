import { cached } from "../../util/collections.js";
import type { Form, Node, Transfer } from "./reader/nodes.js";
import type { Source } from "./reader/source.js";

/** A file, or the body of a namespace or a block: a place in which names are looked up. */
export interface Scope {
  file: Source;
  parent?: Scope;
  /** The module or namespace whose exports are visible here. */
  owner: Named;
  /** What is declared or imported here and not exported. */
  locals: Map<string, Named>;
  /** In a block or a script, the module that it adds to. Empty for the global scope. */
  host?: string;
}

export interface Declaration {
  node: Node;
  scope: Scope;
}

/** A way to name something: `path` is followed from the module `from`, or with none, looked up in `scope`. */
export interface Link {
  scope: Scope;
  from?: string;
  path: string[];
}

/** The link that an import or a re-export makes. */
export type Alias = Link & Transfer;

/** All that one name stands for in one scope. It plays the part of the compiler's symbol. */
export interface Named {
  name: string;
  declarations: Declaration[];
  alias?: Alias;
  exports?: Map<string, Named>;
  /** Its `export *` statements. */
  stars?: Link[];
  /** Its `export =` statement. */
  assigned?: Named;
  /** Set for a member of a type. `holder` is the declaration whose member it is, however deep. */
  member?: { isStatic: boolean; holder: Named };
}

export function newNamed(name: string): Named {
  return { name, declarations: [] };
}

/** The export of `owner` that is called `name`, which is added if there is none yet. */
export function ownExport(owner: Named, name: string): Named {
  owner.exports ??= new Map();
  return cached(owner.exports, name, () => newNamed(name));
}

/** The three things that a name can be at once, as bits. */
export const MEANING = { type: 1, value: 2, namespace: 4, any: 7 };

function meaningOf(form: Form): number {
  if (form === "interface" || form === "alias") return MEANING.type;
  if (form === "class" || form === "enum member") return MEANING.type | MEANING.value;
  if (form === "namespace" || form === "block" || form === "file") return MEANING.namespace | MEANING.value;
  return form === "enum" ? MEANING.any : MEANING.value;
}

export function means({ declarations }: Named, meaning: number): boolean {
  return declarations.some(({ node }) => meaningOf(node.form) & meaning);
}

export function ofForm(declarations: Declaration[], form: Form): Declaration[] {
  return declarations.filter(({ node }) => node.form === form);
}
