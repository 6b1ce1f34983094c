import { describe, expect, test } from "vitest";
import { expectPhrases, Project, tempDir } from "../support/project.js";

describe.concurrent("--diff on published packages", () => {
  const folder = () => new Project(tempDir());
  const changes = async (query, version) =>
    (await folder().json(query, "--diff", version)).map(({ change, name }) => `${change} ${name}`);

  test("a major upgrade shows its functions' options on the first page", async () => {
    const text = await folder().text("@tanstack/react-query@4.36.1", "--diff", "5.0.0");
    expectPhrases(text, [
      "QueryOptions [for useQuery], MutationOptions, Removable: cacheTime (removed)",
      "keepPreviousData (removed)",
      '"loading" to "pending"',
      "more (default of TError narrowed)",
      "gcTime",
    ]);
    expect(text.length).toBeLessThanOrEqual(3200);
  });

  test("hooks that are given more, or may return more, break nothing", async () => {
    const lines = await folder().json("ky@1.7.0", "--diff", "1.14.3");
    expect(lines.filter(({ breaking }) => breaking !== false).map(({ name }) => name)).toEqual(["DownloadProgress"]);
    expect(lines).toContainEqual(expect.objectContaining({ name: "AfterResponseHook", breaking: false }));
  });

  test("a renamed parameter is no change", async () => {
    expect(await changes("commander@12.0.0", "12.1.0")).toEqual(["removed fullDescription"]);
  });

  test("an alias that became an interface is no change", async () => {
    expect(await changes("zod@3.23.7", "3.23.8")).toEqual([]);
  });

  test("reformatted types are no change", async () => {
    const found = await changes("pino@10.3.1", "10.4.0");
    expect(found.filter((line) => !line.startsWith("removed"))).toEqual(["added remove", "added end"]);
  });

  test("members from a peer that is not installed are unknown", async () => {
    const lines = await folder().json("vite@7.3.8.ESBuildOptions", "--diff", "8.4.4");
    expect(lines.filter(({ change }) => change === "removed")).toEqual([]);
    expect(lines).toContainEqual(expect.objectContaining({ name: "ESBuildOptions", breaking: null }));
  });
});
