// A project on which a release and this build are asked the same.
import { installed, project, start } from "../support/project.js";
import { startRegistry } from "../support/registry.js";
import { releasedCommand } from "../support/release.mjs";

const TYPES = `/** Holds water. */
export interface Vessel { /** In litres. */ readonly size: number }
export interface Options { /** Keeps it hot. */ warm?: boolean; mode: "fast" | "slow" }
/** Boils water. */
export declare class Kettle implements Vessel {
  constructor(options?: Options);
  readonly size: number;
  static create(): Kettle;
  /**
   * Heats the water.
   * @example kettle.boil(90)
   */
  boil(degrees: number): void;
  protected click(): void;
}
export declare class Urn extends Kettle {}
/** @deprecated Use a kettle. */
export declare function pour(into: Vessel): Kettle;
export declare enum Heat { Low, High }
export declare namespace tea { const leaves: number }`;
/** What the fields of props, options, results and variants are printed for. */
const SHOP = `export interface CupProps { /** @default 2 */ size?: 1 | 2; label: string }
export declare function Cup(props: CupProps): { type: string; props: object; key: null };
export type Strength = "weak" | "strong";
export interface Receipt { total: number }
export declare function order(strength: Strength, options: { milk?: boolean }): Promise<Receipt>;
export type Drink = { kind: "tea"; leaves: number } | { kind: "coffee"; beans: number };
export interface Menu { tea: 1 }`;
const KITCHEN = {
  "index.d.ts": TYPES,
  "index.js": "export function pour(into) {\n  return into;\n}\nexport const Kettle = 0, Urn = 0, Heat = 0, tea = 0;",
  "extra.d.ts": "export declare function rinse(): void;",
  "README.md": "# Kitchen\n\nIt boils water.\n",
  "docs/care.md": "# Care\n\n## Descaling\n\nUse vinegar.\n",
};

/** `app` has kitchen 1.0.0 installed, and `registry` offers 2.0.0. */
export async function startKitchen() {
  const registry = await startRegistry("open");
  const next = TYPES.replace("degrees: number", "degrees: string").replace("pour(", "tip(");
  registry.publish("kitchen@2.0.0", { files: next });
  const app = project({
    ...installed("kitchen", KITCHEN, { type: "module", exports: { ".": "./index.js", "./extra": "./extra.js" } }),
    ...installed("shop", SHOP),
    ...installed("cakes", 'import "shop";\ndeclare module "shop" { interface Menu { cake: 1 } }'),
    "tsconfig.json": { compilerOptions: { strict: true, module: "preserve" } },
    "src/main.ts": "export const cups = 2;",
    "src/brew.ts": 'import "cakes";\nimport { Kettle } from "kitchen";\nnew Kettle().boil(90);',
  });
  return { registry, app: app.with({ npm_config_registry: registry.url }) };
}

export function runRelease(commit, { dir, env }, ...args) {
  return start(process.execPath, [releasedCommand(commit), ...args], { cwd: dir, env }).done;
}
