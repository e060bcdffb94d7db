import type { TestProject } from 'vitest/node';
import { canStartPostgres } from './postgres-programs.js';
import { startPostgres } from './postgres-server.js';
import { absenceNotices } from './programs.js';

declare module 'vitest' {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

export default async function setup(project: TestProject) {
  const server = await startPostgres({ fsync: 'off' });
  project.provide('postgresUrl', server.url);
  return async () => {
    await server.stop();
    // After the summary, where it is seen.
    for (const notice of absenceNotices()) console.warn(notice);
    if (!canStartPostgres())
      console.warn('The tests that stop and start a server did not run, because PostgreSQL is not installed.');
  };
}
