import { diffSchema } from 'tenon-orm/schema';
import type { Project } from '../project/project.js';
import { print, printJson } from '../terminal/output.js';

export async function check(project: Project, { json }: { json?: boolean }): Promise<void> {
  const statements = await project.withOrm({ entities: true }, diffSchema);
  const agrees = statements.length === 0;
  if (!agrees) process.exitCode = 1;
  if (json) printJson({ agrees, statements });
  else if (agrees) print('The database agrees with the entities.');
  else {
    print('The database differs from the entities. These statements would bring it in line:\n');
    for (const sql of statements) print(`${sql};`);
    print('\nApply what is pending with "tenon migrate up", or write a migration with "tenon migrate generate NAME".');
  }
}
