import { beforeAll, describe, expect, test } from "vitest";
import { installed, project } from "../support/project.js";

// Each case is a subpath of one package: its old text, its new text, and `breaking path: reason` for each change.
const EQUIVALENT = {
  "a renamed parameter": ["function f(a: string): void", "function f(b: string): void"],
  "reordered variants": ["type T = 'a' | 'b' | { c: 1 }", "type T = { c: 1 } | 'b' | 'a'"],
  "an alias that became an interface": ["type T = { a: string }", "interface T { a: string }"],
  "a function that became a constant": ["function f(a: string): void", "const f: (a: string) => void"],
  "a method that became a property": ["interface T { f(a: 1): void }", "interface T { f: (a: 1) => void }"],
  "an inlined alias": ["type M = 1 | 2; function f(m: M): void", "type M = 1 | 2; function f(m: 2 | 1): void"],
  "another spelling of an array": ["function f(): Array<string>", "function f(): string[]"],
  "a class with private members": [
    "class P { private a; #b; clone(x: P): P } function f(p: P): Promise<P[]>",
    "class P { private c; #b; clone(y: P): P } function f(q: P): Promise<Array<P>>",
  ],
  "renamed type parameters": [
    "class B<T> { private v; map<U>(f: (v: T) => U): B<U> }",
    "class B<A> { private v; map<R>(g: (value: A) => R): B<R> }",
  ],
  "a conditional type with other names": [
    "type U<T> = T extends Promise<infer V> ? { [K in keyof V]: V[K] } : T",
    "type U<X> = X extends Promise<infer Y> ? { [P in keyof Y]: Y[P] } : X",
  ],
  "an enum and a unique symbol": [
    "enum E { A, B } const s: unique symbol; function f(e: E, a: E.A, k: typeof s): void",
    "enum E { A, B } const s: unique symbol; function f(x: E, y: E.A, z: typeof s): void",
  ],
  "a member that moved to a base": [
    "interface T { a: 1; b: 2 }",
    "export {}; interface Base { a: 1 } export interface T extends Base { b: 2 }",
  ],
  "a renamed type that is not exported": [
    "export {}; interface A { next?: A } export function f(a: A): void",
    "export {}; interface B { next?: B } export function f(b: B): void",
  ],
  "a class that is exported by hand": [
    "class C { private a; self(): this } function f(c: C): void",
    "export {}; declare class Inner { private a; self(): this } export type C = Inner; export const C: typeof Inner; export function f(c: Inner): void",
  ],
  "a name that neither version resolves": [
    "import type { X } from 'absent'; export function f(a: X): void",
    "import type { X } from 'absent'; export function f(b: X): void",
  ],
};

const OPTIONS = (members) => `interface O { ${members} } function f(o: O): void`;
const RESULT = (members) => `interface R { ${members} } function f(): R`;
const READ_BACK = "breaks only code that reads it back";
const MANY = "a: 1; b: 1; c: 1; d: 1; e: 1; g: 1; h: 1; i: 1; j: 1";

/** The two versions of a text, by what stands in its gaps. */
const both = (text, before, after) => [text(before), text(after)];

