import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, inject, test, vi } from 'vitest';
import { type Engine, onEachEngine, postgresEngine, type Storage } from '../support/engines.js';
import { REPOSITORY } from '../toolchain/project.js';
import { type Answer, BUNDLE, MAIN, type Shop, shopProject, startShop, urlOf } from './nest-api.js';

const project = shopProject();

const EMMA = { title: 'Emma', format: 'paperback', price: '6.50', stock: 3, authorId: 2, tags: ['romance', 'comedy'] };

function orderOf(...lines: [bookId: number, quantity: number][]): object {
  return { email: 'jo@example.com', lines: lines.map(([bookId, quantity]) => ({ bookId, quantity })) };
}

async function open(engine: Engine): Promise<{ db: Storage; shop: Shop }> {
  const db = await engine.storage();
  return { db, shop: await startShop(project, urlOf(engine, db)) };
}

async function everything(db: Storage): Promise<object[][]> {
  const rows: object[][] = [];
  for (const table of ['author', 'book', 'tag', 'book_tags', 'orders', 'order_line'])
    rows.push(await db.rows(`select * from ${table} order by 1, 2`));
  return rows;
}

async function column(db: Storage, sql: string): Promise<unknown[]> {
  return (await db.rows(sql)).map((row) => Object.values(row)[0]);
}

const statusesOf = (answers: Answer[]): number[] => answers.map(({ status }) => status).sort();

