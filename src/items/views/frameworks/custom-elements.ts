import { SymbolFlags, type Type } from "../../../compiler/native.js";
import type { Labelled } from "../../../model/item.js";
import type { Graph } from "../../checker/graph.js";

/** The tags under which `HTMLElementTagNameMap` has a class, which is how a custom element is declared to TypeScript. */
export function tagNotes({ checker, ask }: Graph, instance: Type): Labelled[] {
  const map = instance.getProperty("attachShadow") && checker.resolveName("HTMLElementTagNameMap", SymbolFlags.Type);
  const custom = map
    ? ask
        .declaredTypeOf(map)
        .getProperties()
        .filter(({ name }) => name.includes("-"))
    : [];
  const types = ask.typesOf(custom);
  const tags = custom.filter((_tag, at) => types[at]!.getSymbol() === instance.getSymbol());
  return [{ label: "tag", text: tags.map(({ name }) => `<${name}>`).join(", ") }];
}