const TWO_WAY = {
  "a hook that is given more, in options that can be read back": [
    ...both(
      (more) =>
        `type H = (a: 1${more}) => void; interface O { hooks?: H[] } function f(o: O | ((parent: O) => O)): void`,
      "",
      ", b: 2",
    ),
    `false H: new parameter; ${READ_BACK}`,
  ],
  "a hook that may return more, among hooks that a class shows": [
    ...both(
      (result) =>
        `type H = () => ${result}; interface Hooks { on?: H } interface O { hooks?: Hooks } class C { constructor(o: O); hooks: Hooks }`,
      "1",
      "1 | 2",
    ),
    `false H: result widened (by 2); ${READ_BACK}`,
  ],
  "a hook that may return less": [
    ...both((result) => `type H = () => ${result}; interface O { on?: H } function f(o: O): O`, "1 | 2", "1"),
    "true H: result narrowed (without 2)",
  ],
  "what such a hook is given": [
    ...both(
      (members) => `interface S { ${members} } interface O { on?: (s: S) => void } function f(o: O): O`,
      "a?: 1; b?: 1; c?: 1 | 2",
      "a?: 1 | 2; b?: 1; c?: 1; d: 1",
    ),
    "true S.a: type widened (by 2)",
    "false S.c: type narrowed (without 2); breaks only code that makes its own",
    "false S.d: added",
  ],
  "a callback that the package makes": [
    ...both((more) => `type D = (a: 1${more}) => void; function make(): D; function bind(d: D): void`, "", ", b: 2"),
    "true D: new required parameter",
  ],
  "a plugin that a function makes": [
    ...both((more) => `interface P { on?(${more}): void } function make(): P; function use(p: P): void`, "", "a: 1"),
    `false P.on: new parameter; ${READ_BACK}`,
  ],
  "settings that a function returns": [
    ...both((type) => `interface S { a?: ${type} } function get(): S; function set(s: S): void`, "1", "1 | 2"),
    "true S.a: type widened (by 2)",
  ],
  "the base of a result that is also passed in": [
    ...both(
      (type) => `interface B { a?: ${type} } interface R extends B {} function get(): R; function put(r: R): void`,
      "1",
      "1 | 2",
    ),
    "true B.a: type widened (by 2)",
  ],
  "a result that only an internal function takes": [
    ...both(
      (more) => `interface R { a: 1${more} } function get(): R;\n/** @internal */\nexport function log(r: R): void`,
      "",
      "; b: 1",
    ),
    "false R.b: added",
  ],
  "a small value that users both write and read": [
    ...both((members) => `interface V { ${members} } function add(a: V): V`, "x: 1", "x: 1 | 2; y: 1"),
    "true V.x: type widened (by 2)",
    "true V.y: new required option",
  ],
  "a large result that is passed back": [
    ...both((more) => `interface R { ${MANY}${more} } function make(): R; function run(r: R): void`, "", "; z: 1"),
    "false R.z: added",
  ],
  "what an error carries": [
    ...both(
      (more) =>
        `interface R { ${MANY.replaceAll(":", "?:")}${more} } class E extends Error { constructor(r: R); r: R }`,
      "",
      "; z: 1",
    ),
    "false R.z: added",
  ],
};

