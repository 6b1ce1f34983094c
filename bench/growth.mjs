import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { megabytes, printTable, runWithMemory, scratch, seconds, sideBySide, tsgrox } from "./measure.mjs";
import { ROUNDS } from "./queries.mjs";

/** How time and memory grow with the size of a package. */
export function growth() {
  const declarations = (n) => [
    `/** Options of {@link make${n}}. */ export interface Options${n} { /** Size. */ size?: number }`,
    `/** A thing. */ export declare class Thing${n} extends Base { run(options: Options${n}): Thing${n} }`,
    `/** Makes one.\n * @param options How. */ export declare function make${n}(options: Options${n}): Thing${n};`,
    `export type Either${n} = Thing${n} | string;`,
    `export declare const default${n}: Options${n};`,
  ];
  const rows = [5000, 50_000].map((count) => {
    const project = join(scratch, `generated-${count}`);
    const dir = join(project, "node_modules/generated");
    mkdirSync(dir, { recursive: true });
    writeFileSync(join(project, "package.json"), JSON.stringify({ dependencies: { generated: "1.0.0" } }));
    writeFileSync(join(dir, "package.json"), JSON.stringify({ name: "generated", version: "1.0.0" }));
    const body = Array.from({ length: count / 5 }, (_, n) => declarations(n)).flat();
    writeFileSync(
      join(dir, "index.d.ts"),
      ["export declare class Base { id: string; close(): void }", ...body].join("\n"),
    );
    const first = runWithMemory(tsgrox("generated.make7"), project);
    const [ms] = sideBySide([tsgrox("generated.make7")], project, ROUNDS);
    const search = runWithMemory(tsgrox("generated", "-S", "make7"), project);
    return [
      count,
      seconds(first.ms),
      megabytes(first.mb),
      `${ms.toFixed(0)} ms`,
      seconds(search.ms),
      megabytes(search.mb),
    ];
  });
  printTable("Growth", ["Declarations", "First query", "Peak", "Again", "First search", "Peak"], rows);
}
