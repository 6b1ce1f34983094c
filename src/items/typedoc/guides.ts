import type { Tokens } from "marked";
import type { ContainerReflection, DocumentReflection } from "typedoc/browser";
import { type Item, type Member, NAME } from "../../model/item.js";
import { lexMarkdown } from "../comments/markdown.js";
import { plainProse } from "../comments/prose.js";
import { markdownOf } from "./docs.js";

/** An image inside a link. A row of these opens many readmes, and would become their summary. */
const BADGE = /\[!\[[^\]]*\](?:\([^)]*\)|\[[^\]]*\])\](?:\([^)]*\)|\[[^\]]*\])/g;

interface Section {
  title: string;
  markdown: string;
}

/** The first section is what comes before any heading, with the heading that opens the text taken for its title. */
function sectionsOf(title: string, markdown: string): Section[] {
  const sections: Section[] = [{ title, markdown: "" }];
  for (const [at, token] of lexMarkdown(markdown.trim()).entries()) {
    const heading = token.type === "heading" ? (token as Tokens.Heading) : undefined;
    if (at === 0 && heading?.depth === 1) continue;
    if (heading) sections.push({ title: plainProse(heading.text), markdown: "" });
    else sections.at(-1)!.markdown += token.type === "paragraph" ? token.raw.replace(BADGE, "") : token.raw;
  }
  return sections;
}

/** A title as an identifier, which a path holds without quotes. It differs from `siblings` in any case. */
function nameFor(title: string, siblings: Member[]): string {
  const words = title.normalize().match(/[\p{L}\p{N}]+/gu) ?? ["section"];
  const base = words.join("_").replace(/^(?=\p{N})/u, "_");
  // In a path, `prototype` leads to the members of instances.
  const taken = new Set(["prototype", ...siblings.map(({ name }) => name.toLowerCase())]);
  let name = base;
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${base}_${count}`;
  return name;
}

function addSection({ title, markdown }: Section, owner: Item, items: Item[]): Item {
  const prose = plainProse(markdown);
  const item: Item = {
    name: title,
    kinds: ["guide"],
    signatures: [{ text: NAME, kind: "guide", doc: 0 }],
    docs: [{ prose }],
    members: [],
    locations: [],
  };
  owner.members.push({ name: nameFor(title, owner.members), id: items.push(item) - 1, kind: "guide" });
  return item;
}

function addGuide(title: string, markdown: string, owner: Item, items: Item[]): Item {
  const [opening, ...sections] = sectionsOf(title, markdown);
  const guide = addSection(opening!, owner, items);
  for (const section of sections) addSection(section, guide, items);
  return guide;
}

function addDocuments(documents: DocumentReflection[] | undefined, owner: Item, items: Item[]): void {
  for (const { name, content, children } of documents ?? [])
    addDocuments(children, addGuide(name, markdownOf(content), owner, items), items);
}

export function readmeIn(container: ContainerReflection): string | undefined {
  const parts = container.isProject() || container.isDeclaration() ? container.readme : undefined;
  return (parts && markdownOf(parts).trim()) || undefined;
}

/** Makes the readme and the documents of `container` members of `owner`, after its other members. */
export function addGuides(container: ContainerReflection, owner: Item, items: Item[]): void {
  const readme = readmeIn(container);
  if (readme) addGuide("README", readme, owner, items);
  addDocuments(container.documents, owner, items);
}