const CHANGED = {
  "a renamed literal": [RESULT("a: 'x' | 'old'"), RESULT("a: 'x' | 'new'"), 'true R.a: type changed ("old" to "new")'],
  "an option within an option": [
    "function f(o: { retry: { limit?: 1; delay?: 1 } }): void",
    "function f(o: { retry: { limit?: 1 } }): void",
    "true f: option retry.delay removed",
  ],
  "any that became a type parameter's default": [
    "interface R { a: any } function f(): R",
    "interface R<T = any> { a: T } function f(): R",
    "false R.a: type extended",
    "false R: new type parameter",
  ],
  "reordered type parameters, and not each mention of the type": [
    "interface B<X, Y> { x: X; y: Y } function f(): B<1, 2>",
    "interface B<Y, X> { x: X; y: Y } function f(): B<2, 1>",
    "true B: type parameters reordered",
  ],
  "a changed default, and not each mention of the type": [
    "interface B<T = 1> { v: T } function f(): B[]",
    "interface B<T = 2> { v: T } function f(): Array<B>",
    "true B: default of T changed (1 to 2)",
  ],
  "an alias that became another interface, and not each mention of it": [
    "type R = { a: 1; b: 1 }; function f(x: 1): R",
    "interface R { a: 1 } function f(y: 1): R",
    "true R.b: removed",
  ],
  "a result that became a subtype, and not what it inherits": [
    "interface B { a: 1; b: 1 } interface S extends B { c: 1 } function f(): B",
    "interface B { a: 1 } interface S extends B { c: 1 } function f(): S",
    "true B.b: removed",
    "false f: result narrowed",
  ],
  "a result that is joined with more": [
    "interface R { a: 1; b: 1 } function f(): R & { c: 1 }",
    "interface R { a: 1 } function f(): R & { c: 1 } & { d: 1 }",
    "true R.b: removed",
    "false f: new result member d",
  ],
  "a member that now takes any arguments": [
    "interface A { on(a: 1): void } interface B { on(...a: any[]): void } interface O { s: A } function f(o: O): void",
    "interface A { on(a: 1): void } interface B { on(...a: any[]): void } interface O { s: B } function f(o: O): void",
    "false O.s: type extended",
  ],
  "parameters that became a union of tuples": [
    "function f(a: 1, b: 2): void",
    "function f(...all: [] | [1, 2]): void",
    "false f: new overload",
  ],
  "an optional parameter that such a union requires": [
    "function f(a: 1, b?: 2): void",
    "function f(...all: [1] | [1, 2]): void",
    "true f: parameter now required",
  ],
  "a type parameter that was mapped": [
    "type Same<T> = { [K in keyof T]: T[K] }; interface R<T> { a: Same<T> } function f(): R<1>",
    "type Same<T> = { [K in keyof T]: T[K] }; interface R<T> { a: T } function f(): R<1>",
    "null R.a: type may differ",
  ],
  "a type that is still used": [
    "interface O { a: 1 } function f(o: O): void",
    "export {}; interface O { a: 1 } export function f(o: O): void",
    "true O: no longer exported",
  ],

  "a narrowed parameter": [
    "function f(a: string | number): void",
    "function f(a: string): void",
    "true f: parameter narrowed",
  ],
  "a widened parameter": [
    "function f(a: string[]): void",
    "function f(a: Iterable<string>): void",
    "false f: parameter widened",
  ],
  "a new required parameter": ["function f(): void", "function f(a: 1): void", "true f: new required parameter"],
  "a new optional parameter": ["function f(): void", "function f(a?: 1): void", "false f: new optional parameter"],
  "a lost parameter": ["function f(a?: 1): void", "function f(): void", "true f: parameter removed"],
  "a widened result": ["function f(): string", "function f(): string | null", "true f: result widened (by null)"],
  "a narrowed result": ["function f(): Promise<1 | 2>", "function f(): Promise<1>", "false f: result narrowed"],
  "a result that is no longer any": ["function f(): any", "function f(): unknown", "true f: result no longer any"],
  "a function that became generic": [
    "function f(a: string): void",
    "function f<T extends string>(a: T): void",
    "false f: parameter extended",
  ],
  "a narrowed constraint": [
    "function f<T>(a: T): T",
    "function f<T extends object>(a: T): T",
    "true f: constraint of T narrowed",
  ],
  "a lost overload": [
    "function f(a: 1): void; function f(a: 2, b: 2): void",
    "function f(a: 1): void",
    "true f: overload removed",
  ],
  "overloads that were joined": [
    "function f(a: 1): void; function f(a: 2): void",
    "function f(a: 1 | 2): void",
    "false f: parameter widened (by 2), parameter widened (by 1)",
  ],
  "a new overload": [
    "function f(a: 1): void",
    "function f(a: 2): void; function f(a: 1): void",
    "false f: new overload",
  ],
  "a lost type guard": [
    "function f(a: unknown): a is string",
    "function f(a: unknown): boolean",
    "true f: no longer a type guard",
  ],
  "a new required option": [OPTIONS("a?: 1"), OPTIONS("a?: 1; b: 1"), "true O.b: new required option"],
  "a new optional option": [OPTIONS("a?: 1"), OPTIONS("a?: 1; b?: 1"), "false O.b: added"],
  "a lost optional option": [OPTIONS("a?: 1; b?: 1"), OPTIONS("a?: 1"), "true O.b: removed"],
  "an option that became required": [OPTIONS("a?: 1"), OPTIONS("a: 1"), "true O.a: now required"],
  "a widened option": [OPTIONS("a: 1"), OPTIONS("a: 1 | 2"), "false O.a: type widened (by 2)"],
  "a callback that is given more": [
    OPTIONS("on: () => void"),
    OPTIONS("on: (e: 1) => void"),
    "false O.on: new parameter",
  ],
  "a callback that is given less": [
    OPTIONS("on: (e: 1) => void"),
    OPTIONS("on: (e?: 1) => void"),
    "true O.on: parameter now optional",
  ],
  "options that are written inline": [
    "function f(o?: { a?: 1 }): void",
    "function f(o?: { a?: 1; b: 1 }): void",
    "true f: new required option b",
  ],
  "options of a generic component": [
    "type FC<P> = (props: P) => null; interface O { a: 1 } const C: FC<O>",
    "type FC<P> = (props: P) => null; interface O { a: 1; b: 1 } const C: FC<O>",
    "true O.b: new required option",
  ],
  "a new member of a result": [RESULT("a: 1"), RESULT("a: 1; b: 1"), "false R.b: added"],
  "a member of a result that became optional": [RESULT("a: 1"), RESULT("a?: 1"), "true R.a: now optional"],
  "a member that became readonly": [RESULT("a: 1"), RESULT("readonly a: 1"), "true R.a: now readonly"],
  "a narrowed union": [
    "type M = 'a' | 'b'; function f(m: M): void",
    "type M = 'a'; function f(m: M): void",
    'true M: type narrowed (without "b")',
  ],
  "a union that no function names": ["type M = 'a' | 'b'", "type M = 'a' | 'b' | 'c'", 'null M: type widened (by "c")'],
  "a method of a generic class with private members": [
    "class B<T> { private v; set(v: T | null): this; get(): T } function f(): B<1>",
    "class B<T> { private v; set(v: T): this; get(): T } function f(): B<1>",
    "true B.set: parameter narrowed (without null)",
  ],
  "a constructor": [
    "class C { constructor(a?: 1) }",
    "class C { constructor(a: 1) }",
    "true C.constructor: parameter now required",
  ],
  "a member that became private": [
    "class C { a: 1; static b: 1 }",
    "class C { private a; static b: 1 }",
    "true C.a: removed",
  ],
  "a static member": ["class C { static a(): 1; a(): 1 }", "class C { a(): 1 }", "true C.a: removed"],
  "a new abstract member": [
    "abstract class C {}",
    "abstract class C { abstract a(): void }",
    "true C.a: new abstract member",
  ],
  "a class that became a type": ["class C {}", "declare class C {} export type { C }", "true C: now only a type"],
  "a base's type argument": [
    "interface B<T> { v: T } interface R extends B<1> {} function f(): R",
    "interface B<T> { v: T } interface R extends B<2> {} function f(): R",
    "true R.v: type changed (1 to 2)",
  ],
  "an enum member": ["enum E { A, B }", "enum E { A }", "true E.B: removed"],
  "a namespace's export": [
    "namespace N { function a(): void; const b: 1 }",
    "namespace N { const b: 1 }",
    "true N.a: removed",
  ],
  "a new type, without its members": ["const a: 1", "const a: 1; interface N { b: 1; c: 1 }", "false N: added"],
  "a conditional type": [
    "type U<T> = T extends 1 ? 2 : 3",
    "type U<T> = [T] extends [1] ? 2 : 3",
    "null U: type may differ",
  ],
  "members of a base that is not installed": [
    "interface O { a: 1; b: 1 }",
    "import type { Base } from 'absent'; export interface O extends Base { a: 1 }",
    "null O: members unknown: cannot resolve Base from absent",
  ],
  "exports of a package that is not installed": [
    "const a: 1",
    "export * from 'absent'",
    "null : members unknown: cannot resolve * from absent",
  ],
  "a re-export from such a package": [
    "const a: 1",
    "export { a } from 'absent'",
    "null a: comes from a package that cannot be resolved",
  ],
  "a parameter from such a package": [
    "function f(a: 1): void",
    "import type { X } from 'absent'; export function f(a: X): void",
    "null f: parameter is unresolved",
  ],
  "an option whose type is made from such a package": [
    "export {}; interface A { a?: 1; b?: 1 } export interface O { o?: A } export function f(o: O): void",
    "import type { X } from 'absent'; export {}; type B = Omit<X, 'b'>; export interface O { o?: B } export function f(o: O): void",
    "null O.o: member a is unresolved, member b is unresolved",
  ],
  "a deprecated overload": [
    "function f(a: 1): void; function f(a: 2): void",
    "function f(a: 1): void;\n/** @deprecated */\nexport function f(a: 2): void",
    "false f: overload deprecated",
  ],
};

