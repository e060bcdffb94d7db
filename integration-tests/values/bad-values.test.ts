import {
  arrayOf,
  type ColumnOptions,
  type ColumnType,
  DataError,
  defineType,
  enumOf,
  QueryError,
  type TypeName,
  ValidationError,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { author, book, library } from '../support/library.js';
import { sampleOf, samples, sampleTable } from './sample.js';

const circular: Record<string, unknown> = {};
circular.self = circular;
const MONEY = { precision: 5, scale: 2 };

const REFUSED: [name: string, type: TypeName | ColumnType, value: unknown, says: string, options?: ColumnOptions][] = [
  ['NaN in a double', 'double', Number.NaN, 'finite'],
  ['Infinity in a double', 'double', Number.POSITIVE_INFINITY, 'finite'],
  ['NaN in an integer', 'integer', Number.NaN, 'whole number'],
  ['a fraction in an integer', 'integer', 4711.5, 'whole number'],
  ['a string in an integer', 'integer', '4711', 'but got a string'],
  ['an integer over 32 bits', 'integer', 4711e6, '{ bits: 64 }'],
  ['an integer over 16 bits', 'integer', 47110, '16 bits', { bits: 16 }],
  ['an unsafe integer', 'integer', 2 ** 53, "'bigint'", { bits: 64 }],
  ['a number in a bigint', 'bigint', 4711, 'a bigint'],
  ['a bigint over 64 bits', 'bigint', 2n ** 63n, '64 bits'],
  ['a number in a decimal', 'decimal', 47.11, 'as a string', MONEY],
  ['a word in a decimal', 'decimal', 'secret', 'a decimal number', MONEY],
  ['a decimal that would be rounded', 'decimal', '0.4711', 'Round it', MONEY],
  ['a decimal over its precision', 'decimal', '4711', 'before the point', MONEY],
  ['a number in a boolean', 'boolean', 1, 'true or false'],
  ['an invalid Date', 'timestamp', new Date('secret'), 'invalid'],
  ['a string in a timestamp', 'timestamp', '4711-01-01', 'a Date'],
  ['a Date after the year 9999', 'timestamp', new Date(8e15), '9999'],
  ['a Date in a date', 'date', new Date(), 'as a string'],
  ['a day that does not exist', 'date', '4711-02-29', 'exists'],
  ['an hour that does not exist', 'time', '24:00:00', 'time of day'],
  ['a NUL character', 'text', 'secret\0', 'NUL'],
  ['half a surrogate pair', 'text', 'secret\ud800', 'surrogate'],
  ['text over its length', 'text', 'secret', 'holds 5', { length: 5 }],
  ['spaces beyond the length', 'text', 'ab    ', 'holds 5', { length: 5 }],
  ['an object in a text', 'text', { secret: 1 }, 'a plain object'],
  ['a malformed UUID', 'uuid', 'secret', 'UUID'],
  ['an array in bytes', 'bytes', [4711], 'Uint8Array'],
  ['an unknown enum value', enumOf('draft', 'sent'), 'secret', 'draft, sent'],
  ['a Date inside JSON', 'json', { secret: new Date() }, 'Date'],
  ['NaN inside JSON', 'json', [Number.NaN], 'NaN'],
  ['undefined in a JSON array', 'json', [undefined], 'undefined'],
  ['a NUL character in a JSON key', 'json', { 'secret\0': 1 }, 'NUL'],
  ['JSON that contains itself', 'json', circular, 'itself'],
  ['a string in an array', arrayOf('text'), 'secret', 'an array'],
  ['a wrong member of an array', arrayOf('integer'), [1, 'secret'], 'a number'],
  ['a member over its length', arrayOf('text', { length: 2 }), ['secret'], 'holds 2'],
  [
    'a custom type that gives the wrong thing',
    defineType({ base: 'text', toDatabase: (v: string) => v, fromDatabase: String }),
    4711,
    'a string',
  ],
];

onEachEngine('a bad value', (engine) => {
  test.each(REFUSED)(
    '%s fails before any write, named but not shown',
    async (_, type, value, says, options = undefined) => {
      const Sample = sampleOf(type, options);
      const db = await open(engine, [Sample]);
      await db.seed(samples(Sample, [null]));
      const session = db.orm.session();
      (await session.getOrThrow(Sample, 1)).value = value;
      session.save(Object.assign(new Sample(), { id: 2, value }));

      const sent = await db.sent(async () => {
        const error = await failureOf(() => session.commit());
        const issue = { entity: 'Sample', property: 'value', message: expect.stringContaining(says) };
        expect(error).toBeInstanceOf(ValidationError);
        expect(error.issues).toEqual([issue, issue]);
        expect(error.message + JSON.stringify(error)).not.toMatch(/secret|47\.?11/);
      });
      expect(sent).toEqual([]);
    },
  );

  test('is reported with all the others, and the commit works once they are mended', async () => {
    const db = await open(engine, library);
    const lathe = book('Lathe', { year: 1.5, price: undefined });
    const ursula = Object.assign(author('Ursula', [lathe]), { name: null });
    const session = db.orm.session();
    session.save(ursula);
    const { issues } = (await failureOf(() => session.commit())) as unknown as ValidationError;
    expect(issues.map(({ entity, property }) => `${entity}.${property}`).sort()).toEqual([
      'Author.name',
      'Book.price',
      'Book.year',
    ]);

    Object.assign(lathe, { year: 1971, price: '1' });
    Object.assign(ursula, { name: 'Ursula' });
    await session.commit();
    expect(await db.column('select year from book')).toEqual([1971]);
  });

  test('in a filter is a QueryError, while one that is only too large matches nothing', async () => {
    const Sample = sampleOf('integer', { bits: 16 });
    const db = await open(engine, [Sample]);
    await db.seed(samples(Sample, [1]));
    const query = db.orm.session().query(Sample);
    const error = await failureOf(() => query.where((s) => s.value.eq('1')).all());
    expect(error).toBeInstanceOf(QueryError);
    expect(error.message).toContain('Sample.value');
    expect(await query.where((s) => s.value.eq(2 ** 40)).count()).toBe(0);
    expect(await query.where((s) => s.value.in([1, 2 ** 40])).count()).toBe(1);
  });
});

onEachEngine('stored data that does not fit its mapping', (engine) => {
  test.each<[string, TypeName | ColumnType, string, string, ColumnOptions]>([
    ['a null', 'text', 'text', 'null', { nullable: false }],
    ['an unknown enum value', enumOf('draft'), 'text', "'secret'", {}],
    ['a fraction', 'integer', 'real', '1.5', {}],
    ['a word in an integer', 'integer', 'text', "'secret'", {}],
    ['a word in a timestamp', 'timestamp', 'text', "'secret'", {}],
    ['a word in a UUID', 'uuid', 'text', "'secret'", {}],
    ['text that is not JSON', 'json', 'text', "'secret'", {}],
    ['text that is not an array', arrayOf('text'), 'text', "'secret'", {}],
  ])('%s is a DataError that names the property and the row', async (_, type, column, literal, options) => {
    const Sample = sampleOf(type, options);
    const db = await open(engine, [Sample], {
      ddl: `${sampleTable(column)}; insert into sample values (7, ${literal})`,
    });
    const error = await failureOf(() => db.orm.session().query(Sample).all());
    expect(error).toBeInstanceOf(DataError);
    expect(error.message).toMatch(/Sample\.value .*Sample\(id: 7\)/);
    expect(error.message).not.toContain('secret');
  });
});
