import type { Project } from '../project/project.js';
import { pull } from '../pull/pull.js';
import { print, shortPath, warn } from '../terminal/output.js';

interface PullFlags {
  readonly out: string;
  readonly schema?: readonly string[];
  readonly force?: boolean;
}

export async function pullEntities(project: Project, { out, schema, force }: PullFlags): Promise<void> {
  const { files, warnings } = await project.withOrm({ mayLackConfig: true }, (orm) =>
    pull(orm, { out, schemas: schema, force }),
  );
  for (const file of files) print(`Wrote ${shortPath(file)}`);
  for (const warning of warnings) warn(warning);
}