// A start takes a second or so, so each test follows one subject through several requests.
onEachEngine('the bookshop', (engine) => {
  test('adds, edits and removes a book, and answers a stale version with 409', async () => {
    const { db, shop } = await open(engine);
    const added = await shop.send('POST /books', EMMA);
    expect(added).toEqual({
      status: 201,
      body: {
        id: 7,
        title: 'Emma',
        format: 'paperback',
        price: '6.50',
        stock: 3,
        addedAt: expect.stringMatching(/^\d{4}-.+Z$/),
        updatedAt: expect.stringMatching(/^\d{4}-.+Z$/),
        version: 1,
        author: { id: 2, name: 'Jane Austen' },
        tags: ['comedy', 'romance'].map((name) => ({ id: expect.any(Number), name })),
      },
    });
    expect((await shop.send('GET /books/7')).body).toEqual(added.body);
    expect((await shop.send('GET /books')).body).toMatchObject({ total: 7, pages: 1, items: { 6: added.body } });

    expect(await shop.send('POST /authors', { name: 'Anon' })).toMatchObject({ status: 201, body: { id: 4 } });
    expect((await shop.send('GET /authors')).body.items[3]).toEqual({ id: 4, name: 'Anon' });
    expect(await shop.send('PATCH /books/7', { version: 1, price: '7.00', authorId: 4 })).toMatchObject({
      status: 200,
      body: { version: 2, title: 'Emma', price: '7.00', author: { name: 'Anon' } },
    });

    const before = await everything(db);
    for (const edit of [{ title: 'Lost' }, { tags: ['lost'] }, { tags: [] }, { price: '7.00' }, {}]) {
      expect(await shop.send('PATCH /books/7', { version: 1, ...edit }), JSON.stringify(edit)).toMatchObject({
        status: 409,
        body: { code: 'OPTIMISTIC_LOCK' },
      });
    }
    expect((await shop.send('DELETE /books/7?version=1')).status).toBe(409);
    expect(await everything(db)).toEqual(before);

    expect((await shop.send('PATCH /books/7', { version: 2, tags: [] })).body).toMatchObject({ version: 3, tags: [] });
    expect(await db.rows('select * from book_tags where book_id = 7')).toEqual([]);

    const rivals = await Promise.all(
      ['A', 'B', 'C', 'D'].map((title) => shop.send('PATCH /books/7', { version: 3, title })),
    );
    expect(statusesOf(rivals)).toEqual([200, 409, 409, 409]);
    expect(await db.rows('select title, version from book where id = 7')).toEqual([
      { title: rivals.find(({ status }) => status === 200)?.body.title, version: 4 },
    ]);

    expect((await shop.send('DELETE /books/7?version=4')).status).toBe(204);
    expect(await db.rows('select id from book where id = 7')).toEqual([]);
  });

  test('stores an order and takes its stock, or does neither', async () => {
    const { db, shop } = await open(engine);
    const placed = await shop.send('POST /orders', orderOf([3, 1], [1, 3]));
    const lines = [
      { bookId: 1, quantity: 3, unitPrice: '8.99' },
      { bookId: 3, quantity: 1, unitPrice: '7.25' },
    ];
    expect(placed).toMatchObject({ status: 201, body: { total: '34.22', lines } });
    expect((await shop.send(`GET /orders/${placed.body.id}`)).body).toEqual(placed.body);
    expect(await column(db, 'select stock from book order by id')).toEqual([9, 2, 7, 5, 0, 4]);
    expect(await column(db, 'select quantity from order_line order by book_id')).toEqual([3, 1]);

    const before = await everything(db);
    const refused: [string, object | undefined, number, string][] = [
      ['POST /orders', orderOf([1, 1], [5, 1]), 409, 'OUT_OF_STOCK'],
      ['POST /orders', orderOf([2, 2], [2, 1]), 409, 'OUT_OF_STOCK'],
      ['POST /orders', orderOf([1, 1], [99, 1]), 404, 'NOT_FOUND'],
      ['POST /orders', { ...orderOf([1, 1]), email: 'nobody' }, 400, 'VALIDATION'],
      // A form that was opened before the order must not put the old stock back.
      ['PATCH /books/1', { version: 1, stock: 12 }, 409, 'OPTIMISTIC_LOCK'],
      ['DELETE /books/1?version=2', undefined, 409, 'FOREIGN_KEY_VIOLATION'],
    ];
    for (const [route, body, status, code] of refused)
      expect(await shop.send(route, body), JSON.stringify(body)).toMatchObject({ status, body: { code } });
    expect(await everything(db)).toEqual(before);
  });

  test('refuses what a client may not send, and stores none of it', async () => {
    const { db, shop } = await open(engine);
    const before = await everything(db);
    const badFields: object[] = [
      ...[{ id: 50 }, { addedAt: '2000-01-01' }, { author: { name: 'Me' } }, { constructor: null }],
      JSON.parse('{ "__proto__": { "stock": 9 } }'),
      ...[' ', 'x'.repeat(201), 'a\0b', null, 5].map((title) => ({ title })),
      ...[6.5, '6.505', '-1.00', '1e2', '1000000.00'].map((price) => ({ price })),
      ...[-1, 1.5, '3', 2 ** 31].map((stock) => ({ stock })),
      ...['gothic', ['a', 'a'], ['a\0'], [{ id: 1 }], [['a']], null].map((tags) => ({ tags })),
      ...[{ format: 'scroll' }, { authorId: 2 ** 31 }, { authorId: null }],
    ];
    const line = { bookId: 1, quantity: 1 };
    const invalid: [route: string, body: object, property: string][] = [
      ...badFields.flatMap((bad): typeof invalid => [
        ['POST /books', { ...EMMA, ...bad }, Object.keys(bad)[0]],
        ['PATCH /books/1', { version: 1, ...bad }, Object.keys(bad)[0]],
      ]),
      ['POST /books', { ...EMMA, version: 9 }, 'version'],
      ['POST /books', { ...EMMA, title: undefined }, 'title'],
      ['POST /books', { ...EMMA, authorId: undefined }, 'authorId'],
      ['PATCH /books/1', { title: 'No version' }, 'version'],
      ['POST /orders', { ...orderOf([1, 1]), total: '0.00' }, 'total'],
      ['POST /orders', { ...orderOf([1, 1]), email: 'a\ud800@example.com' }, 'email'],
      ['POST /orders', { ...orderOf(), lines: [{ ...line, unitPrice: '0.01' }] }, 'lines.0.unitPrice'],
      ['POST /orders', { ...orderOf(), lines: [line, null] }, 'lines.1'],
      ['POST /orders', { ...orderOf(), lines: line }, 'lines'],
      ['POST /orders', orderOf([1, -5]), 'lines.0.quantity'],
      ['POST /orders', orderOf(), 'lines'],
    ];
    for (const [route, body, property] of invalid) {
      expect.soft(await shop.send(route, body), `${route} ${JSON.stringify(body)}`).toMatchObject({
        status: 400,
        body: { code: 'VALIDATION', issues: expect.arrayContaining([expect.objectContaining({ property })]) },
      });
    }

    const others: [route: string, status: number, body?: object][] = [
      ['POST /books', 400, [EMMA]],
      ['POST /books', 404, { ...EMMA, authorId: 99 }],
      ['POST /authors', 409, { name: 'Jane Austen' }],
      ['GET /books/99', 404],
      ['GET /books/99999999999', 400],
      ['GET /books?page=0', 400],
      ['GET /books?page=2147483647', 200],
      ['GET /orders/1', 400],
      ['DELETE /books/1', 400],
    ];
    for (const [route, status, body] of others) expect.soft((await shop.send(route, body)).status, route).toBe(status);
    expect(await everything(db)).toEqual(before);
    expect(shop.output()).toBe(`The bookshop is at ${shop.address}\n`);
  });

  test('starts twice at once on an empty database, and the two never sell one copy twice', async () => {
    const db = await engine.storage();
    const shops = await Promise.all([1, 2].map(() => startShop(project, urlOf(engine, db))));
    expect((await everything(db)).map((rows) => rows.length)).toEqual([3, 6, 3, 7, 0, 0]);

    const orders = [orderOf([1, 1], [4, 1]), orderOf([4, 1], [1, 1])];
    const sales = await Promise.all(
      Array.from({ length: 12 }, (_, i) => shops[i % 2].send('POST /orders', orders[i % 2])),
    );
    expect(statusesOf(sales)).toEqual([...Array(5).fill(201), ...Array(7).fill(409)]);
    expect(await column(db, 'select stock from book order by id')).toEqual([7, 2, 8, 0, 0, 4]);

    const tags = ['one', 'two', 'three'];
    const added = await Promise.all(
      [0, 1, 0, 1].map((i) => shops[i].send('POST /books', { ...EMMA, tags: i ? tags : tags.toReversed() })),
    );
    expect(statusesOf(added)).toEqual([201, 201, 201, 201]);
    expect(await db.rows('select * from book_tags where book_id > 6')).toHaveLength(12);

    expect(await Promise.all([shops[0].stop('SIGTERM'), shops[1].stop('SIGINT')])).toEqual([0, 0]);
  });
});

