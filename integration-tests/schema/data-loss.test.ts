import { readdirSync } from 'node:fs';
import { arrayOf, Column, MigrationError, Unique } from 'tenon-orm';
import { migrate } from 'tenon-orm/schema';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine, postgresEngine } from '../support/engines.js';
import { type Any, CONSENT, entity, openProject } from './project.js';

type Spec = [type: Any, options?: object];

const item = (spec?: Spec, rules: Any[] = []) => [
  entity('item', { n: Column('integer'), x: spec && Column(spec[0], { nullable: true, ...spec[1] } as Any) }, rules),
];
const text = (length?: number): Spec => ['text', { length }];
const decimal = (precision: number, scale: number): Spec => ['decimal', { precision, scale }];

onEachEngine('data in a migration', (engine) => {
  async function openItem(spec: Spec, ...values: string[]) {
    const project = await openProject(engine);
    await project.migrateTo(item(spec));
    await project.run(`insert into item (n, x) values ${values.map((value) => `(1, ${value})`)}`);
    const load = (next: Spec) => {
      const entities = item(next);
      return project.using(entities, async (orm) => (await orm.session().query(entities[0]).all()).map(({ x }) => x));
    };
    return { ...project, load };
  }

  test.each<[string, Spec, Spec | undefined, string]>([
    ['a dropped column', text(), undefined, `'a'`],
    ['a shorter text', text(9), text(5), `'a'`],
    ['a length for a text without one', text(), text(5), `'a'`],
    ['fewer decimal places', decimal(8, 2), decimal(8, 1), '1.25'],
    ['a double that becomes whole', ['double'], ['integer'], '1.25'],
    ['a bigint that becomes a double', ['bigint'], ['double'], '1'],
    ['a timestamp that becomes a date', ['timestamp'], ['date'], `'2026-01-31 23:30:00'`],
    ['a column that becomes generated', ['integer'], ['integer', { generated: (row: Any) => row.n.plus(1) }], '7'],
  ])('is lost to %s only with consent, and the file says so', async (_, from, to, value) => {
    const project = await openItem(from, value);
    const error = await failureOf(() => project.migrateTo(item(to)));
    expect(error).toBeInstanceOf(MigrationError);
    expect(error.message).toMatch(/can lose data.*item\.x.*--allow-data-loss/s);
    expect(readdirSync(project.directory)).toHaveLength(1);
    expect(await project.migrateTo(item(to), CONSENT)).toMatch(/^-- LOSES DATA\. .*item\.x/m);
  });

  test('a table that becomes a view needs consent too', async () => {
    const project = await openItem(text(), `'a'`);
    const view = entity({ table: 'item', view: 'select 1 as id' });
    await expect(project.migrateTo([view])).rejects.toThrow('Drops the table item, with every row.');
  });

  test('a function is told each loss, and only true is consent', async () => {
    const project = await openItem(text(), `'a'`);
    const told: (readonly string[])[] = [];
    const ask = (answer: Any) => ({ allowDataLoss: (losses: readonly string[]) => told.push(losses) && answer });
    for (const options of [ask(false), ask('no'), { allowDataLoss: 'false' as Any }])
      await expect(project.migrateTo(item(), options)).rejects.toThrow('can lose data');
    await project.migrateTo(item(), ask(Promise.resolve(true)));
    expect(told).toEqual(Array(3).fill(['Drops the column item.x, with its values.']));
  });

  test.each<[string, Spec, Spec, string, unknown]>([
    ['a longer text', text(5), text(9), `'abcde'`, 'abcde'],
    ['a wider decimal', decimal(5, 2), decimal(9, 3), '123.45', '123.450'],
    ['an integer to a decimal', ['integer'], decimal(12, 1), '7', '7.0'],
    ['a bigint to text', ['bigint'], text(), '1000000000000000001', '1000000000000000001'],
    ['a double to text', ['double'], text(), '0.1', '0.1'],
    ['a decimal to text', decimal(5, 2), text(), '1.1', '1.10'],
    ['a boolean to text', ['boolean'], text(), 'true', 'true'],
    ['bytes to text', ['bytes'], text(), engine.pick({ sqlite: `x'00ff68'`, postgres: `'\\x00ff68'` }), '\\x00ff68'],
    ['a date to a timestamp', ['date'], ['timestamp'], `'2026-01-31'`, new Date('2026-01-31T00:00:00Z')],
  ])('survives %s without consent, and the way back', async (_, from, to, literal, value) => {
    const project = await openItem(from, literal, 'null');
    const before = await project.load(from);
    expect(await project.migrateTo(item(to))).not.toContain('LOSES DATA');
    expect(await project.load(to)).toEqual([value, null]);
    await project.revert();
    expect(await project.load(from)).toEqual(before);
  });

  test.each([text(), text(9)])('comes back from bytes as the %s that it was (%o)', async (...from) => {
    const project = await openItem(from, `'Zoë'`, `'\\x41'`, 'null');
    await project.migrateTo(item(['bytes']), CONSENT);
    expect((await project.load(['bytes'])).map((x) => x && Buffer.from(x).toString())).toEqual(['Zoë', '\\x41', null]);
    await project.revert();
    expect(await project.column('select x from item order by id')).toEqual(['Zoë', '\\x41', null]);
  });

  test('is rounded to its scale on the way from text to a decimal', async () => {
    const project = await openItem(text(), `'1.239'`);
    await project.migrateTo(item(decimal(5, 2)), CONSENT);
    expect(await project.column('select cast(x as text) from item')).toEqual(['1.24']);
  });

  test('is spelt as mapped on the way from a date to a timestamp', async () => {
    const project = await openItem(['date'], `'2026-01-31'`);
    const entities = item(['timestamp', { storedAs: 'iso' }]);
    await project.migrateTo(entities);
    const found = await project.using(entities, (orm) =>
      orm
        .session()
        .query(entities[0])
        .where((row: Any) => row.x.eq(new Date('2026-01-31T00:00:00Z')))
        .all(),
    );
    expect(found).toHaveLength(1);
  });

  test.each<[string, string, unknown]>([
    ['integer', '12', 12],
    ['boolean', 'false', false],
    ['date', '2024-02-29', '2024-02-29'],
    ['time', '13:45:00', '13:45:00'],
    ['timestamp', '2026-01-31 23:30:00', new Date('2026-01-31T23:30:00Z')],
    ['json', '{"a": 1}', { a: 1 }],
  ])('is converted from text to %s', async (type, stored, value) => {
    const project = await openItem(text(20), `'${stored}'`, 'null');
    await project.migrateTo(item([type]), CONSENT);
    expect(await project.load([type])).toEqual([value, null]);
  });

  test.each<[string, Spec, Spec, string, Any[]?]>([
    ['a text that is too long', text(), text(3), `'abcd'`],
    ['a text that is no number', text(), ['integer'], `'12 apples'`],
    ['a text that is no decimal', text(), decimal(5, 2), `'12 apples'`],
    ['a text that is no JSON', text(20), ['json'], `'{'`],
    ['a text that is no date', text(20), ['date'], `'soon'`],
    ['a day that does not exist', text(20), ['date'], `'2026-02-30'`],
    ['a time that is no date', text(20), ['date'], `'12:30'`],
    ['a text that is no UUID', text(20), ['uuid'], `'abc'`],
    ['a timestamp without a day', text(20), ['timestamp'], `'12:30'`],
    ['a time that is just a day', text(20), ['time'], `'2026-01-31'`],
    ['a text that is no boolean', text(), ['boolean'], `'maybe'`],
    ['a number that is too large', decimal(9, 2), decimal(4, 2), '100'],
    ['a null in a required column', text(), ['text', { nullable: false }], 'null'],
    ['a duplicate', text(), text(), `'a'`, [Unique<Any>((row) => row.x)]],
  ])('with %s fails the migration, even with consent, and stays as it was', async (_, from, to, literal, rules) => {
    const project = await openItem(from, literal, literal);
    const state = async () => [await project.snapshot(), await project.rows('select * from item')];
    const before = await state();
    const entities = item(to, rules);
    const error = await failureOf(() => project.migrateTo(entities, CONSENT, { isRehearsed: false }));
    expect(error).toBeInstanceOf(MigrationError);
    expect(error.message).toMatch(/_change\.sql/);
    expect(await state()).toEqual(before);
  });
});

