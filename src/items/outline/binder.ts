import { cached } from "../../util/collections.js";
import type { Body, Node, Transfer } from "./reader/nodes.js";
import { type Named, newNamed, ownExport, type Scope } from "./symbols.js";

/** Gives the export that a declaration of this name is merged into. */
type Slots = (name: string) => Named;

/** The `declare global` and `declare module "name"` blocks, which declare nothing where they stand. */
export function blocksIn({ declarations }: Body): Node[] {
  return declarations.filter(({ form }) => form === "block");
}

function local({ locals }: Scope, name: string): Named {
  return cached(locals, name, () => newNamed(name));
}

function bindTransfer(scope: Scope, transfer: Transfer, slots: Slots): void {
  const { form, name } = transfer;
  const { owner } = scope;
  const alias = { ...transfer, scope };
  if (form === "star") {
    owner.stars ??= [];
    owner.stars.push(alias);
  }
  if (name === "") return;
  if (form === "import" || form === "exported import") local(scope, name).alias = alias;
  if (form === "exported import") slots(name).alias = alias;
  if (form === "export") ownExport(owner, name).alias = alias;
  if (form === "assignment") owner.assigned = { ...newNamed(name), alias };
}

function bindInside(named: Named, node: Node, scope: Scope): void {
  if (node.body) bind({ ...scope, parent: scope, owner: named, locals: new Map() }, node.body);
  if (node.form !== "enum") return;
  for (const member of node.members!) ownExport(named, member.name!).declarations.push({ node: member, scope });
}

/** Files the statements of a scope under their names, and under its owner's exports. Blocks are left to the caller. */
export function bind(
  scope: Scope,
  { declarations, transfers }: Body,
  slots: Slots = (name) => ownExport(scope.owner, name),
): void {
  // A declaration file exports even what it does not mark, unless it has a list of exports.
  const exportsAll = transfers.every(({ form }) => form === "import" || form === "exported import");
  const slotOf = ({ name, modifiers }: Node): Named => {
    if (!modifiers.includes("default"))
      return exportsAll || modifiers.includes("export") ? slots(name!) : local(scope, name!);
    const named = slots("default");
    if (name) scope.locals.set(name, Object.assign(named, { name }));
    return named;
  };
  for (const transfer of transfers) bindTransfer(scope, transfer, slots);
  for (const node of declarations.filter(({ form }) => form !== "block")) {
    const named = slotOf(node);
    named.declarations.push({ node, scope });
    bindInside(named, node, scope);
  }
}
