import {
  Column,
  type ColumnOptions,
  DataError,
  Entity,
  PrimaryKey,
  sql,
  type TypeName,
  ValidationError,
} from 'tenon-orm';
import { describe, expect, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { sqliteEngine } from '../support/engines.js';
import { sampleOf, samples, sampleTable } from './sample.js';

const EARLY = new Date('2026-01-31T09:00:00Z');
const LATE = new Date('2026-01-31T13:45:00Z');
const TIMES = [EARLY, LATE];
const UUIDS = ['0190a0b0-c0d0-7e0f-8a1b-2c3d4e5f6a7b', 'f190a0b0-c0d0-7e0f-8a1b-2c3d4e5f6a7b'];
const MONEY = { precision: 10, scale: 2 };

type Spelling = [name: string, type: TypeName, column: string, literals: string[], values: unknown[], ColumnOptions];

const NATIVE: Spelling[] = [
  [
    'times as CURRENT_TIMESTAMP writes them',
    'timestamp',
    'datetime',
    ["'2026-01-31 09:00:00'", "'2026-01-31 13:45:00'"],
    TIMES,
    {},
  ],
  ['booleans as 0 and 1', 'boolean', 'integer', ['0', '1'], [false, true], {}],
];

const FOREIGN: Spelling[] = [
  [
    'times as ISO text',
    'timestamp',
    'text',
    TIMES.map((time) => `'${time.toISOString()}'`),
    TIMES,
    { storedAs: 'iso' },
  ],
  [
    'times as epoch seconds',
    'timestamp',
    'integer',
    TIMES.map((time) => `${+time / 1000}`),
    TIMES,
    { storedAs: 'epoch-seconds' },
  ],
  [
    'times as epoch milliseconds',
    'timestamp',
    'integer',
    TIMES.map((time) => `${+time}`),
    TIMES,
    { storedAs: 'epoch-ms' },
  ],
  [
    'times with offsets',
    'timestamp',
    'text',
    ["'2026-01-31T22:00:00+13:00'", "'2026-01-31 13:45'"],
    TIMES,
    { storedAs: 'any' },
  ],
  ['booleans as true and false', 'boolean', 'text', ["'false'", "'true'"], [false, true], { storedAs: 'text' }],
  ['booleans as letters', 'boolean', 'text', ["'N'", "'t'"], [false, true], { storedAs: 'any' }],
  ['booleans as digits in a text column', 'boolean', 'text', ["'0'", "'1'"], [false, true], { storedAs: 'any' }],
  [
    'dates with a time',
    'date',
    'datetime',
    ["'2026-01-30 00:00:00'", "'2026-01-31'"],
    ['2026-01-30', '2026-01-31'],
    { storedAs: 'any' },
  ],
  [
    'times of day without seconds',
    'time',
    'text',
    ["'09:00'", "'13:45:00.50'"],
    ['09:00:00', '13:45:00.5'],
    { storedAs: 'any' },
  ],
  ['UUIDs in upper case', 'uuid', 'text', UUIDS.map((id) => `'${id.toUpperCase()}'`), UUIDS, { storedAs: 'any' }],
  ['decimals as text', 'decimal', 'text', ["'7.00'", "'13.4'"], ['7.00', '13.40'], { ...MONEY, storedAs: 'any' }],
];

async function existing(type: TypeName, column: string, literals: string[], options: ColumnOptions = {}) {
  const Sample = sampleOf(type, options);
  const rows = literals.map((literal, i) => `(${i + 1}, ${literal})`).join();
  const db = await open(sqliteEngine, [Sample], { ddl: `${sampleTable(column)}; insert into sample values ${rows}` });
  return { db, Sample, query: () => db.orm.session().query(Sample) };
}

describe('values that another program wrote to SQLite', () => {
  test.each([...NATIVE, ...FOREIGN])(
    '%s are read, compared and written',
    async (_, type, column, literals, [low, high], options) => {
      const { db, Sample, query } = await existing(type, column, literals, options);
      await db.seed(Object.assign(new Sample(), { id: 3, value: high }));
      const sorted = await query()
        .orderBy((s) => s.value.desc())
        .all();
      expect(sorted.map(({ value }) => value)).toEqual([high, high, low]);
      expect(
        await query()
          .where((s) => s.value.eq(high))
          .count(),
      ).toBe(2);
      expect(
        await query()
          .where((s) => s.value.in([low]))
          .count(),
      ).toBe(1);
      expect(
        await query()
          .where((s) => s.value.gt(low))
          .count(),
      ).toBe(2);
      expect(
        await query()
          .where((s) => s.value.lte(low))
          .count(),
      ).toBe(1);
      if (options.storedAs !== 'any') expect(await db.column('select count(distinct value) from sample')).toEqual([2]);
    },
  );

  test.each(FOREIGN)('%s cannot be compared without storedAs', async (_, type, column, literals, [low], options) => {
    const { query } = await existing(type, column, literals, { ...options, storedAs: undefined });
    for (const attempt of [
      query().where((s) => s.value.eq(low)),
      query().where((s) => s.value.in([low])),
      query().orderBy((s) => s.value.asc()),
    ]) {
      const error = await failureOf(() => attempt.all());
      expect(error).toBeInstanceOf(DataError);
      expect(error.message).toMatch(new RegExp(`Sample\\.value.*storedAs.*'${options.storedAs}'`));
    }
  });

  test('a number is not taken for a time without storedAs', async () => {
    const { query } = await existing('timestamp', 'integer', ['1769850000']);
    await expect(query().all()).rejects.toThrow(/Sample\.value.*storedAs: 'epoch-seconds'/);
  });

  test('a column of whole seconds refuses milliseconds', async () => {
    const { db, Sample } = await existing('timestamp', 'integer', ['0'], { storedAs: 'epoch-seconds' });
    await expect(db.seed(samples(Sample, [new Date(1500)]))).rejects.toThrow(ValidationError);
  });

  test('a misspelt row is noticed when it arrives later, from outside or through raw SQL', async () => {
    const { db, query } = await existing('boolean', 'boolean', ['1']);
    const count = () => query().where({ value: true }).count();
    expect(await count()).toBe(1);
    await db.run("insert into sample values (2, 'true')");
    await expect(count()).rejects.toThrow(DataError);
    await db.run('update sample set value = 1');
    expect(await count()).toBe(2);

    const session = db.orm.session();
    await session.execute(sql`insert into sample values (3, 'true')`);
    await session.commit();
    await expect(count()).rejects.toThrow(DataError);
  });

  test("a misspelt default is noticed when Tenon's own insert brings it in", async () => {
    const Sample = sampleOf('timestamp', { storedAs: 'iso', default: sql`current_timestamp` });
    const db = await open(sqliteEngine, [Sample]);
    const count = () =>
      db.orm
        .session()
        .query(Sample)
        .where((s) => s.value.gt(EARLY))
        .count();
    expect(await count()).toBe(0);
    await db.seed(new Sample());
    await expect(count()).rejects.toThrow(DataError);
  });

  test('a row whose key is a UUID in upper case can be found, edited and removed', async () => {
    @Entity('device')
    class Device {
      @PrimaryKey('uuid', { storedAs: 'any' }) id!: string;
      @Column() name!: string;
    }
    const ddl = `create table device (id text primary key, name text); insert into device values ('${UUIDS[0].toUpperCase()}', 'a')`;
    const db = await open(sqliteEngine, [Device], { ddl });
    const session = db.orm.session();
    const device = await session.getOrThrow(Device, UUIDS[0]);
    device.name = 'b';
    await session.commit();
    expect(await db.column('select name from device')).toEqual(['b']);
    session.remove(device);
    await session.commit();
    expect(await db.column('select name from device')).toEqual([]);
  });
});
