import type { Node, Program, VariableDeclarator } from "oxc-parser";
import { parse } from "./parse.js";

// What Vue, Svelte and Astro publish about their scripts: where they stand, and which names they have undeclared.

/** The alias that stands for the `export let` props of a Svelte component. Its author may write one by that name. */
export const SVELTE_PROPS = "$$Props";

const COMMENT_OR_SCRIPT = /<!--[\s\S]*?-->|(<script\b(?:"[^"]*"|'[^']*'|[^'">])*(?<!\/)>)([\s\S]*?)<\/script\s*>/g;
const FRONT_MATTER = /^(\s*---[ \t]*\r?\n)([\s\S]*?)^---/m;
const SVELTE_HEAD = /<svelte:head>[\s\S]*?<\/svelte:head>/g;

export interface Script {
  /** As long as the component, with spaces in place of all that is no script. */
  text: string;
  language: "ts" | "tsx" | "js" | "jsx";
  /** Lines to put below it, for what the framework's compiler would declare. */
  declarations: string[];
}

interface Block {
  tag: string;
  start: number;
  end: number;
}

function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}

function attribute(tag: string, name: string): string | undefined {
  const [, double, single] = new RegExp(`\\s${name}=(?:"([^"]*)"|'([^']*)')`).exec(tag) ?? [];
  return double ?? single;
}

function blocksIn(file: string, source: string): Block[] {
  const matches = file.endsWith(".astro")
    ? [FRONT_MATTER.exec(source)].filter((match) => match?.index === 0)
    : [...source.replace(SVELTE_HEAD, blank).matchAll(COMMENT_OR_SCRIPT)];
  return matches.flatMap((match) => {
    const [, tag, code] = match!;
    if (!tag || /json/.test(attribute(tag, "type") ?? "")) return [];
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

/** Rewrites a Svelte script's own syntax as plain code of the same length. */
class SvelteScript {
  private readonly props: string[] = [];
  private readonly implied: string[] = [];

  constructor(
    private text: string,
    private readonly language: Script["language"],
  ) {}

  read(instance: Block | undefined): Script {
    const { language } = this;
    const body: Program["body"] = parse(`script.${language}`, this.text)?.program.body ?? [];
    for (const [at, node] of body.entries()) {
      const from = Math.max(instance?.start ?? 0, body[at - 1]?.end ?? 0);
      if (instance && node.start >= instance.start && node.end <= instance.end) this.rewrite(node, from);
    }
    const hasOwnProps = this.props.length === 0 || this.text.includes(SVELTE_PROPS);
    const props = `{\n${this.props.join("\n")}\n}`;
    const alias = this.isTyped
      ? `type ${SVELTE_PROPS} = ${props};`
      : `/** @typedef {${props.replace(/\/\*[\s\S]*?\*\//g, "")}} ${SVELTE_PROPS} */`;
    const given = [...new Set(this.text.match(/\$\$(?:props|restProps|slots)\b/g)), ...this.implied].map((name) =>
      this.declaration(name, "any"),
    );
    return {
      text: this.text,
      language,
      declarations: ['import "svelte";', ...(hasOwnProps ? [] : [alias]), ...given, ...this.stores()],
    };
  }

  private get isTyped(): boolean {
    return this.language.startsWith("ts");
  }

  private declaration(name: string, type: string): string {
    return this.isTyped
      ? `declare var ${name}: ${type};`
      : `/** @type {${type}} */ var ${name} = /** @type {any} */ (0);`;
  }

  private isDeclared(name: string): boolean {
    const word = name.replaceAll("$", "\\$");
    return new RegExp(
      `\\b(?:let|const|var|import)\\s+(?:[\\w$]+\\s*,\\s*)*(?:[{[][^=;]*?)?(?<![\\w$])${word}(?![\\w$])`,
    ).test(this.text);
  }

  /** `$count` is the value in the store `count`. In `let props = $props()` it is a rune. */
  private stores(): string[] {
    const names = new Set(this.text.match(/(?<=(?<![\w$.])\$)[A-Za-z_][\w$]*/g));
    const isRune = (name: string): boolean =>
      /^(?:state|derived|effect|props|bindable|inspect|host)$/.test(name) &&
      new RegExp(`\\$${name}(?:\\.\\w+)?[(<]`).test(this.text);
    return [...names]
      .filter((name) => this.isDeclared(name) && !isRune(name) && !this.isDeclared(`$${name}`))
      .map((name) =>
        this.declaration(
          `$${name}`,
          `NonNullable<typeof ${name}> extends { subscribe(run: (value: infer V) => any, ...rest: any[]): any } ? V : any`,
        ),
      );
  }

  private put(start: number, text: string): void {
    this.text = this.text.slice(0, start) + text + this.text.slice(start + text.length);
  }

  /** `from` is where the comments before the statement start. */
  private rewrite(node: Node, from: number): void {
    if (node.type === "LabeledStatement" && node.label.name === "$") this.declareAssigned(node, node.body);
    const declared = node.type === "ExportNamedDeclaration" ? node.declaration : undefined;
    if (declared?.type !== "VariableDeclaration" || declared.kind === "const") return;
    const comment = /\/\*\*(?:(?!\*\/)[\s\S])*\*\/(?=\s*$)/.exec(this.text.slice(from, node.start))?.[0] ?? "";
    this.put(node.start, blank("export"));
    for (const declarator of declared.declarations) this.addProp(declarator, comment);
  }

  private addProp({ id, init, end }: VariableDeclarator, comment: string): void {
    if (id.type !== "Identifier") return;
    const annotation = id.typeAnnotation as Node | null | undefined;
    const type = annotation ? this.text.slice(annotation.start, annotation.end) : `: typeof ${id.name}`;
    this.props.push(`${comment}\n${id.name}${init ? "?" : ""}${type};`);
    // The parent may pass any value of the type, so the default must not narrow it.
    if (annotation && init) this.put(annotation.end, blank(this.text.slice(annotation.end, end)));
  }

  /** `$: total = a + b` declares `total`. The keyword takes the place of the label, and of a space before it. */
  private declareAssigned(label: Node, body: Node): void {
    const assignment = body.type === "ExpressionStatement" ? body.expression : undefined;
    const inner = assignment?.type === "ParenthesizedExpression" ? assignment.expression : assignment;
    if (inner?.type !== "AssignmentExpression" || inner.operator !== "=") return;
    const written = this.text.slice(inner.left.start, inner.left.end);
    const names =
      inner.left.type === "MemberExpression" ? [] : (written.match(/(?<![\w$])[A-Za-z_][\w$]*(?![\w$]|\s*:)/g) ?? []);
    const fresh = names.filter((name) => !this.isDeclared(name) && !this.implied.includes(name));
    const hasRoom = /^[ \t]\$: $/.test(this.text.slice(label.start - 1, body.start));
    if (fresh.length > 0 && inner.left.type === "Identifier" && inner === assignment && hasRoom)
      this.put(label.start - 1, "var ");
    else this.implied.push(...fresh);
  }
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
  const script = new SvelteScript(text, language).read(instance);
  return { ...script, declarations: [...script.declarations, ...generics] };
}
