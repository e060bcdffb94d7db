import { get, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { type Engine, onEachEngine, postgresEngine, type Storage } from '../support/engines.js';
import { type Shop, shopProject, startShop, urlOf } from './nest-api.js';

const project = shopProject();

const MANY = 30_000;
const PATIENTLY = { timeout: 30_000 };

async function open(engine: Engine): Promise<{ db: Storage; shop: Shop }> {
  const db = await engine.storage();
  return { db, shop: await startShop(project, urlOf(engine, db)) };
}

/** 18 MB of titles, which is more than the sockets can hold for a client that does not read. */
function addManyBooks(db: Storage): Promise<void> {
  return db.run(`
    with recursive n (i) as (select 1 union all select i + 1 from n where i < ${MANY})
    insert into book (title, format, price, stock, added_at, updated_at, version, author_id)
    select '${'本'.repeat(200)}', format, price, i, added_at, updated_at, 1, author_id from n, book where id = 1 order by i`);
}

/** Resolves at the headers, and reads no further. */
function startDownload(shop: Shop): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const request = get(`${shop.address}/search/books.csv?select=stock,title`, { agent: false }, resolve);
    request.on('error', reject);
    onTestFinished(() => void request.destroy());
  });
}

const BUSY = "from pg_stat_activity where application_name = current_schema() and state <> 'idle'";

/** Whether any connection of the shop is still in a read. */
async function isReading(engine: Engine, db: Storage): Promise<boolean> {
  if (engine.name === 'postgres') return (await db.rows(`select pid ${BUSY}`)).length > 0;
  // The log cannot be emptied while a reader needs the database as it was before a write.
  await db.run('pragma busy_timeout = 0; update book set version = version + 1 where id = 1');
  return (await db.rows('pragma wal_checkpoint(truncate)'))[0].busy === 1;
}

