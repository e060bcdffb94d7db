import { existsSync, mkdirSync } from 'node:fs';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { chinookOn, hasChinook } from '../support/chinook.js';
import { type Engine, onEachEngine, type Storage } from '../support/engines.js';
import { PEERS, projects, TSC } from '../toolchain/project.js';
import { reportsBySql, reportsIn } from './reports.js';

const project = projects()([...PEERS, '@types/node']);
const MAIN = 'build/main.js';

beforeAll(async () => {
  for (const part of ['src', 'tsconfig.json']) project.copy(`examples/music-store/${part}`, part);
  await project.run([TSC]);
});

function urlOf(engine: Engine, { location }: Storage): string {
  return engine.pick({ sqlite: `sqlite:${location}`, postgres: location });
}

/** The rows of the newest invoice, one for each line. */
function newestSale(engine: Engine, db: Storage): Promise<object[]> {
  return db.rows(
    engine.pick({
      sqlite: `select InvoiceId as id, Email as email, printf('%.2f', Total) as total, Quantity as quantity
        from Invoice join Customer using (CustomerId) join InvoiceLine using (InvoiceId)
        where InvoiceId = (select max(InvoiceId) from Invoice)`,
      postgres: `select invoice_id as id, email, total, quantity
        from invoice join customer using (customer_id) join invoice_line using (invoice_id)
        where invoice_id = (select max(invoice_id) from invoice)`,
    }),
  );
}

function saleOf(id: number, total: string): object[] {
  return Array(3).fill({ id, email: 'jo.hazel@example.com', total, quantity: 2 });
}

onEachEngine('the music store with its own rows', (engine) => {
  test('stores a sale and an edit, rejects a bad value, and can run again', async () => {
    const db = await engine.storage();
    const output = await project.run([MAIN, urlOf(engine, db), '--create']);

    expect(output).toContain('Invoices: 3, totalling 8.53\nCommitting with no edits\nCommitted\n');
    expect(reportsIn(output)).toEqual([
      ['Norway: 4.56 from 1 invoice', 'Canada: 3.97 from 2 invoices'],
      ['Rock: Cut Once, 3 sold', 'Jazz: Slow Glue, 1 sold'],
      ['Sam Birch, Sales Agent', 'reports to Kim Larch, Sales Manager', 'reports to Alex Rowan, Owner'],
    ]);
    expect(output).toContain('Heartwood, by Dovetails: 402 s');
    expect(output).toContain('Rejected Customer.email: email must be an email');
    expect(output).toContain('Invoice 4 for Jo Hazel <jo.hazel@example.com>');
    // On PostgreSQL, the edit of one row is a single statement that commits by itself.
    expect(output.match(/sql> commit/g)).toHaveLength(engine.pick({ sqlite: 2, postgres: 1 }));
    expect(output.match(/sql> update/g)).toHaveLength(1);
    expect(await newestSale(engine, db)).toEqual(saleOf(4, '6.54'));

    const expected = await reportsBySql(engine, db);
    const again = await project.run([MAIN, urlOf(engine, db)]);
    expect(again).toContain('Invoices: 4, totalling 15.07');
    expect(reportsIn(again)).toEqual(expected);
    expect(await newestSale(engine, db)).toEqual(saleOf(5, '6.54'));
  });

  test('points to --create where the database has no tables', async () => {
    const db = await engine.storage();
    await db.run('create table other (id integer)');

    expect(await project.attempt([MAIN, urlOf(engine, db)])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--create'),
    });
  });
});

describe("the music store's command line", () => {
  test('needs no argument', async () => {
    expect(await project.run([MAIN])).toContain('Total: 6.54');
  });

  test('resolves a relative path from where the command was typed', async () => {
    mkdirSync(project.path('elsewhere'));
    await project.run([MAIN, 'sqlite:store.db', '--create'], { INIT_CWD: project.path('elsewhere') });

    expect([existsSync(project.path('elsewhere/store.db')), existsSync(project.path('store.db'))]).toEqual([
      true,
      false,
    ]);
  });

  test('reports a mistyped path, and creates no file', async () => {
    const { code, stderr } = await project.attempt([MAIN, 'sqlite:chinok.db']);

    expect(code).toBe(1);
    expect(stderr).toContain(project.path('chinok.db'));
    expect(existsSync(project.path('chinok.db'))).toBe(false);
  });

  test('reports a PostgreSQL database that does not exist, with no stack trace', async () => {
    const url = new URL(inject('postgresUrl'));
    url.pathname = '/chinok';

    expect(await project.attempt([MAIN, url.href])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^Cannot connect to PostgreSQL.*chinok.*\n$/),
    });
  });

  test.each(['chinook.db', 'sqlite:', 'postgres://', 'postgres://[', 'mysql://user:secret@/db', 'sqlite:a.db --crate'])(
    'answers %s with its usage',
    async (line) => {
      const { code, stderr } = await project.attempt([MAIN, ...line.split(' ')]);

      expect(code).toBe(1);
      expect(stderr).toMatch(/^.+\nUsage: .+\n$/);
      expect(stderr).not.toContain('secret');
    },
  );
});

if (hasChinook) {
  let printed: string[][] | undefined;
  onEachEngine('the music store on Chinook', (engine) => {
    test('loads it exactly, stores a sale, and leaves its schema alone', async () => {
      const db = await chinookOn(engine);
      const schema = engine.pick({
        sqlite: 'select sql from sqlite_master order by name',
        postgres: `select relname, attname, atttypid, atttypmod from pg_class join pg_attribute on attrelid = oid
          where relnamespace = current_schema()::regnamespace order by 1, 2`,
      });
      const before = await db.rows(schema);
      const expected = await reportsBySql(engine, db);
      const output = await project.run([MAIN, urlOf(engine, db)]);

      expect(reportsIn(output)).toEqual(expected);
      expect(expected.map((lines) => [lines.length, lines[0]])).toEqual([
        [24, 'USA: 523.06 from 91 invoices'],
        [24, 'Rock: Balls to the Wall, 2 sold'],
        [3, 'Laura Callahan, IT Staff'],
      ]);
      // Whichever engine runs second has to print what the first did.
      printed ??= expected;
      expect(reportsIn(output)).toEqual(printed);
      expect(output).toContain('Artists: 275, with 347 albums\nTracks: 3503\nPlaylists: 18, with 8715 entries\n');
      expect(output).toContain('Invoices: 412, totalling 2328.60\nCommitting with no edits\nCommitted\n');
      expect(output).toContain('Invoice 413 for Jo Hazel <jo.hazel@example.com>');
      expect(await newestSale(engine, db)).toEqual(saleOf(413, '5.94'));

      expect(await project.run([MAIN, urlOf(engine, db)])).toContain('Invoices: 413, totalling 2334.54');
      expect(await newestSale(engine, db)).toEqual(saleOf(414, '5.94'));
      expect(await db.rows(schema)).toEqual(before);
    });
  });
}
