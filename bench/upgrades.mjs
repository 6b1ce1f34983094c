import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { installPackages } from "../test/support/corpus.mjs";
import {
  forgetIndexes,
  median,
  node,
  printTable,
  ROOT,
  runOrFail,
  scratch,
  seconds,
  times,
  tsgrox,
} from "./measure.mjs";

const ROUNDS = 3;
const FILES_OF_APP = [100, 1000];
const FILES_OF_MEMBER = 50;
const MEMBERS = [2, 8, 32];
/** One file in this many has a line that the upgrade breaks. */
const BROKEN_EVERY = 10;
const DEPENDENCIES = { zod: "3.23.8", "@types/node": "22.10.2" };
const UPGRADE = tsgrox("zod", "--diff", "4.1.12", "--used");
const TSC = node(join(ROOT, "node_modules/typescript-native/bin/tsc"));
const TSCONFIG = {
  compilerOptions: { strict: true, module: "preserve", skipLibCheck: true, noEmit: true, types: ["node"] },
};

function moduleText(number) {
  return `import { z } from "zod";
export const Item = z.object({ id${number}: z.string().min(1), tags: z.array(z.enum(["a", "b${number}"])).optional() });
export const Page = Item.extend({ size: z.number().int() }).partial().pick({ size: true, tags: true });
export const read = (data: unknown) => Page.parse(data).tags?.map((tag) => tag.length);
${number % BROKEN_EVERY === 0 ? "export const Scores = z.record(z.number());" : ""}`;
}

function packageFiles(dir, count) {
  const modules = Array.from({ length: count }, (_, at) => [`${dir}/src/m${at}.ts`, moduleText(at)]);
  const manifest = { name: dir.replace(/\W/g, "") || "app", dependencies: DEPENDENCIES };
  return [[`${dir}/package.json`, manifest], [`${dir}/tsconfig.json`, TSCONFIG], ...modules];
}

function writeProject(name, files) {
  const root = join(scratch, name);
  for (const [file, body] of files) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), typeof body === "string" ? body : JSON.stringify(body));
  }
  symlinkSync(join(installPackages(DEPENDENCIES), "node_modules"), join(root, "node_modules"), "junction");
  return root;
}

/** The new version is fetched before the clock starts. In a workspace, tsc runs once for each member. */
function row(title, root, programs) {
  runOrFail(UPGRADE, root);
  const rounds = Array.from({ length: ROUNDS }, () => {
    forgetIndexes();
    const upgrade = runOrFail(UPGRADE, root).ms;
    return { upgrade, tsc: programs.reduce((sum, dir) => sum + runOrFail([...TSC, "-p", dir], root).ms, 0) };
  });
  const [upgrade, tsc] = ["upgrade", "tsc"].map((key) => median(rounds.map((round) => round[key])));
  return [title, seconds(tsc), seconds(upgrade), times(upgrade / tsc), seconds(upgrade / programs.length)];
}

/** A first `--diff --used` against the project's own check, and how it grows with a workspace. */
export function upgrades() {
  const apps = FILES_OF_APP.map((count) =>
    row(`${count} files`, writeProject(`app-${count}`, packageFiles(".", count)), ["."]),
  );
  const workspaces = MEMBERS.map((count) => {
    const members = Array.from({ length: count }, (_, at) => `packages/p${at}`);
    const files = members.flatMap((dir) => packageFiles(dir, FILES_OF_MEMBER));
    const root = writeProject(`workspace-${count}`, [["package.json", { workspaces: ["packages/*"] }], ...files]);
    return row(`${count} members of ${FILES_OF_MEMBER} files`, root, members);
  });
  printTable(
    "zod 3 to 4 with --used",
    ["Project", "tsc", "--used", "Ratio", "For each package"],
    [...apps, ...workspaces],
  );
}