onEachEngine("the bookshop's search", (engine) => {
  test('describes its fields, and gives the same rows by URL, by body and as a file', async () => {
    const { shop } = await open(engine);
    const { fields } = (await shop.send('GET /search/books/fields')).body;
    expect(fields).toHaveLength(7);
    expect(fields.slice(1, 4)).toMatchObject([
      { name: 'author', label: 'Written by', sortable: true },
      { name: 'format', choices: ['hardback', 'paperback', 'audiobook'] },
      { name: 'tags', isList: true, sortable: false },
    ]);

    const url = 'tags=science+fiction&stock[gte]=1&select=title,author,price&orderBy=price+desc';
    const items = [
      { title: 'The Last Man', author: 'Mary Shelley', price: '21.50' },
      { title: 'Frankenstein', author: 'Mary Shelley', price: '8.99' },
    ];
    const found = { status: 200, body: { items, total: 2, pages: 1 } };
    const where = { and: [{ field: 'tags', value: 'science fiction' }, 'stock >= 1'] };
    const body = { select: ['title', 'author', 'price'], where, orderBy: 'price desc' };
    expect(await shop.send(`GET /search/books?${url}`)).toEqual(found);
    expect(await shop.send('POST /search/books', body)).toEqual(found);
    expect((await shop.send(`GET /search/books?${url}&pageSize=1&page=2`)).body.items).toEqual([items[1]]);
    const { next } = (await shop.send('POST /search/books', { ...body, pageSize: 1, after: null })).body;
    expect((await shop.send('POST /search/books', { ...body, after: next })).body.items).toEqual([items[1]]);

    const csv = '\ufeffTitle,Written by,Price\r\nThe Last Man,Mary Shelley,21.50\r\nFrankenstein,Mary Shelley,8.99\r\n';
    const jsonl = items.map(({ title, author, price }) => ({ Title: title, 'Written by': author, Price: price }));
    for (const [extension, type, content] of [
      ['csv', 'text/csv', csv],
      ['tsv', 'text/tab-separated-values', csv.replaceAll(',', '\t')],
      ['jsonl', 'application/jsonl', jsonl.map((line) => `${JSON.stringify(line)}\n`).join('')],
    ]) {
      const response = await fetch(`${shop.address}/search/books.${extension}?${url}&pageSize=1`);
      expect(response.headers.get('content-type')).toBe(`${type}; charset=utf-8`);
      expect(response.headers.get('content-disposition')).toBe(`attachment; filename="books.${extension}"`);
      expect(Buffer.from(await response.arrayBuffer()).toString()).toBe(content);
    }
    expect(await shop.send('GET /search/books.jsonl?title=None')).toEqual({ status: 200, body: '' });
    expect(await shop.send('GET /search/books.csv?title=None&select=title')).toEqual({
      status: 200,
      body: 'Title\r\n',
    });
  });

  test('answers a bad request with 400 and its problems, and a failed query with 500, before any byte of a file', async () => {
    const { db, shop } = await open(engine);
    const problem = (path: string, pattern: RegExp): object =>
      expect.objectContaining({ path, message: expect.stringMatching(pattern) });
    const problems = [problem('titel', /Did you mean.*title/), problem('price', /Expected a number/)];
    for (const route of ['books', 'books.csv', 'books.tsv', 'books.jsonl']) {
      const response = await fetch(`${shop.address}/search/${route}?titel=Kipps&price=cheap`);
      expect([response.status, response.headers.get('content-disposition')], route).toEqual([400, null]);
      expect(await response.json(), route).toMatchObject({ code: 'SEARCH', problems });
    }
    for (const [body, path] of [
      [{ select: ['version'] }, 'select[0]'],
      [{ where: 'price >' }, 'where'],
      [{ orderBy: 'tags' }, 'orderBy'],
      [{ pageSize: 101 }, 'pageSize'],
      [{ after: 'nonsense' }, 'after'],
      [[], ''],
    ]) {
      expect.soft(await shop.send('POST /search/books', body)).toMatchObject({
        status: 400,
        body: { code: 'SEARCH', problems: [{ path }] },
      });
    }
    expect((await shop.send('GET /search/books.xlsx')).status).toBe(400);
    const asPlainText = { method: 'POST', body: '{"where":"stock = 0"}' };
    expect((await fetch(`${shop.address}/search/books`, asPlainText)).status).toBe(400);
    expect(shop.output()).toBe(`The bookshop is at ${shop.address}\n`);

    await db.run('alter table book rename to gone');
    expect(await shop.send('GET /search/books.csv')).toMatchObject({ status: 500, body: { statusCode: 500 } });
  });

  test('streams a file after its handler has returned, and frees the connection of a client that leaves', async () => {
    const { db, shop } = await open(engine);
    await addManyBooks(db);
    const slow = await startDownload(shop);
    expect(await isReading(engine, db)).toBe(true);
    const stocks = (await text(slow)).split('\r\n').slice(1, -1).map(Number.parseFloat);
    expect(stocks).toEqual([12, 2, 8, 5, 0, 4, ...Array.from({ length: MANY }, (_, i) => i + 1)]);
    await vi.waitFor(async () => expect(await isReading(engine, db)).toBe(false), PATIENTLY);

    const stalled = await startDownload(shop);
    expect(await isReading(engine, db)).toBe(true);
    stalled.destroy();
    // More than the ten connections of the pool.
    for (let i = 0; i < 11; i++) (await startDownload(shop)).destroy();
    await vi.waitFor(async () => expect(await isReading(engine, db)).toBe(false), PATIENTLY);

    expect((await shop.send('GET /search/books')).body.total).toBe(MANY + 6);
    expect(await shop.stop('SIGTERM')).toBe(0);
    expect(shop.output()).toBe(`The bookshop is at ${shop.address}\n`);
  });
});

test('a download fails where the database is lost in the middle, and so cannot pass for a whole file', async () => {
  const { db, shop } = await open(postgresEngine);
  await addManyBooks(db);
  const download = await startDownload(shop);
  expect(await db.rows(`select pg_terminate_backend(pid) as ended ${BUSY}`)).toEqual([{ ended: true }]);

  await expect(text(download)).rejects.toThrow('aborted');
  expect((await shop.send('GET /search/books')).body.total).toBe(MANY + 6);
});