test('a string of bits that is too long fails the migration on PostgreSQL, and is not cut', async () => {
  const project = await openProject(
    postgresEngine,
    'create table item (id serial primary key, n int not null, x text)',
  );
  await project.run(`insert into item (n, x) values (1, '10101')`);
  const bits = (count: number) => item(['text', { sqlType: `bit(${count})` }]);
  await project.migrateTo(bits(5), CONSENT);
  await expect(project.migrateTo(bits(3), CONSENT, { isRehearsed: false })).rejects.toThrow('does not match');
  expect(await project.column('select x::text from item')).toEqual(['10101']);
});

describe('on PostgreSQL, a type whose cast would cut text', () => {
  const DOMAINS = 'create domain short as varchar(3); create domain "Shorter" as short; create domain label as name';
  test.each([
    ['name', 'é'.repeat(31), 'é'.repeat(32)],
    ['pg_catalog.NAME', 'a'.repeat(63), 'a'.repeat(64)],
    ['label', 'a'.repeat(63), 'a'.repeat(64)],
    ['"char"', 'a', 'ab'],
    ['char', 'a', 'ab'],
    ['short', 'abc', 'abcd'],
    ['"Shorter"', 'abc', 'abcd'],
    ['name[]', '{a,b}', `{a,${'b'.repeat(64)}}`],
  ])('%s takes the text that fits, and fails the migration on any other', async (sqlType, fitting, long) => {
    const isArray = sqlType.endsWith('[]');
    const table = `create table item (id serial primary key, n int not null, x text${isArray ? '[]' : ''})`;
    const project = await openProject(postgresEngine, `${DOMAINS}; ${table}`);
    await project.run(`insert into item (n, x) values (1, '${fitting}'), (2, null), (3, '${long}')`);
    const stored = () => project.column('select x::text from item order by n');
    const entities = item([isArray ? arrayOf('text') : 'text', { sqlType }]);
    await expect(project.migrateTo(entities, CONSENT, { isRehearsed: false })).rejects.toThrow(/too long|would be cut/);
    expect(await stored()).toEqual([fitting, null, long]);

    await project.run('delete from item where n = 3');
    await project.using([], (orm) => migrate(orm, { directory: project.directory }));
    expect(await stored()).toEqual([fitting, null]);
    expect(await project.diff(entities)).toEqual([]);
  });
});

onEachEngine('a longer varchar', (engine) => {
  test('keeps its column, and on PostgreSQL its file', async () => {
    const project = await openProject(engine);
    await project.migrateTo(item(text(5)));
    await project.run(`insert into item (n, x) values (1, 'abcde')`);
    const up = await project.migrateTo(item(text(50)));
    expect(up).not.toMatch(/drop column|rewritten/);
    if (engine.name === 'postgres')
      expect(up).toContain(
        '-- Locks item against reads and writes.\nalter table "item" alter column "x" type varchar(50);',
      );
    expect(await project.column('select x from item')).toEqual(['abcde']);
  });
});
