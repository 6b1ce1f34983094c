import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { command } from "../../src/model/command.js";
import { ROOT, withLib } from "../support/project.js";

/** The words that a shell hands to tsgrox for each line. */
function wordsOf(lines) {
  const script = `tsgrox() { printf '%s\\0' "$@"; printf '\\1'; }\n${lines.join("\n")}`;
  const calls = execFileSync("sh", ["-c", script], { encoding: "utf8" }).split("\x01").slice(0, -1);
  return calls.map((call) => call.split("\0").slice(0, -1));
}

test.skipIf(process.platform === "win32")("a shell reads each word of a command back as it was", () => {
  const word = fc.string({ minLength: 1, unit: fc.constantFrom(..."ab $`'\"\\!#&*()[]{};<>?|~=é\n") });
  const lists = fc.sample(fc.array(word, { minLength: 1, maxLength: 3 }), 200);
  expect(wordsOf(lists.map((words) => command(...words)))).toEqual(lists);
});

test.skipIf(process.platform === "win32")("the remedy for a miss names the item, and runs nothing", async () => {
  const app = withLib('export declare const $shop: { "$(echo hi)": { open: boolean } };');
  const [, remedy] = /List what there is with: (.*) \(-p/.exec(await app.error(1, 'lib.$shop."$(echo hi)".shut'));
  const [words] = wordsOf([remedy]);
  expect(await app.text(...words)).toBe('lib.$shop."$(echo hi)".open\n');
});

test("no other code joins a value to a command", () => {
  const joinsValue = /\btsgrox (?!could |cannot |reads |does |has |is )[^\n"`]*\$\{|["'`]tsgrox ["'`] *\+|\["tsgrox",/;
  expect(["`Try: tsgrox a -S $" + "{word}`", '"tsgrox " + word'].filter((text) => joinsValue.test(text))).toHaveLength(
    2,
  );
  const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  // The completion scripts are shell code, in which `${…}` is the shell's own.
  const others = files.filter((file) => !/model.command\.ts$|completion.shells\.ts$/.test(file));
  expect(others.filter((file) => joinsValue.test(readFileSync(join(ROOT, "src", file), "utf8")))).toEqual([]);
});
