import { parse } from "./parse.js";
import { blank, type Script } from "./script.js";
import { SvelteScript } from "./svelte-script.js";

// What Vue, Svelte and Astro publish about their scripts: where they stand, and which names they have undeclared.

const COMMENT_OR_SCRIPT = /<!--[\s\S]*?-->|(<script\b(?:"[^"]*"|'[^']*'|[^'">])*(?<!\/)>)([\s\S]*?)<\/script\s*>/g;
const FRONT_MATTER = /^(\s*---[ \t]*\r?\n)([\s\S]*?)^---/m;
const SVELTE_HEAD = /<svelte:head>[\s\S]*?<\/svelte:head>/g;

interface Block {
  tag: string;
  start: number;
  end: number;
}

function attribute(tag: string, name: string): string | undefined {
  const [, double, single] = new RegExp(`\\s${name}=(?:"([^"]*)"|'([^']*)')`).exec(tag) ?? [];
  return double ?? single;
}

/** A script that is indented below markup is an element of the page, as a snippet for analytics is. */
function isInMarkup(source: string, start: number): boolean {
  const before = source.slice(0, start);
  const indent = before.slice(before.lastIndexOf("\n") + 1);
  return /^[ \t]+$/.test(indent) && before.replace(COMMENT_OR_SCRIPT, "").trim() !== "";
}

function blocksIn(file: string, source: string): Block[] {
  const matches = file.endsWith(".astro")
    ? [FRONT_MATTER.exec(source)].filter((match) => match?.index === 0)
    : [...source.replace(SVELTE_HEAD, blank).matchAll(COMMENT_OR_SCRIPT)];
  return matches.flatMap((match) => {
    const [, tag, code] = match!;
    if (!tag || /json/.test(attribute(tag, "type") ?? "") || isInMarkup(source, match!.index)) return [];
    const start = match!.index + tag.length;
    return [{ tag, start, end: start + code!.length }];
  });
}

function languageOf(file: string, blocks: Block[]): Script["language"] {
  if (file.endsWith(".astro") || blocks.length === 0) return "ts";
  const named = blocks.map(({ tag }) => attribute(tag, "lang")?.replace("typescript", "ts"));
  return (["tsx", "ts", "jsx"] as const).find((language) => named.includes(language)) ?? "js";
}

/** In the script, each type parameter of a generic component counts as its constraint. */
function typeParameters(blocks: Block[]): string[] {
  const list = blocks.map(({ tag }) => attribute(tag, "generics?")).find(Boolean);
  const text = `function f<${list}>() {}`;
  const [declared] = list ? (parse("generic.ts", text)?.program.body ?? []) : [];
  const parameters = declared?.type === "FunctionDeclaration" ? (declared.typeParameters?.params ?? []) : [];
  return parameters.map(
    ({ name, constraint }) =>
      `type ${name.name} = ${constraint ? text.slice(constraint.start, constraint.end) : "any"};`,
  );
}

/** The scripts of a .vue, .svelte or .astro file. */
export function scriptOf(file: string, source: string): Script {
  const blocks = blocksIn(file, source);
  const language = languageOf(file, blocks);
  const pieces = blocks.map(
    ({ start, end }, at) => blank(source.slice(blocks[at - 1]?.end ?? 0, start)) + source.slice(start, end),
  );
  const text = pieces.join("") + blank(source.slice(blocks.at(-1)?.end ?? 0));
  const generics = language.startsWith("ts") ? typeParameters(blocks) : [];
  if (file.endsWith(".vue")) return { text, language, declarations: ['import "vue";', ...generics] };
  if (file.endsWith(".astro")) {
    const props = /\b(?:interface|type|as) Props\b/.test(text) ? "<Props>" : "";
    return { text, language, declarations: [`declare const Astro: Readonly<import("astro").AstroGlobal${props}>;`] };
  }
  const instance = blocks.find(({ tag }) => !/\smodule\b|["']module["']/.test(tag));
  const script = new SvelteScript(file, text, language).read(instance);
  return { ...script, declarations: [...script.declarations, ...generics] };
}
