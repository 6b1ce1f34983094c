import type { Session } from "../../lookup/session.js";
import type { Reading } from "../../model/answer.js";
import type { MigrationJob } from "../../model/upgrade.js";
import type { Package } from "../../project/package.js";
import { changelogSection } from "./changelog.js";

/** Where the new version tells of the versions in between. A change of behaviour is only there. */
export async function readingFor({ store, project }: Session, before: Package, after: Package): Promise<Reading> {
  const { dir = after.target.typesDir!, local, confine } = after.target;
  const job: MigrationJob = {
    type: "migration",
    target: { dir, local, confine },
    from: before.version,
    to: after.version,
  };
  const paths = await store.value(job, `the guides of ${after.name}`);
  return {
    changelog: changelogSection(before, after, project.cwd),
    guides: paths.map((path) => `${after.prefix.replace(/\/$/, "")}/${path}`),
  };
}
