import { arrayOf, type ColumnOptions, type ColumnType, defineType, enumOf, type TypeName } from 'tenon-orm';
import { describe, expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { sampleOf, samples } from './sample.js';

enum Level {
  Low,
  High = 7,
  Below = -1,
}

class Money {
  constructor(readonly cents: bigint) {}
}

const money = defineType({
  base: 'bigint',
  toDatabase: ({ cents }: Money) => cents,
  fromDatabase: (cents) => new Money(cents),
});
const words = defineType({
  base: arrayOf('text'),
  toDatabase: (set: Set<string | null>) => [...set].sort(),
  fromDatabase: (list) => new Set(list),
});

const TEXTS = ['', ' ', 'NULL', '007', '1e3', `it's "so", {a}`, 'a\\b\\', 'line\nbreak\t', '😀 ž 漢', '$1 ?'];
const UUIDS = ['00000000-0000-0000-0000-000000000000', 'ffffffff-ffff-ffff-ffff-ffffffffffff'];
const INSTANTS = [
  '0001-01-01T00:00:00.000Z',
  '1883-11-18T12:00:00.001Z',
  '1969-12-31T23:59:59.999Z',
  '1970-01-01T00:00:00.000Z',
  '2026-03-29T01:30:00.100Z',
  '9999-12-31T23:59:59.999Z',
].map((text) => new Date(text));
const BIGINTS = [-(2n ** 63n), 0n, 2n ** 53n, 2n ** 53n + 1n, 2n ** 63n - 1n];
const DOUBLES = [-Number.MAX_VALUE, -1.5, 0, Number.MIN_VALUE, 1e-7, 0.3, 0.1 + 0.2, 2 ** 53, 2 ** 63, 1e21];
const BYTES = [[], [0], [0, 0], [34, 92, 255]].map((bytes) => new Uint8Array(bytes));
const JSONS = [[1, 2], [], {}, 'text', '', '5', 5, 1e21, 0.1, true, false, [null], { a: { b: [`"\\'{},`, null] } }];

/** The values of an ordered type ascend. */
const CASES: [name: string, type: TypeName | ColumnType, values: unknown[], options?: ColumnOptions][] = [
  ['text', 'text', TEXTS],
  ['text with a length', 'text', ['', 'abc', '😀😀😀'], { length: 3 }],
  ['uuid', 'uuid', UUIDS],
  ['integer', 'integer', [-(2 ** 31), -1, 0, 2 ** 31 - 1]],
  ['integer of 16 bits', 'integer', [-32768, 0, 32767], { bits: 16 }],
  ['integer of 64 bits', 'integer', [Number.MIN_SAFE_INTEGER, 0, Number.MAX_SAFE_INTEGER], { bits: 64 }],
  ['double', 'double', DOUBLES],
  ['bigint', 'bigint', BIGINTS],
  [
    'decimal',
    'decimal',
    ['-9999999999999.99', '-0.01', '0.00', '7.00', '13.40', '9999999999999.99'],
    { precision: 15, scale: 2 },
  ],
  ['decimal below one', 'decimal', ['0.000000000000001', '0.999999999999999'], { precision: 15, scale: 15 }],
  ['decimal with no scale', 'decimal', ['-1', '0', '100', '999999999999999'], { precision: 15 }],
  ['boolean', 'boolean', [false, true]],
  ['timestamp', 'timestamp', INSTANTS],
  ['date', 'date', ['0001-01-01', '1582-10-10', '2024-02-29', '9999-12-31']],
  ['time', 'time', ['00:00:00', '13:45:00', '13:45:00.5', '23:59:59.999999']],
  ['bytes', 'bytes', BYTES],
  ['json', 'json', JSONS],
  ['enum of strings', enumOf('', 'draft', "it's"), ['', 'draft', "it's"]],
  ['numeric TypeScript enum', enumOf(Level), [Level.Below, Level.Low, Level.High]],
  ['enum of wide numbers', enumOf(1, 2 ** 40), [1, 2 ** 40]],
  ['custom type', money, BIGINTS.map((cents) => new Money(cents))],
  ['custom type over an array', words, [new Set(), new Set(['a', 'b,c'])]],
  ['array of text', arrayOf('text'), [[], [''], [null], ['NULL'], TEXTS, ['a', null, '{b}']]],
  ['array of uuid', arrayOf('uuid'), [[], UUIDS]],
  ['array of integer', arrayOf('integer'), [[], [0], [1, null, -(2 ** 31)]]],
  ['array of double', arrayOf('double'), [[], DOUBLES]],
  ['array of bigint', arrayOf('bigint'), [[2n ** 53n], [2n ** 53n + 1n], BIGINTS]],
  ['array of decimal', arrayOf('decimal', { precision: 25, scale: 2 }), [[], ['0.10', '12345678901234567890123.45']]],
  ['array of boolean', arrayOf('boolean'), [[false], [true, null, false]]],
  ['array of timestamp', arrayOf('timestamp'), [[], INSTANTS]],
  ['array of date', arrayOf('date'), [[], ['0001-01-01', null]]],
  ['array of time', arrayOf('time'), [[], ['13:45:00.5', null]]],
  ['array of bytes', arrayOf('bytes'), [[], BYTES]],
  ['array of json', arrayOf('json'), [[], [[]], JSONS]],
  ['array of an enum', arrayOf(enumOf('a', 'b')), [['a'], ['b', 'a', null]]],
  ['array of a custom type', arrayOf(money), [[], [new Money(1n), null]]],
];

onEachEngine('values at the edges of their type', (engine) => {
  describe.each(CASES)('%s', (_, type, listed, options = undefined) => {
    const values = [...listed, null];
    const kind = typeof type === 'string' ? type : type.kind;
    const Sample = sampleOf(type, options);
    const start = async () => {
      const db = await open(engine, [Sample]);
      const query = () =>
        db.orm
          .session()
          .query(Sample)
          .orderBy((s) => s.id.asc());
      return { db, query, stored: async () => (await query().all()).map(({ value }) => value) };
    };

    test('survive inserts and updates of one row', async () => {
      const { db, stored } = await start();
      for (const sample of samples(Sample, values)) await db.seed(sample);
      expect(await stored()).toEqual(values);
      expect(await db.column('select id from sample where value is null')).toEqual([values.length]);

      const session = db.orm.session();
      const last = await session.getOrThrow(Sample, values.length);
      for (const value of values) {
        last.value = value;
        await session.commit();
        expect((await stored()).at(-1)).toEqual(value);
      }
    });

    test('survive inserts and updates in batches, and are no edit once loaded', async () => {
      const { db, stored } = await start();
      expect(await db.sent(() => db.seed(samples(Sample, values)))).toHaveLength(3);
      expect(await stored()).toEqual(values);

      const session = db.orm.session();
      const loaded = await session.query(Sample).all();
      expect(await db.sent(() => session.commit())).toEqual([]);
      const rotated = [null, ...listed];
      for (const sample of loaded) sample.value = rotated[sample.id - 1];
      expect(await db.sent(() => session.commit())).toHaveLength(3);
      expect(await stored()).toEqual(rotated);
    });

    test('are each found by eq and in, and by nothing else', async () => {
      const { db, query } = await start();
      await db.seed(samples(Sample, values));
      for (const [i, value] of values.entries()) {
        const equal = await query()
          .where((s) => s.value.eq(value))
          .all();
        const among = await query()
          .where((s) => s.value.in([value]))
          .all();
        expect([equal, among].map((found) => found.map(({ id }) => id))).toEqual([[i + 1], [i + 1]]);
      }
      expect(
        await query()
          .where((s) => s.value.in(listed))
          .count(),
      ).toBe(listed.length);
    });

    test('can each be the default in the DDL', async () => {
      for (const value of [listed[0], listed.at(-1)]) {
        const Defaulted = sampleOf(type, { ...options, default: value });
        const db = await open(engine, [Defaulted]);
        await db.run('insert into sample (id) values (1)');
        expect((await db.orm.session().getOrThrow(Defaulted, 1)).value).toEqual(value);
      }
    });

    if (kind !== 'json' && kind !== 'array' && listed !== TEXTS) {
      test('sort by value', async () => {
        const { db } = await start();
        await db.seed(samples(Sample, values.toReversed()));
        const sorted = await db.orm
          .session()
          .query(Sample)
          .orderBy((s) => s.value.asc())
          .all();
        expect(sorted.map(({ value }) => value)).toEqual(values);
      });
    }
  });
});