const BESIDE_UNION = (members) => `{ a?: 1${members} } & ({ x?: 1; y?: never } | { y?: 1; x?: never })`;
const TASK = (members) => `abstract class T { start(): void; ${members} }`;
const [NARROW, WIDE] = ["function f(a: string): string;", "function f(a: unknown): object;"];

const BEYOND_SHAPES = {
  "a setter that is gone": [
    ...both((setter) => `class C { get v(): 1${setter} }`, "; set v(to: 1)", ""),
    "true C.v: setter removed",
  ],
  "a property that became a getter": ["class C { v: 1 }", "class C { get v(): 1 }", "true C.v: now readonly"],
  "a property that became a getter and a setter": ["class C { v: 1 }", "class C { get v(): 1; set v(to: 1) }"],
  "a setter that takes less": [
    ...both((type) => `class C { get v(): 1; set v(to: ${type}) }`, "1 | 2", "1"),
    "true C.v: setter's parameter narrowed (without 2)",
  ],
  "an assertion that is gone": [
    ...both((result) => `function f(a: unknown): ${result}`, "asserts a is string", "void"),
    "true f: no longer an assertion",
  ],
  "an assertion of less": [
    ...both((type) => `function f(a: unknown): asserts a is ${type}`, "1", "1 | 2"),
    "true f: assertion widened (by 2)",
  ],
  "a new assertion": [
    ...both((result) => `function f(a: unknown): ${result}`, "void", "asserts a"),
    "false f: now an assertion",
  ],
  "a guard of another argument": [
    ...both((name) => `function f(a: unknown, b: unknown): ${name} is 1`, "a", "b"),
    "true f: type guard changed",
  ],
  "a guard that is gone from a result": [
    ...both((result) => `function f(): (a: unknown) => ${result}`, "a is 1", "boolean"),
    "true f: result: no longer a type guard",
  ],
  "a new this parameter": ["function f(): void", "function f(this: Date): void", "true f: new this parameter"],
  "a method that names its owner as this": [
    ...both((parameter) => `interface T { f(${parameter}): void } function f(): T`, "", "this: this"),
    "false T.f: new this parameter",
  ],
  "a callback that loses its this": [
    ...both((parameter) => `function f(on: (${parameter}) => void): void`, "this: Date", ""),
    "true f: callback: this parameter removed",
  ],
  "a wide overload that moves ahead": [
    `${NARROW} ${WIDE}`,
    `${WIDE} ${NARROW}`,
    "true f: overloads reordered, so a call may get another result",
  ],
  "a narrow overload that moves ahead": [
    `${WIDE} ${NARROW}`,
    `${NARROW} ${WIDE}`,
    "null f: overloads reordered, so a call may get another result",
  ],
  "a wide overload that is put first": [
    NARROW,
    `${WIDE} ${NARROW}`,
    "true f: new first overload, so a call may get another result",
  ],
  "overloads for other arguments that change places": [
    "function f(a: 1): 1; function f(a: 2): 2",
    "function f(a: 2): 2; function f(a: 1): 1",
  ],
  "a new protected abstract member": [
    ...both(TASK, "", "protected abstract end(): void"),
    "true T.end: new abstract member",
  ],
  "a protected abstract member that must give more": [
    ...both((type) => TASK(`protected abstract end(): ${type}`), "1 | 2", "1"),
    "true T.end: result narrowed (without 2)",
  ],
  "a protected member that is no longer abstract": both(TASK, "protected abstract end(): 1", "protected end(): 1"),
  "an option beside a union": [
    ...both((more) => `type O = ${BESIDE_UNION(more)}; function f(o?: O): void`, "; b?: 1", ""),
    "true O.b: removed",
    "true O: type changed",
  ],
  "an option beside a union that has no name": [
    ...both((more) => `function f(o?: ${BESIDE_UNION(more)}): void`, "; b?: 1", ""),
    "true f: option b removed, parameter changed",
  ],
  "many removed options, and a new one": [
    ...both((members) => `function f(o: { k?: 1; ${members} }): void`, "a?: 1; b?: 1; c?: 1; d?: 1", "e?: 1"),
    "true f: option a removed, option b removed, option c removed, option d removed; new option e",
  ],
  "a function that now returns a promise": [
    ...both((result) => `function f(): ${result}`, "void", "void | Promise<void>"),
    "null f: now returns a promise",
  ],
  "`export =` that becomes named exports": [
    "declare class R {}\ndeclare function get(): R;\ndeclare namespace get { export { R } }\nexport = get;",
    "export declare class R {}\nexport default function get(): R;",
    "true default: no longer has the named exports as members, such as R",
  ],
};

