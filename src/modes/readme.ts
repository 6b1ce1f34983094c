import { aliasReadings, currentPackage, find } from "../lookup/find/find.js";
import { packageAt } from "../lookup/find/published.js";
import { SOURCES } from "../lookup/locator.js";
import type { Session } from "../lookup/session.js";
import { type NamedQuery, parseQuery } from "../lookup/syntax.js";
import type { Answer } from "../model/answer.js";
import { command } from "../model/command.js";
import { failure, isNotFound, notFound } from "../model/errors.js";
import { isNodeModule } from "../project/builtins.js";
import type { Package } from "../project/package.js";
import { readmeOf } from "../project/readme.js";
import { uniqueBy } from "../util/collections.js";

/** The package that a query names, if it may be a package's name alone. */
async function namedPackage(session: Session, { readings, registry }: NamedQuery): Promise<Package | undefined> {
  const whole = readings.find(({ modules }) => modules[0]?.path.length === 0);
  if (!whole) return undefined;
  const { name, version } = whole;
  if (registry || version !== undefined) return packageAt(session, name, version, registry);
  for (const source of SOURCES) {
    const found = await session.locator.find(name, source);
    if (found) return found;
  }
  const mayBeSymbol = readings.length > 1 || /[A-Z]/.test(name) || isNodeModule(name);
  if (mayBeSymbol || (await session.program()).modules.some((module) => module.name === name)) return undefined;
  return packageAt(session, name, undefined, false).catch((error: unknown) =>
    isNotFound(error) ? undefined : Promise.reject(error),
  );
}

/** Where the query is a package's name alone, the package is not indexed: its README is the way out when that fails. */
export async function packageOf(session: Session, text: string): Promise<Package> {
  if (aliasReadings(session, text)) return ownerOfMatch(session, text);
  const query = parseQuery(text);
  if (query.type === "current") return currentPackage(session);
  const named = query.type === "named" ? await namedPackage(session, query) : undefined;
  return named ?? ownerOfMatch(session, text);
}

async function ownerOfMatch(session: Session, text: string): Promise<Package> {
  const owners = uniqueBy(
    (await find(session, text)).entries.map(({ scope }) => scope.owner),
    ({ name }) => name,
  );
  if (owners.length > 1)
    throw failure(`${text} is in several packages`, `Name one of: ${owners.map(({ prefix }) => prefix).join(", ")}.`);
  return owners[0]!;
}

export async function readme(session: Session, query: string): Promise<Answer> {
  const owner = await packageOf(session, query);
  const text = owner.target.type === "node" ? undefined : readmeOf(owner);
  if (!text?.trim()) throw notFound(`${owner.name} has no README`, `See its exports with: ${command(query)}`);
  return {
    type: "readme",
    path: owner.prefix,
    package: { ...owner, isFetched: owner.target.confine !== undefined },
    text,
  };
}
