import { beforeAll, expect, inject, test } from 'vitest';
import { checkPages } from './harness/check.js';
import { readPages } from './harness/pages.js';

const chosen = process.env.TENON_TEST_PAGES?.split(',');
const pages = readPages().filter((page) => chosen?.includes(page.name) ?? page.examples.length > 0);
let problems: Map<string, Set<string>>;

beforeAll(async () => {
  problems = await checkPages(pages, inject('postgresUrl'));
}, 300_000);

test.each(pages.map((page) => page.name))('the examples of %s compile, and give the results that they show', (name) => {
  const found = problems.get(name);
  if (found?.size !== 0) expect.fail([...(found ?? ['The page was not checked.'])].join('\n'));
});
