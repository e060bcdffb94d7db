import { Column, connect, Entity, type EntityClass, PrimaryKey, sql } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { postgresEngine } from '../support/engines.js';
import { sampleOf, samples } from './sample.js';

async function connectWith(setting: string, entity: EntityClass) {
  const db = await open(postgresEngine, [entity]);
  const url = new URL(db.location);
  url.searchParams.set('options', `${url.searchParams.get('options')} -c ${setting}`);
  const orm = await connect({ driver: postgres(url.href), entities: [entity] });
  onTestFinished(() => orm.close());
  return { db, session: orm.session() };
}

describe('a setting of PostgreSQL', () => {
  test.each([
    ['extra_float_digits=0', 'double', 'extra_float_digits=1'],
    ['array_nulls=off', 'text', 'array_nulls=on'],
    ['DateStyle=German', 'timestamp', 'DateStyle=ISO'],
  ] as const)('that would alter values, %s, is refused at connect', async (setting, type, fix) => {
    const error = await failureOf(() => connectWith(setting, sampleOf(type)));
    expect(error).toMatchObject({ code: 'CONNECTION', message: expect.stringContaining(fix) });
  });

  test.each(['extra_float_digits=0', 'standard_conforming_strings=off', 'DateStyle=ISO,DMY', 'bytea_output=escape'])(
    'that no mapped value depends on, %s, changes nothing',
    async (setting) => {
      @Entity('note')
      class Note {
        @PrimaryKey() id!: number;
        @Column('text') text = "a\\n'";
        @Column('date') day = '2026-01-02';
      }
      const { db, session } = await connectWith(setting, Note);
      session.save([new Note(), new Note()]);
      await session.commit();
      expect(await db.rows('select distinct text, day::text from note')).toEqual([{ ...new Note(), id: undefined }]);
      const found = session.query(Note).where((n) => n.text.contains('\\n'));
      expect(await found.select((n) => n.day).all()).toEqual(['2026-01-02', '2026-01-02']);
      const bytes = Buffer.from([0, 92, 255]);
      expect(await session.execute(sql`select ${bytes}::bytea as bytes`)).toEqual([{ bytes }]);
    },
  );
});

test("pg's binary option does not change what is read", async () => {
  const Sample = sampleOf('integer');
  const db = await open(postgresEngine, [Sample], { driverOptions: { pool: { binary: true } } });
  // Its four bytes spell "1234".
  const value = 0x31323334;
  await db.seed(samples(Sample, [value]));
  const session = db.orm.session();
  const values = session.query(Sample).select((s) => s.value);
  expect(await values.all()).toEqual([value]);
  expect(await session.execute(sql`select value, value::bigint as wide from sample`)).toEqual([{ value, wide: value }]);
});

test('raw SQL gives a PostgreSQL time outside the years 1 to 9999 as text, and keeps its connection', async () => {
  const db = await open(postgresEngine, [sampleOf('timestamp')], { ddl: 'create table far (at timestamp)' });
  const insert = sql`insert into far values ('0044-03-15 BC'), ('20000-01-01') returning at`;
  expect(await db.orm.session().execute(insert)).toEqual([
    { at: '0044-03-15 00:00:00 BC' },
    { at: '20000-01-01 00:00:00' },
  ]);
});
