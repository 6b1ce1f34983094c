import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatPath, parseQuery } from "../../src/lookup/syntax.js";
import { TsgroxError } from "../../src/model/errors.js";
import { NAME } from "../../src/model/item.js";
import { renderText } from "../../src/render/text.js";
import { encodeIndex } from "../../src/store/encode-index.js";
import { encodeEntry } from "../../src/store/entry-file.js";
import { Index } from "../../src/store/index-format.js";
import { DamagedFile, encodeRecords, Records } from "../../src/store/records.js";

const check = (property) => fc.assert(property, { seed: 20261220, numRuns: 300 });
const identifier = fc.stringMatching(/^[A-Za-z_$][\w$]{0,8}$/);
const anyName = fc.oneof(
  identifier,
  fc.string({ minLength: 1, maxLength: 8 }),
  fc.constantFrom("大小", "[Symbol.iterator]", "#secret", "0"),
);
const packageName = fc.stringMatching(/^(@[a-z]{1,5}\/)?[a-z][a-z0-9-]{0,6}(\.js)?$/);

describe("the query parser", () => {
  test("reads any text, or refuses it with a remedy", () => {
    check(
      fc.property(
        fc.oneof(fc.string({ unit: "binary" }), fc.stringMatching(/^[a@/.:#"'[\]<>()\\ 1]{0,14}$/)),
        (text) => {
          let outcome;
          try {
            outcome = parseQuery(text).type;
          } catch (error) {
            outcome = error instanceof TsgroxError && error.remedy ? "refused" : error;
          }
          expect(["current", "file", "node", "named", "refused"]).toContain(outcome);
        },
      ),
    );
  });

  test("has a reading for each path that is printed", () => {
    const version = fc.option(fc.constantFrom("1.2.3", "3", "^1.2", "next"), { nil: undefined });
    const subpath = fc.constantFrom("", "cors", "a/b.js");
    check(
      fc.property(
        packageName,
        version,
        subpath,
        fc.array(anyName, { minLength: 1, maxLength: 3 }),
        fc.constantFrom(".", "::"),
        (name, at, below, path, joint) => {
          fc.pre(!(at && !below && joint === "." && /^[\dxX*]/.test(path[0])));
          const { readings } = parseQuery(
            `${name}${at ? `@${at}` : ""}${below && `/${below}`}${joint}${formatPath(path)}`,
          );
          const all = readings.flatMap((reading) =>
            reading.modules.map((module) => ({ name: reading.name, version: reading.version, ...module })),
          );
          expect(all).toContainEqual({ name, version: at, subpath: below, path });
        },
      ),
    );
  });
});

const prose = fc
  .array(fc.oneof(fc.lorem({ mode: "sentences" }), fc.constant("```ts\nopen();\nclose();\n```")), { maxLength: 30 })
  .map((parts) => parts.join("\n\n"));
const labelled = fc.array(fc.record({ label: identifier, text: fc.lorem({ maxCount: 40 }) }), { maxLength: 12 });
const item = fc.record({
  name: identifier,
  kinds: fc.constantFrom(["class"], ["function"], ["module"], ["property"]),
  signatures: fc.array(
    fc.record({
      text: fc.lorem({ maxCount: 200, size: "max" }).map((words) => `${NAME}(${words})`),
      kind: fc.constant("function"),
      call: fc.constant(true),
    }),
    { minLength: 1, maxLength: 20 },
  ),
  docs: fc.array(
    fc.record({
      prose,
      params: labelled,
      tags: labelled,
      examples: fc.constant([{ label: "", text: "```ts\nopen();\nclose();\n```" }]),
    }),
    { maxLength: 2 },
  ),
  members: fc.constant([]),
  locations: fc.constant([]),
});

describe("the index format", () => {
  test("gives back every item and name", () => {
    const addition = fc.record({ by: identifier });
    const placement = fc.record({ address: fc.tuple(fc.nat(3), fc.array(anyName, { minLength: 1, maxLength: 3 })) });
    check(
      fc.property(
        fc.array(fc.record({ any: fc.jsonValue(), addedBy: fc.option(addition, { nil: undefined }) }), {
          maxLength: 20,
        }),
        fc.array(placement, { maxLength: 60 }),
        (items, placements) => {
          const data = {
            modules: [],
            packages: [],
            items,
            placements,
            catalog: [],
            uses: new Map([[1, [{ id: 2, role: "returns" }]]]),
          };
          const index = new Index(new Records(encodeEntry("key", new Map(), encodeIndex(data))));
          expect(JSON.stringify(items.map((_item, id) => index.item(id)))).toBe(JSON.stringify(items));
          expect(items.map((_item, id) => index.addedBy(id)?.by)).toEqual(items.map(({ addedBy }) => addedBy?.by));
          for (const each of placements) expect(index.named(each.address[1].at(-1))).toContainEqual(each);
          expect(index.usesOf(1)).toEqual([{ id: 2, role: "returns" }]);
        },
      ),
    );
  });

  test("never gives back a damaged record", () => {
    check(
      fc.property(
        fc.array(fc.string({ minLength: 1 }), { minLength: 1 }),
        fc.nat(),
        fc.integer({ min: 1, max: 255 }),
        (texts, at, flip) => {
          const bytes = encodeRecords(texts);
          bytes[at % bytes.length] ^= flip;
          for (const [number, text] of texts.entries()) {
            let read;
            try {
              read = new Records(bytes).bytes(number).toString();
            } catch (error) {
              read = error instanceof DamagedFile ? text : error;
            }
            expect(read).toBe(text);
          }
        },
      ),
    );
  });
});

describe("the output budget", () => {
  const entryOf = (each, inherited) => ({
    name: each.name,
    path: `pkg.${each.name}`,
    kind: each.kinds[0],
    item: each,
    member: { name: each.name, inherited },
    package: { name: "pkg", version: "1.0.0", origin: "own" },
    importLine: `import { ${each.name} } from "pkg"`,
    exported: true,
    members: () => [],
    parts: () => [],
  });

  test("holds for any item, marks each cut, and splits no example", async () => {
    const members = fc.array(fc.tuple(item, fc.boolean()), { maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(
        item,
        members,
        fc.integer({ min: 1, max: 30 }),
        fc.integer({ min: 50, max: 1500 }),
        async (main, few, times, maxTokens) => {
          const all = Array.from({ length: times }, () =>
            few.map(([each, inherited]) => entryOf(each, inherited)),
          ).flat();
          const answer = { type: "item", entry: entryOf(main), members: all, subpaths: [] };
          const text = await renderText(answer, "pkg", { maxTokens });
          expect(text.length).toBeLessThanOrEqual(maxTokens * 4);
          expect(text.split("open();").length).toBe(text.split("close();\n```").length);
          const isWhole =
            main.kinds[0] === "module" || main.signatures.every((signature) => text.includes(signature.text.slice(1)));
          if (!isWhole) expect(text).toMatch(/: tsgrox '?pkg\.\S+ -d\]/);
        },
      ),
      { seed: 20261220, numRuns: 150 },
    );
  });
});
