import { arrayOf, type ColumnOptions, type ColumnType, enumOf, type TypeName } from 'tenon-orm';
import { describe, expect, test } from 'vitest';
import { open } from '../support/database.js';
import { type Engine, postgresEngine, sqliteEngine } from '../support/engines.js';
import { sampleOf, samples, sampleTable } from './sample.js';

type Case = [column: string, type: TypeName | ColumnType, values: unknown[], options?: ColumnOptions];

const TIMES = [new Date('2026-01-31T13:45:00.120Z'), new Date('2026-07-01T00:00:00Z')];
const UUIDS = ['0190a0b0-c0d0-7e0f-8a1b-2c3d4e5f6a7b', 'f190a0b0-c0d0-7e0f-8a1b-2c3d4e5f6a7b'];
const JSONS = [{ b: 1, a: [2] }, 'text', 5, 1e21, [], true];
const mood = enumOf('sad', 'glad');

const POSTGRES: Case[] = [
  ['timestamp', 'timestamp', TIMES],
  ['json', 'json', JSONS],
  ['mood', mood, ['sad', 'glad']],
  ['positive', 'integer', [1, 2]],
  ['varchar(10)', 'text', ['a', 'b ']],
  ['text', 'uuid', UUIDS],
  ['smallint', 'integer', [-5, 5]],
  ['bigint', 'integer', [1, 2 ** 40], { bits: 64 }],
  ['integer', 'bigint', [1n, 2n]],
  ['real', 'double', [0.1, 1.5]],
  ['numeric', 'decimal', ['1.5', '100']],
  ['inet', 'text', ['192.0.2.1', '192.0.2.2']],
  ['varchar(10)[]', arrayOf('text'), [['a'], ['b', null]]],
  ['smallint[]', arrayOf('integer'), [[1], [2, null]]],
  ['timestamp[]', arrayOf('timestamp'), [TIMES, [TIMES[0]]]],
  ['mood[]', arrayOf(mood), [['sad'], ['glad', 'sad']]],
];

const SQLITE: Case[] = [
  ['json', 'json', JSONS],
  ['nvarchar(10)', 'text', ['007', '']],
  ['uuid', 'uuid', UUIDS],
  ['numeric(10, 2)', 'decimal', ['0.99', '2.00'], { precision: 10, scale: 2 }],
  ['timestamp', 'timestamp', TIMES],
  ['tinyint(1)', 'boolean', [false, true]],
  ['', 'integer', [1, 2]],
  ['', 'bigint', [1n, 2n ** 62n + 1n]],
];

function roundTrips(engine: Engine, cases: Case[], types: string): void {
  describe(`a column that createSchema did not make, on ${engine.name}`, () => {
    test.each(cases)(
      'of type "%s" is written, read and filtered, by row and in batches',
      async (column, type, values, options = undefined) => {
        const Sample = sampleOf(type, options);
        const db = await open(engine, [Sample], { ddl: types + sampleTable(column) });
        const query = () =>
          db.orm
            .session()
            .query(Sample)
            .orderBy((s) => s.id.asc());
        const stored = async () => (await query().all()).map(({ value }) => value);
        await db.seed(samples(Sample, values));
        await db.seed(Object.assign(new Sample(), { id: 99, value: values[0] }));
        expect(await stored()).toEqual([...values, values[0]]);
        expect(
          await query()
            .where((s) => s.value.eq(values[0]))
            .count(),
        ).toBe(2);
        expect(
          await query()
            .where((s) => s.value.in(values))
            .count(),
        ).toBe(values.length + 1);

        const session = db.orm.session();
        for (const sample of await session.query(Sample).all()) sample.value = values[1];
        await session.commit();
        expect(await stored()).toEqual(Array(values.length + 1).fill(values[1]));
      },
    );
  });
}

roundTrips(
  postgresEngine,
  POSTGRES,
  "create type mood as enum ('sad', 'glad'); create domain positive as integer check (value > 0);",
);
roundTrips(sqliteEngine, SQLITE, '');

test('a UUID in upper case in a PostgreSQL text column is an error, since no filter would find it', async () => {
  const Sample = sampleOf('uuid');
  const ddl = `${sampleTable('text')}; insert into sample values (1, '${UUIDS[0].toUpperCase()}')`;
  const db = await open(postgresEngine, [Sample], { ddl });
  await expect(db.orm.session().get(Sample, 1)).rejects.toThrow(/Sample\.value.*lower case/);
});
