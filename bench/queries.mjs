import { APP_PACKAGES, APP_QUERIES, CASES, installPackages, MODULES, PACKAGES } from "../test/support/corpus.mjs";
import { node } from "./measure.mjs";

export const ROUNDS = 7;
export const IDLE = node("-e", "0");
export const corpus = installPackages(PACKAGES);
export const app = installPackages(APP_PACKAGES);

function queryOf(dir, [module, path, phrases]) {
  return { dir, module, path, phrases, name: `${module}.${path}` };
}

/** One query on each module of the corpus and of the application. */
export const QUERIES = [
  ...MODULES.map((module) =>
    queryOf(
      corpus,
      CASES.find(([other]) => other === module),
    ),
  ),
  ...APP_QUERIES.map((each) => queryOf(app, each)),
];

export function holds(text, phrases) {
  return phrases.every((phrase) => text.replace(/\s/g, "").includes(phrase.replace(/\s/g, "")));
}
