import { environment } from "../../util/environment.js";
import { readText } from "../../util/files.js";
import { hashText } from "../../util/hash.js";
import { identityOf } from "../../util/stat.js";

/** The variables that package managers take settings from, or find their files by. */
const SETTING_VARIABLE =
  /^(?:npm_config_|pnpm_config_|yarn_|bun_config_|(?:npm_command|home|path|prefix|xdg_config_home)$)/i;

/** What a decision was based on, in a form that is quick to check again. */
export interface InputStamps {
  stamps: [path: string, stamp: number][];
  /** The variables that settings files refer to. */
  variables: string[];
  environment: number;
}

function hashEnvironment(variables: string[]): number {
  const matters = (name: string): boolean => SETTING_VARIABLE.test(name) || variables.includes(name);
  const names = Object.keys(environment()).filter(matters);
  const assignments = names.sort().map((name) => `${name}=${environment()[name]}`);
  return hashText(assignments.join("\n"));
}

export function stillHolds({ stamps, variables, environment }: InputStamps): boolean {
  return environment === hashEnvironment(variables) && stamps.every(([path, stamp]) => identityOf(path) === stamp);
}

/** Reads settings and lockfiles, and keeps track of them, so that a repeated query need not parse them again. */
export class Inputs {
  private readonly stamps = new Map<string, number>();
  private readonly variables = new Set<string>();

  /** Notes that the result depends on this path, and tells whether it exists. */
  watch(path: string): boolean {
    if (!this.stamps.has(path)) this.stamps.set(path, identityOf(path, Date.now()));
    return this.stamps.get(path) !== 0;
  }

  /** The text of a file, or undefined where there is none or it cannot be read. */
  read(file: string): string | undefined {
    return this.watch(file) ? readText(file) : undefined;
  }

  /** Notes that the result depends on each `$NAME` and `${NAME}` in the text. */
  watchVariablesIn(text: string): void {
    for (const [, name] of text.matchAll(/\$\{?(\w+)/g)) this.variables.add(name!);
  }

  /** All that was read so far, and some more paths as they are now. */
  basis(more: string[] = []): InputStamps {
    const variables = [...this.variables];
    const stamps: InputStamps["stamps"] = [
      ...this.stamps,
      ...more.map((path): [string, number] => [path, identityOf(path)]),
    ];
    return { stamps, variables, environment: hashEnvironment(variables) };
  }
}
