import type { Node, Program, VariableDeclarator } from "oxc-parser";
import { parse } from "./parse.js";
import { blank, type Script } from "./script.js";

/** The alias that stands for the `export let` props of a Svelte component. Its author may write one by that name. */
export const SVELTE_PROPS = "$$Props";
/** A page or a layout of SvelteKit, which may name the layout that it resets to. */
const SVELTE_ROUTE = /(?:^|[\\/])\+(page|layout)(?:@[^\\/]*)?\.svelte$/;

function takesUntypedProps({ id, init }: VariableDeclarator): boolean {
  const isRune = init?.type === "CallExpression" && init.callee.type === "Identifier" && init.callee.name === "$props";
  return isRune && !id.typeAnnotation;
}

/** Rewrites a Svelte script's own syntax as plain code of the same length. */
export class SvelteScript {
  private readonly props: string[] = [];
  private readonly implied: string[] = [];
  private hasUntypedProps = false;

  constructor(
    private readonly file: string,
    private text: string,
    private readonly language: Script["language"],
  ) {}

  read(instance: { start: number; end: number } | undefined): Script {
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
      declarations: [
        'import "svelte";',
        ...(hasOwnProps ? [] : [alias]),
        ...given,
        ...this.stores(),
        ...this.routeProps(),
      ],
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

  /** Where a route gives `$props()` no type, Svelte's tools take the one that SvelteKit generates for it. */
  private routeProps(): string[] {
    const kind = SVELTE_ROUTE.exec(this.file)?.[1];
    if (!kind || !this.hasUntypedProps) return [];
    const props = `import("./$types.js").${kind === "page" ? "PageProps" : "LayoutProps"}`;
    return [this.declaration("$props", `{ (): ${props}; id(): string }`)];
  }

  private put(start: number, text: string): void {
    this.text = this.text.slice(0, start) + text + this.text.slice(start + text.length);
  }

  /** `from` is where the comments before the statement start. */
  private rewrite(node: Node, from: number): void {
    if (node.type === "LabeledStatement" && node.label.name === "$") this.declareAssigned(node, node.body);
    if (node.type === "VariableDeclaration" && !this.text.slice(from, node.start).includes("@type"))
      this.hasUntypedProps ||= node.declarations.some(takesUntypedProps);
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
