import { arrayOf, type ColumnOptions, type ColumnType, defineType, MappingError, type TypeName } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { sampleOf, samples, sampleTable } from './sample.js';

const UUID = '0190a0b0-c0d0-7e0f-8a1b-2c3d4e5f6a7b';

onEachEngine('comparing a value with its snapshot', (engine) => {
  async function loaded(type: TypeName | ColumnType, value: unknown, options?: ColumnOptions) {
    const Sample = sampleOf(type, options);
    const db = await open(engine, [Sample]);
    await db.seed(samples(Sample, [value]));
    const session = db.orm.session();
    return {
      sample: await session.getOrThrow(Sample, 1),
      updates: async () => (await db.sent(() => session.commit())).filter((sql) => sql.startsWith('update')).length,
      stored: async () => (await db.orm.session().getOrThrow(Sample, 1)).value,
    };
  }

  test.each<[string, TypeName | ColumnType, unknown, unknown, ColumnOptions]>([
    ['a decimal with fewer zeros', 'decimal', '1.50', '1.5', { precision: 5, scale: 2 }],
    ['a decimal with an exponent', 'decimal', '150.00', '+1.5e2', { precision: 5, scale: 2 }],
    ['JSON with its keys reordered', 'json', { a: 1, b: { c: 2, d: 3 } }, { b: { d: 3, c: 2 }, a: 1 }, {}],
    ['JSON with an undefined property', 'json', { a: 1 }, { a: 1, b: undefined }, {}],
    ['a UUID in upper case', 'uuid', UUID, UUID.toUpperCase(), {}],
    ['a time without its seconds', 'time', '13:45:00', '13:45', {}],
    ['an equal Date', 'timestamp', new Date(5), new Date(5), {}],
    ['a Buffer of the same bytes', 'bytes', new Uint8Array([1]), Buffer.from([1]), {}],
    ['an equal array', arrayOf('timestamp'), [new Date(5), null], [new Date(5), null], {}],
    ['minus zero', 'double', 0, -0, {}],
  ])('%s is no update', async (_, type, before, after, options) => {
    const { sample, updates } = await loaded(type, before, options);
    sample.value = after;
    expect(await updates()).toBe(0);
  });

  test.each<[string, TypeName | ColumnType, unknown, (value: never) => unknown]>([
    ['JSON', 'json', { a: [1] }, (value: { a: number[] }) => value.a.push(2)],
    ['an array', arrayOf('text'), ['a', 'b'], (value: string[]) => value.reverse()],
    ['a Date', 'timestamp', new Date(5), (value: Date) => value.setTime(6)],
    ['a Date in an array', arrayOf('timestamp'), [new Date(5)], (value: Date[]) => value[0].setTime(6)],
    ['bytes', 'bytes', new Uint8Array([1]), (value: Uint8Array) => value.fill(2)],
  ])('an edit inside %s is one update', async (_, type, before, edit) => {
    const { sample, updates, stored } = await loaded(type, before);
    edit(sample.value as never);
    expect([await updates(), await updates()]).toEqual([1, 0]);
    expect(await stored()).toEqual(sample.value);
    expect(await stored()).not.toEqual(before);
  });

  test('a custom type that encodes differently each time is compared by its equals', async () => {
    let salt = 0;
    const salted = defineType({
      base: 'text',
      toDatabase: (text: string) => `${salt++}:${text}`,
      fromDatabase: (text) => text.slice(text.indexOf(':') + 1),
      equals: (a, b) => a === b,
    });
    const { sample, updates, stored } = await loaded(salted, 'a');
    expect(await updates()).toBe(0);
    sample.value = 'b';
    expect([await updates(), await stored()]).toEqual([1, 'b']);
  });

  test("a custom type is not given JSON's own null", async () => {
    const Sample = sampleOf(
      defineType({
        base: 'json',
        toDatabase: (map: Map<string, unknown>) => Object.fromEntries(map),
        fromDatabase: (json) => new Map(Object.entries(json as object)),
      }),
    );
    const db = await open(engine, [Sample]);
    await db.run("insert into sample values (1, 'null')");
    const session = db.orm.session();
    expect((await session.getOrThrow(Sample, 1)).value).toBeNull();
    expect(await db.sent(() => session.commit())).toEqual([]);
  });
});

onEachEngine('decimals', (engine) => {
  test('are ordered and compared as numbers, and read with their scale', async () => {
    const Sample = sampleOf('decimal', { precision: 10, scale: 2 });
    const db = await open(engine, [Sample]);
    await db.seed(samples(Sample, ['7', '84.3', '13.4']));
    const query = db.orm
      .session()
      .query(Sample)
      .orderBy((s) => s.value.asc());
    expect((await query.all()).map(({ value }) => value)).toEqual(['7.00', '13.40', '84.30']);
    expect(await query.where((s) => s.value.between('7.001', '84.3')).count()).toBe(2);
    expect(Number((await db.column('select round(sum(value), 2) from sample'))[0])).toBe(104.7);
  });

  test('of 25 digits are exact, or refused at connect', async () => {
    const Sample = sampleOf('decimal', { precision: 25, scale: 5 });
    if (engine.name === 'sqlite') {
      const error = await failureOf(() => open(engine, [Sample]));
      expect(error).toBeInstanceOf(MappingError);
      expect(error.message).toMatch(/^Sample\.value: SQLite keeps 15 digits/);
      return;
    }
    const values = ['12345678901234567890.12345', '12345678901234567890.12346'];
    const db = await open(engine, [Sample]);
    await db.seed(samples(Sample, values));
    expect(await db.column('select value from sample order by id')).toEqual(values);
    expect((await db.orm.session().query(Sample).where({ value: values[1] }).one()).value).toBe(values[1]);
  });

  test('with more digits than the mapping are read whole, and not rewritten', async () => {
    const Sample = sampleOf('decimal', { precision: 10, scale: 2 });
    const db = await open(engine, [Sample], {
      ddl: `${sampleTable('numeric')}; insert into sample values (1, 1.2345)`,
    });
    const session = db.orm.session();
    expect((await session.getOrThrow(Sample, 1)).value).toBe('1.2345');
    expect(await db.sent(() => session.commit())).toEqual([]);
  });
});
