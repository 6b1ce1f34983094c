import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { installPackages, MODULES, PACKAGES } from "../support/corpus.mjs";
import { expectImportsCompile, expectPathsPasteBack, spread } from "../support/exports-oracle.js";
import { link, project } from "../support/project.js";

/** These have hundreds of subpaths, which take eight minutes to warm. `npm run bench` warms them. */
const TOO_WIDE = /^(?:@types\/)?(?:three|effect|drizzle-orm|openai)\b/;
const COMPARED_PER_MODULE = 12;

const dir = installPackages(PACKAGES);
const names = Object.keys(PACKAGES).filter((name) => !TOO_WIDE.test(name));
const app = project(
  Object.fromEntries(names.map((name) => [`node_modules/${name}`, link(join(dir, "node_modules", name))])),
);
const [cold, warm] = [app.withEmptyCache(), app.withEmptyCache()];

beforeAll(() => warm.with({ TSGROX_TIME_LIMIT_S: "600" }).text("--warm", "--offline"));

test.each(MODULES.filter((module) => !TOO_WIDE.test(module)))(
  "after --warm, every export of %s pastes back and imports, and has all that a first lookup has",
  async (module) => {
    const [{ members }] = await warm.json(module, "--offline");
    const listed = members.filter(({ kind }) => kind !== "module");
    const items = await expectPathsPasteBack(warm, listed);
    expectImportsCompile(warm, items);
    const first = await expectPathsPasteBack(cold, spread(listed, COMPARED_PER_MODULE));
    // Views in one index share inherited members, so a member may have a `computed` that another view asked for.
    expect(spread(items, COMPARED_PER_MODULE)).toMatchObject(first);
  },
);
