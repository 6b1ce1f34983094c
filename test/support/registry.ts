import { createHash } from "node:crypto";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Header } from "tar";
import { runServer } from "verdaccio";
import { expect } from "vitest";
import { tempDir } from "./project.js";

/** Entries are `[path, content]`, or `[path, header]` for links. Paths are taken as given, however wrong. */
export function tarball(entries) {
  const blocks = entries.flatMap(([path, content]) => {
    const body = Buffer.from(typeof content === "string" || Buffer.isBuffer(content) ? content : "");
    const header = new Header({
      path,
      mode: 0o644,
      size: body.length,
      type: "File",
      mtime: new Date(0),
      ...(content.linkpath ? content : {}),
    });
    header.encode();
    return [header.block, body, Buffer.alloc(-body.length & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

export function release(manifest, files, extraEntries = []) {
  const all = {
    "package.json": JSON.stringify(manifest),
    ...(typeof files === "string" ? { "index.d.ts": files } : files),
  };
  const bytes = tarball([
    ...Object.entries(all).map(([file, content]) => [`package/${file}`, content]),
    ...extraEntries,
  ]);
  const digest = (algorithm, encoding) => createHash(algorithm).update(bytes).digest(encoding);
  return { manifest, bytes, integrity: `sha512-${digest("sha512", "base64")}`, shasum: digest("sha1", "hex") };
}

async function listen(server) {
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const stop = () =>
    new Promise((resolve) => {
      server.close(resolve);
      server.closeAllConnections();
    });
  return { url: `http://127.0.0.1:${server.address().port}/`, stop };
}

/** A real Verdaccio on loopback with no uplink. Reading the `@private` scope takes its token. */
export async function startVerdaccio() {
  const dir = tempDir("verdaccio-");
  const server = await runServer({
    storage: join(dir, "storage"),
    self_path: dir,
    configPath: join(dir, "config.yaml"),
    auth: { htpasswd: { file: join(dir, "htpasswd") } },
    uplinks: {},
    web: { enable: false },
    packages: {
      "@private/*": { access: "$authenticated", publish: "$authenticated" },
      "**": { access: "$all", publish: "$authenticated" },
    },
    logs: { type: "stdout", level: "fatal" },
  });
  const requests = [];
  server.prependListener("request", (request) => requests.push(decodeURIComponent(request.url)));
  const { url, stop } = await listen(server);
  const put = async (path, body, token) => {
    const headers = { "content-type": "application/json", ...(token ? { authorization: `Bearer ${token}` } : {}) };
    const response = await fetch(url + path, { method: "PUT", headers, body: JSON.stringify(body) });
    expect(response.status).toBe(201);
    return response.json();
  };
  const { token } = await put("-/user/org.couchdb.user:tester", { name: "tester", password: "a long password" });
  const publish = (manifest, files, tag = "latest") => {
    const { bytes, integrity, shasum } = release(manifest, files);
    const { name, version } = manifest;
    const file = `${name.split("/").at(-1)}-${version}.tgz`;
    const versions = { [version]: { ...manifest, dist: { integrity, shasum, tarball: `${url}${name}/-/${file}` } } };
    const _attachments = {
      [file]: { content_type: "application/octet-stream", data: bytes.toString("base64"), length: bytes.length },
    };
    return put(name.replace("/", "%2f"), { name, "dist-tags": { [tag]: version }, versions, _attachments }, token);
  };
  return { url, token, requests, publish, stop };
}

/** A registry of one release, whose answers `interfere` may take over by returning true. */
export async function startMock({ manifest, bytes, integrity }, interfere = () => false) {
  const server = createServer((request, response) => {
    const isTarball = request.url.endsWith(".tgz");
    if (interfere(response, isTarball)) return;
    if (isTarball) return response.end(bytes);
    if (request.url !== `/${manifest.name}`) return response.writeHead(404).end("{}");
    const versions = {
      [manifest.version]: { ...manifest, dist: { integrity, tarball: `http://${request.headers.host}/a.tgz` } },
    };
    response
      .setHeader("content-type", "application/json")
      .end(JSON.stringify({ name: manifest.name, "dist-tags": { latest: manifest.version }, versions }));
  });
  return listen(server);
}

/**
 * A registry of many packages, which records each request with its credentials.
 * Every release exports `which`, a string that holds the registry's label and the release's name and version.
 */
export async function startRegistry(label) {
  const packuments = new Map();
  const tarballs = new Map();
  const registry = { requests: [], status: undefined, token: undefined };
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url).slice(1);
    const { authorization, accept = "" } = request.headers;
    registry.requests.push({ path, authorization });
    if (registry.status) return response.writeHead(registry.status).end("{}");
    if (registry.token && authorization !== `Bearer ${registry.token}`) return response.writeHead(401).end("{}");
    if (tarballs.has(path)) return response.end(tarballs.get(path));
    if (!packuments.has(path)) return response.writeHead(404).end("{}");
    // As at npm's registry, the abbreviated document has no dates.
    const { time, ...abbreviated } = packuments.get(path);
    const document = accept.includes("install-v1") ? abbreviated : { ...abbreviated, time };
    response.setHeader("content-type", "application/json").end(JSON.stringify(document));
  });
  const { url, stop } = await listen(server);

  function publish(id, { files, tag = "latest", date = new Date("2020-01-01"), path, ...fields } = {}) {
    const [, name, version] = /^(.+)@(.+)$/.exec(id);
    const manifest = { name, version, ...fields };
    const { bytes, integrity, shasum } = release(manifest, files ?? `export declare const which: "${label} ${id}";`);
    const file = path ?? `${name}/-/${name.split("/").at(-1)}-${version}.tgz`;
    const packument = packuments.get(name) ?? { name, "dist-tags": {}, versions: {}, time: {} };
    packument.versions[version] = { ...manifest, dist: { integrity, shasum, tarball: url + file } };
    packument["dist-tags"][tag] = version;
    packument.time[version] = date.toISOString();
    packuments.set(name, packument);
    tarballs.set(file, bytes);
  }

  return Object.assign(registry, { url, stop, publish, authKey: `${url.slice("http:".length)}:_authToken` });
}
