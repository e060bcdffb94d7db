import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { type Browser, chromium, type Locator, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { findProgram } from '../support/programs.js';
import { type Shop, shopProject, startShop } from './nest-api.js';

const executablePath = findProgram('chromium');

/** These keep the browser from calling its maker. */
const OFFLINE = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
const MARKUP = [
  '<img src=x onerror="document.title=1">',
  '</td></table><script>document.title=2</script>',
  '<b>Bold</b> &amp; "quoted", too',
];

describe.skipIf(!executablePath)("the bookshop's page", () => {
  const project = shopProject();
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: [...OFFLINE, '--disable-gpu', '--no-first-run'] });
  });
  afterAll(() => browser?.close());

  /** The six sample books, and these by a fourth author. `faults` gathers uncaught errors and outside requests. */
  async function open(author: string, titles: string[]): Promise<{ shop: Shop; page: Page; faults: string[] }> {
    const shop = await startShop(project);
    await shop.send('POST /authors', { name: author });
    for (const title of titles)
      await shop.send('POST /books', { title, authorId: 4, format: 'paperback', price: '30.00' });

    // Without the page's policy, so that the page has to be safe by itself.
    const page = await browser.newPage({ bypassCSP: true });
    onTestFinished(() => page.close());
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => request.url().startsWith(`${shop.address}/`) || faults.push(request.url()));
    await page.goto(shop.address);
    return { shop, page, faults };
  }

  async function texts(page: Page, selector: string): Promise<string[]> {
    await page.locator('#results[aria-busy=false]').waitFor();
    return page.locator(selector).allTextContents();
  }

  const titles = (page: Page): Promise<string[]> => texts(page, 'td:first-child');
  const button = (within: Page | Locator, name: string): Locator => within.getByRole('button', { name, exact: true });

  async function addFilter(page: Page, field: string, comparison: string): Promise<Locator> {
    await button(page, 'Add a filter').click();
    const filter = page.locator('.filter').nth((await page.locator('.filter').count()) - 1);
    await filter.getByLabel('Field').selectOption({ label: field });
    await filter.getByLabel('Comparison').selectOption({ label: comparison });
    return filter;
  }

  async function fileFrom(page: Page, start: () => Promise<void>): Promise<[name: string, content: string]> {
    const [download] = await Promise.all([page.waitForEvent('download'), start()]);
    return [download.suggestedFilename(), readFileSync(await download.path(), 'utf8')];
  }

  test('shows markup in rows and messages as text, and downloads it unchanged', async () => {
    const { page, faults } = await open('<i>Anon</i>', [...MARKUP, '=1+1']);
    await page.getByLabel('Search for').fill('<I>');
    await button(page, 'Search').click();
    expect(await titles(page)).toEqual([...MARKUP, '=1+1']);
    expect(await texts(page, 'td:nth-child(2)')).toEqual(Array(4).fill('<i>Anon</i>'));
    expect(await page.locator('td *').count()).toBe(0);

    const [, csv] = await fileFrom(page, () => page.getByRole('link', { name: 'Download' }).click());
    expect(parse(csv, { bom: true }).map(([title]) => title)).toEqual(['Title', ...MARKUP, "'=1+1"]);

    await page.route(/\/search\/books\?/, (route) => route.fulfill({ status: 503, json: { message: MARKUP[0] } }));
    await button(page, 'Search').click();
    expect(await texts(page, '[role=alert]')).toEqual([MARKUP[0]]);
    expect([await page.title(), faults]).toEqual(['Bookshop', []]);
  });

  test('offers what the search describes, filters by it, and marks a bad value', async () => {
    const { shop, page, faults } = await open('Anon', []);
    const { fields } = (await shop.send('GET /search/books/fields')).body;
    expect(await texts(page, 'th')).toEqual(fields.map(({ label }: { label: string }) => label));
    expect(await texts(page, 'th:not(:has(button))')).toEqual(['Tags']);

    const format = await addFilter(page, 'Format', 'is one of');
    const offered = (label: string): Promise<string[]> => format.getByLabel(label).locator('option').allTextContents();
    expect(await offered('Comparison')).not.toContain('contains');
    expect(await offered('Value 1')).toEqual(['hardback', 'paperback', 'audiobook']);
    await button(format, 'Add a value').click();
    await format.getByLabel('Value 2').selectOption('audiobook');
    const price = await addFilter(page, 'Price', 'is between');
    await price.getByLabel('Value 1').fill(' 9 ');
    await price.getByLabel('Value 2').fill('17,00');
    await button(page, 'Search').click();
    expect(await texts(page, '[role=alert] p')).toEqual([expect.stringMatching(/^Price: Expected a number/)]);
    expect(await page.locator('.filter:has([aria-invalid=true])').getByLabel('Field').inputValue()).toBe('price');
    await button(page, 'Title').click();
    expect(await texts(page, '[role=alert] p')).toHaveLength(1);

    await price.getByLabel('Value 2').fill('17');
    await button(page, 'Search').click();
    expect(await titles(page)).toEqual(['Northanger Abbey', 'The Time Machine']);
    expect(await page.locator('[role=alert] p, [aria-invalid=true]').count()).toBe(0);

    await page.getByLabel('Match').selectOption('or');
    await button(page, 'Search').click();
    expect(await titles(page)).toEqual(['Kipps', 'Northanger Abbey', 'The Last Man', 'The Time Machine']);

    await addFilter(page, 'Tags', 'is empty');
    for (const _ of [format, price]) await button(page, 'Remove').first().click();
    expect(await titles(page)).toEqual(['Kipps']);
    await page.getByLabel('Search for').fill('austen');
    await button(page, 'Search').click();
    expect([await titles(page), await texts(page, '[role=status]')]).toEqual([[], ['Nothing matches']]);
    expect(faults).toEqual([]);
  });

  test('filters, chooses columns, sorts, pages and downloads by keyboard alone', async () => {
    const volumes = Array.from({ length: 12 }, (_, i) => `Volume ${String(i + 1).padStart(2, '0')}`);
    const { page, faults } = await open('Anon', volumes);
    const press = async (...keys: string[]): Promise<void> => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const status = (): Promise<string[]> => texts(page, '[role=status]');
    expect(await status()).toEqual(['Page 1 of 2, 18 in all']);

    // A new filter takes the focus, and starts as "Title contains".
    await press('Tab', 'Tab', 'Enter', 'Tab', 'Tab', 'v', 'o', 'l', 'Enter');
    expect(await status()).toEqual(['Page 1 of 2, 12 in all']);

    // Past Remove, Add a filter, Match and Search, to the seven checkboxes. The last one that is set stays set.
    await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab');
    for (let i = 0; i < 6; i++) await press('Tab', 'Space');
    await press(...Array(6).fill('Shift+Tab'), 'Space', ...Array(6).fill('Tab'));
    expect(await texts(page, 'th')).toEqual(['Title']);
    expect(await page.getByRole('checkbox', { checked: true }).count()).toBe(1);

    await press('Tab', 'Enter');
    expect(await texts(page, 'th[aria-sort=ascending]')).toEqual(['Title']);
    await press('Enter');
    expect(await titles(page)).toEqual(volumes.toReversed().slice(0, 10));

    await press('Tab', 'Tab', 'Enter');
    expect(await titles(page)).toEqual(['Volume 02', 'Volume 01']);
    await press('Enter');
    expect(await status()).toEqual(['Page 2 of 2, 12 in all']);
    await press('Shift+Tab', 'Enter');
    expect(await status()).toEqual(['Page 1 of 2, 12 in all']);

    const lines = volumes.toReversed().map((Title) => `${JSON.stringify({ Title })}\n`);
    expect(await fileFrom(page, () => press('Tab', 'Tab', 'j', 'Tab', 'Enter'))).toEqual([
      'books.jsonl',
      lines.join(''),
    ]);
    expect(faults).toEqual([]);
  });
});