describe("the bookshop's process", () => {
  test("needs no argument, and answers each of the README's curl lines as it says", async () => {
    const shop = await startShop(project, undefined, MAIN);
    const readme = readFileSync(join(REPOSITORY, 'examples/nest-api/README.md'), 'utf8');
    const lines = [
      ...readme.matchAll(/^curl (?:-X (\w+) )?'?127\.0\.0\.1:3000([^\s']+)'?(?: --json '(.+)')?\n# (\d+)/gm),
    ];

    expect(lines.length).toBeGreaterThan(0);
    for (const [line, method, path, json, status] of lines) {
      const answer = await shop.send(`${method ?? (json ? 'POST' : 'GET')} ${path}`, json && JSON.parse(json));
      expect(answer.status, line).toBe(Number(status));
    }
  });

  test('closes its SQLite file on a signal, and finds its rows at the next start', async () => {
    const shop = await startShop(project, 'sqlite:shop.db');
    await shop.send('POST /books', EMMA);

    expect(await shop.stop('SIGINT')).toBe(0);
    expect(['shop.db', 'shop.db-wal'].map((name) => existsSync(project.path(name)))).toEqual([true, false]);
    expect((await (await startShop(project, 'sqlite:shop.db')).send('GET /books')).body.total).toBe(7);
  });

  test('finishes the order in progress before it shuts down', async () => {
    const { db, shop } = await open(postgresEngine);
    await db.run('begin; update book set stock = stock where id = 1');
    const placing = shop.send('POST /orders', orderOf([1, 2]));
    const patiently = { timeout: 30_000 };
    const waiting = 'select 1 from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))';
    await vi.waitFor(async () => expect(await db.rows(waiting)).toHaveLength(1), patiently);

    const stopping = shop.stop('SIGTERM');
    // A new connection each time, since the server goes on answering one that is kept alive.
    const knock = () => {
      const socket = connect(Number(new URL(shop.address).port), '127.0.0.1');
      return once(socket, 'connect').finally(() => socket.destroy());
    };
    await vi.waitFor(() => expect(knock()).rejects.toThrow('ECONNREFUSED'), patiently);
    await db.run('commit');

    expect((await placing).status).toBe(201);
    expect(await stopping).toBe(0);
    expect(await column(db, 'select stock from book where id = 1')).toEqual([10]);
  });

  test('reports a database that does not exist, with no stack trace or password', async () => {
    const url = new URL(inject('postgresUrl'));
    url.pathname = '/bokshop';
    url.password ||= 'secret';
    const { code, stdout, stderr } = await project.attempt([MAIN, url.href], { PORT: '0' });

    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(/^Cannot connect to PostgreSQL.*bokshop.*\n$/);
    expect(stderr).not.toContain('secret');
  });

  test.each([
    ['mysql://user:secret@/db', '0'],
    ['sqlite:unused.db', 'http'],
  ])('answers %s and the port %s with its usage', async (url, PORT) => {
    const { code, stderr } = await project.attempt([BUNDLE, url], { PORT });

    expect(code).toBe(1);
    expect(stderr).toMatch(/^.+\nUsage: .+\n$/);
    expect(stderr).not.toContain('secret');
  });
});
