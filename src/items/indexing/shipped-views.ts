import type { Member } from "../../model/item.js";
import type { Graph } from "../checker/graph.js";
import { completeView } from "../views/view.js";

/** The views of what only the web has would take eight times the room, and React's types alone add to most of them. */
const SHIPPED_SOURCE = /\/lib\.es[\w.]*$|\/@types\/node\//;

function isShipped(graph: Graph, { id }: Member): boolean {
  const { symbols } = graph.drafts[id]!.subject;
  return symbols.some(({ declarations }) => declarations.some(({ path }) => SHIPPED_SOURCE.test(path)));
}

function addView(graph: Graph, id: number, name: string): void {
  if (graph.item(id).basis) return;
  graph.interest.names.clear();
  completeView(graph, id, name);
  graph.item(id).basis = [...graph.interest.names];
}

/** Completes the views that the build ships: of the language's globals, those that Node.js shares, and their members. */
export function viewGlobals(graph: Graph, globals: Member[]): void {
  const shipped = globals.filter((member) => isShipped(graph, member));
  for (const { id, name } of shipped) addView(graph, id, name);
  for (const member of shipped.flatMap(({ id }) => graph.item(id).members)) {
    // A view adds to its item, which would then show in its holder's list.
    member.view = graph.idOf(`view ${member.id}`, graph.drafts[member.id]!.subject);
    addView(graph, member.view, member.name);
  }
}
