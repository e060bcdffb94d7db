import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY } from './harness/pages.js';

const proseOf = (path: string) => readFileSync(path, 'utf8').replace(/^```.*?^```/gms, '');

function anchorsOf(path: string): string[] {
  return [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('each link of the manual leads to a file and a heading that exist', () => {
  const pages = [REPOSITORY, join(REPOSITORY, 'docs')].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.md'))
      .map((name) => join(folder, name)),
  );
  const links = pages.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
      page,
      target: file === '' ? page : join(dirname(page), file),
      anchor,
    })),
  );

  expect(links.length).toBeGreaterThan(100);
  expect(
    links.filter(({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))),
  ).toEqual([]);
});

test("the README's table lists each page", () => {
  const rows = proseOf(join(REPOSITORY, 'README.md')).match(/^\|.*/gm) ?? [];
  const pages = readdirSync(join(REPOSITORY, 'docs')).filter((name) => name.endsWith('.md'));

  expect(pages.filter((name) => !rows.some((row) => row.includes(`](docs/${name})`)))).toEqual([]);
});
