import { createHash, randomBytes } from "node:crypto";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { emptyFolder, expectPhrases, project, tempDir } from "../support/project.js";
import { release, startMock } from "../support/registry.js";

const TOKEN = "npm_secret0123456789";
const manifest = { name: "pkg", version: "1.0.0" };
const good = release(manifest, {
  "index.d.ts": "export declare const ok: 1;",
  "noise.js": randomBytes(50_000).toString("hex"),
});

async function served(published, interfere, env = {}) {
  const { url, stop } = await startMock(published, interfere);
  onTestFinished(stop);
  const app = project({ ".npmrc": `${url.slice("http:".length)}:_authToken=${TOKEN}` });
  return app.withEmptyCache().with({ npm_config_registry: url, TSGROX_FETCH_TIMEOUT_S: "3", ...env });
}

const status = (code) => (response) => response.writeHead(code).end(JSON.stringify({ error: `bad token ${TOKEN}` }));
const half = (response) =>
  response.writeHead(200, { "content-length": good.bytes.length }) && response.write(good.bytes.subarray(0, 2000));

describe("each fault of the registry has its own message", () => {
  test.each([
    ["401", status(401), 2, "refused access to pkg (401)"],
    ["404", status(404), 1, "does not have pkg (404)"],
    ["429", status(429), 2, "rate limiting requests (429)"],
    ["500", status(500), 2, "server error (500)"],
    ["a stall", () => true, 2, "stalled"],
    ["a stall in the download", (response, isTarball) => isTarball && (half(response) || true), 2, "stalled"],
    [
      "a cut download",
      (response, isTarball) => isTarball && (half(response) || true) && setTimeout(() => response.destroy(), 50),
      2,
      "was cut short",
    ],
    [
      "a wrong checksum",
      (response, isTarball) => isTarball && response.end(release(manifest, "export {};").bytes),
      2,
      "wrong checksum",
    ],
    ["a page that is no JSON", (response) => response.end("<html>"), 2, "did not answer with JSON"],
  ])("%s", async (_name, interfere, code, message) => {
    let isBroken = true;
    const app = await served(good, (...answer) => isBroken && interfere(...answer));
    expectPhrases(await app.error(code, "pkg@1.ok"), [message, `!${TOKEN}`]);
    isBroken = false;
    expect(await app.text("pkg@1.ok")).toContain("const ok: 1");
  });

  test("a tarball that is none, under the right checksum", async () => {
    const bytes = Buffer.from("no tarball".repeat(200));
    const integrity = `sha512-${createHash("sha512").update(bytes).digest("base64")}`;
    expect(await (await served({ manifest, bytes, integrity })).error(2, "pkg@1")).toMatch(
      /not a valid tarball|has no package\.json/,
    );
  });

  test("a proxy in npm's configuration is used", async () => {
    const asked = [];
    const proxy = await startMock(good, (response) => asked.push(response.req.url) && status(500)(response));
    onTestFinished(proxy.stop);
    const app = await served(good, undefined, {
      npm_config_proxy: proxy.url,
      npm_config_noproxy: "",
      NO_PROXY: "",
      no_proxy: "",
    });
    // npm's agent reads NO_PROXY from the process, as it loads.
    await app.asProcess().error(2, "pkg@1");
    expect(asked[0]).toBe(`${app.env.npm_config_registry}pkg`);
  });

  test("a password in the registry's address is not printed", async () => {
    const folder = emptyFolder().with({ npm_config_registry: "http://user:hunter2@127.0.0.1:1/" });
    expectPhrases(await folder.error(2, "pkg@1"), ["cannot reach", "!hunter2"]);
  });

  test.each([
    ["TSGROX_DOWNLOAD_LIMIT_MB", good, "downloads more than the limit"],
    [
      "TSGROX_UNPACK_LIMIT_MB",
      release(manifest, { "zeros.bin": Buffer.alloc(5_000_000) }),
      "unpacks to more than the limit",
    ],
  ])("%s", async (name, published, message) => {
    const app = await served(published, undefined, { [name]: "0.02" });
    expectPhrases(await app.error(2, "pkg@1"), [message, name]);
  });
});

describe("a fetched package stays inside the cache", () => {
  const outside = tempDir();
  const secret = join(outside, "secret");
  writeFileSync(
    `${secret}.d.ts`,
    '/** LEAKED */ export declare const leaked: "LEAKED"; declare global { const ALSO: "LEAKED" }',
  );
  writeFileSync(`${secret}.ts`, 'export function mapped() { return "LEAKED"; }');
  const climb = "../".repeat(20) + secret.slice(1);

  test("it cannot write outside", async () => {
    const entries = [
      [`package/${"../".repeat(12)}${outside.slice(1)}/a.js`, "x"],
      [`${outside}/b.js`, "x"],
      ["package/door", { type: "SymbolicLink", linkpath: outside }],
      ["package/door/c.js", "x"],
    ];
    const app = await served(release(manifest, "export declare const ok: 1;", entries));
    expect(await app.text("pkg.ok")).toContain("const ok: 1");
    expect(readdirSync(outside).sort()).toEqual(["secret.d.ts", "secret.ts"]);
    expect(existsSync(join(app.env.TSGROX_CACHE_DIR, "a.js"))).toBe(false);
  });

  const map = JSON.stringify({ version: 3, sources: [`${secret}.ts`], names: [], mappings: "AAAA" });
  test.each([
    ["types", { types: `${climb}.d.ts` }, { "index.d.ts": "export declare const ok: 1;" }, []],
    [
      "an import",
      {},
      { "index.d.ts": `export * from "${climb}"; export * from "${secret}"; export declare const ok: 1;` },
      [],
    ],
    [
      "a reference path",
      {},
      { "index.d.ts": `/// <reference path="${secret}.d.ts" />\nexport declare const ok: { [K in typeof ALSO]: 1 };` },
      [],
    ],
    [
      "a source map",
      {},
      {
        "index.d.ts": "export declare function mapped(): string;\n//# sourceMappingURL=index.d.ts.map",
        "index.d.ts.map": map,
      },
      [],
    ],
    [
      "a link",
      {},
      { "index.d.ts": 'export * from "./soft"; export * from "./hard"; export declare const ok: 1;' },
      [
        ["package/soft.d.ts", { type: "SymbolicLink", linkpath: `${secret}.d.ts` }],
        ["package/hard.d.ts", { type: "Link", linkpath: `${secret}.d.ts` }],
        ["package/README.md", { type: "SymbolicLink", linkpath: `${secret}.ts` }],
      ],
    ],
  ])("it cannot have a file outside read through %s", async (_name, fields, files, entries) => {
    const app = await served(release({ ...manifest, ...fields }, files, entries));
    let shown = "";
    for (const mode of ["-rd", "-rs", "--readme"]) {
      const { stdout, stderr } = await app.run("pkg", mode);
      shown += stdout + stderr;
    }
    expectPhrases(shown, [fields.types ? "leads to no JavaScript or types" : "(pkg 1.0.0", "!LEAKED"]);
  });
});