const CASES = Object.entries({ ...EQUIVALENT, ...CHANGED, ...TWO_WAY, ...BEYOND_SHAPES }).map(
  ([title, [before, after, ...expected]], at) => {
    return { title, subpath: `c${at}`, before, after, expected };
  },
);

/** Puts each declaration on a line of its own, and exports it unless the text says what it exports. */
function declarations(text) {
  const lines = text
    .replace(/(?<=[;}]) (?=(?:export|function|const|class|interface|type|enum) (?!b: 1 }))/g, "\n")
    .split("\n");
  const exportsAll = !/export (?:{}|type {)/.test(text);
  const isBare = (line) => /^(?:abstract|function|const|class|interface|type|enum|namespace) /.test(line);
  return lines.map((line) => (exportsAll && isBare(line) ? `export declare ${line}` : line)).join("\n");
}

function version(side, at) {
  const files = Object.fromEntries(CASES.map((each) => [`${each.subpath}.d.ts`, declarations(each[side])]));
  const exports = Object.fromEntries(CASES.map(({ subpath }) => [`./${subpath}`, `./${subpath}.d.ts`]));
  return installed(
    "api",
    { ...files, "index.d.ts": "export {}" },
    { exports: { ".": "./index.d.ts", ...exports } },
    at,
  );
}

describe("the checker judges", () => {
  let found;
  beforeAll(async () => {
    const app = project({ ...version("before"), ...version("after", "next") });
    found = (await app.json("api", "--diff", "./next")).map(({ path, breaking, reason }) => {
      const [, subpath, below] = /\/(c\d+)(?:\.|::)?(.*)/.exec(path) ?? [];
      return { subpath, text: `${breaking} ${below}: ${reason}` };
    });
  });

  test.each(CASES)("$title", ({ subpath, expected }) => {
    expect(found.filter((each) => each.subpath === subpath).map(({ text }) => text)).toEqual(expected);
  });

  test("and finds nothing else", () => {
    expect(found.filter(({ subpath }) => !subpath)).toEqual([]);
  });

  test.each([
    ["a `declare module` block", (type) => `declare module "api" { export function f(a: ${type}): void }`],
    ["globals", (type) => `declare function f(a: ${type}): void;`],
  ])("versions of %s, which one program would merge", async (_title, text) => {
    const app = project({ ...installed("api", text("1 | 2")), ...installed("api", text("1"), {}, "next") });
    expect(await app.json("api", "--diff", "./next")).toMatchObject([{ name: "f", breaking: true }]);
  });
});
