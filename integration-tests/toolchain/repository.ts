import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const MANIFEST = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));

/** Every name under which the package can be imported. */
export const ENTRY_POINTS = Object.keys(MANIFEST.exports)
  .filter((path) => path !== './package.json')
  .map((path) => `tenon-orm${path.slice(1)}`);

export function readmeBlock(language: string): string {
  const readme = readFileSync(join(REPOSITORY, 'README.md'), 'utf8');
  const block = new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'ms').exec(readme);
  if (!block) throw new Error(`README.md has no ${language} block.`);
  return block[1];
}
