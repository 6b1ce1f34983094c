import type { Type } from "../../../compiler/native.js";
import { presentChoices } from "../../../compiler/questions.js";
import type { Labelled } from "../../../model/item.js";
import type { Graph } from "../../checker/graph.js";
import { literalText } from "../../checker/variants.js";

/** Where a Vue component's instance keeps the types of its props and its slots. */
export const VUE_HOLDERS = { props: "$props", slots: "$slots" } as const;

/** The names that its `$emit` takes. */
export function emitsNotes(graph: Graph, instance: Type | undefined): Labelled[] {
  const emit = instance?.getProperty("$emit");
  const calls = emit ? graph.ask.typeOf(emit).getCallSignatures() : [];
  const events = calls.flatMap((call) => presentChoices(graph.checker.getParameterType(call, 0)));
  const names = events.filter((type) => type.isStringLiteralType()).map((type) => literalText(graph, type));
  return names.length > 0 ? [{ label: "emits", text: [...new Set(names)].join(" | ") }] : [];
}
