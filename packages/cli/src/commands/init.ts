import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { configText, ENTITY, ENTITY_INDEX, envText, MAIN, TSCONFIG } from '../init/templates.js';
import { adviceOn } from '../init/tsconfig-advice.js';
import { CLIENT_OF, type DatabaseUrl, installing } from '../project/database-url.js';
import type { Project } from '../project/project.js';
import { print } from '../terminal/output.js';
import { readTsconfig } from '../typescript/tsconfigs.js';

export async function init(project: Project): Promise<void> {
  const hasTsconfig = existsSync('tsconfig.json');
  const advice = hasTsconfig ? adviceOn(readTsconfig(resolve('tsconfig.json'))) : [];
  if (project.configPath) print(`Kept ${project.configPath}, which exists.`);
  const steps = project.configPath ? [] : await writeProject(project, hasTsconfig);
  if (advice.length > 0) printList('In tsconfig.json:', advice);
  else if (hasTsconfig) print('tsconfig.json has all that Tenon needs.');
  if (steps.length > 0) printList('Next:', steps);
}

/** Gives the steps that are left to the user. */
async function writeProject(project: Project, hasTsconfig: boolean): Promise<string[]> {
  const url = project.givenUrl ?? project.environmentUrl ?? installedEngine();
  const missing = [CLIENT_OF[url.engine], 'typescript', '@types/node'].filter((name) => !isInstalled(name));
  const steps = missing.length > 0 ? [installing(missing)] : [];

  await write('tenon.config.ts', configText(url));
  await (existsSync('migrations') || write('migrations/.gitkeep', ''));
  const hasEntities = existsSync('src/entities');
  if (hasEntities) steps.push('See that src/entities/index.ts exports `entities`, an array of your classes.');
  else await write('src/entities/note.ts', ENTITY);
  if (!hasEntities) await write('src/entities/index.ts', ENTITY_INDEX);
  if (!hasTsconfig) await write('tsconfig.json', TSCONFIG);
  // A project that has a tsconfig has a program of its own.
  const hasSample = !hasTsconfig && !hasEntities && (await write('src/main.ts', MAIN));

  if (url.engine === 'postgres' && project.givenUrl && (await write('.env', envText(url), 0o600)))
    steps.push('Keep .env out of version control.');
  else if (url.engine === 'postgres' && (project.givenUrl || !project.environmentUrl))
    steps.push('Set DATABASE_URL, in the environment or in .env.');
  steps.push('Run: npx tenon migrate generate initial', 'Run: npx tenon migrate up');
  const flag = url.engine === 'postgres' && existsSync('.env') ? ' --env-file=.env' : '';
  return hasSample ? [...steps, `Run: npx tsc && node${flag} dist/src/main.js`] : steps;
}

/** False where the file exists, and is kept. */
async function write(path: string, text: string, mode?: number): Promise<boolean> {
  const isNew = !existsSync(path);
  if (isNew) {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text, { flag: 'wx', mode });
  }
  print(isNew ? `Wrote ${path}` : `Kept ${path}, which exists.`);
  return isNew;
}

function installedEngine(): DatabaseUrl {
  return isInstalled(CLIENT_OF.postgres) && !isInstalled(CLIENT_OF.sqlite)
    ? { engine: 'postgres', location: '' }
    : { engine: 'sqlite', location: 'app.db' };
}

function isInstalled(name: string): boolean {
  const folders = createRequire(resolve('package.json')).resolve.paths(name) ?? [];
  return folders.some((folder) => existsSync(join(folder, name)));
}

function printList(heading: string, items: readonly string[]): void {
  print(`\n${heading}\n${items.map((item) => `- ${item}`).join('\n')}`);
}
