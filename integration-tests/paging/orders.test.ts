import {
  Column,
  type ColumnOptions,
  type ColumnType,
  caseWhen,
  coalesce,
  concat,
  defineType,
  Entity,
  enumOf,
  literal,
  PrimaryKey,
  type Row,
  sql,
  type TypeName,
} from 'tenon-orm';
import { test } from 'vitest';
import { openShelf } from '../queries/shelf.js';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Book } from '../support/library.js';
import { sampleOf, samples, sampleTable } from '../values/sample.js';
import { expectPages } from './pages.js';

@Entity('seat')
class Seat {
  @PrimaryKey('text') block!: string;
  @PrimaryKey('integer') number!: number;
  @Column('integer', { nullable: true }) price!: number | null;
}

const times = ['1969-12-31T23:59:59.999Z', '2026-01-01T00:00:00Z', '2026-01-01T00:00:00.001Z'].map((t) => new Date(t));
const seconds = [-1000, 0, 1000].map((time) => new Date(time));
const boxed = defineType({ base: 'integer', toDatabase: (box: { n: number }) => box.n, fromDatabase: (n) => ({ n }) });

/** Three values of each type, ascending. */
const TYPES: [string, TypeName | ColumnType, unknown[], ColumnOptions?][] = [
  ['integer', 'integer', [-(2 ** 31), 0, 2 ** 31 - 1]],
  ['text', 'text', ['', `a'"\\.`, 'é😀']],
  ['text of digits', 'text', ['010', '10', '9']],
  ['bigint', 'bigint', [-(2n ** 63n), 2n ** 63n - 2n, 2n ** 63n - 1n]],
  ['double', 'double', [0.3, 0.1 + 0.2, 1e300]],
  ['decimal', 'decimal', ['7.00', '13.40', '84.30'], { precision: 10, scale: 2 }],
  ['timestamp', 'timestamp', times],
  ['timestamp as ISO text', 'timestamp', times, { storedAs: 'iso' }],
  ['timestamp in any spelling', 'timestamp', times, { storedAs: 'any' }],
  ['timestamp in milliseconds', 'timestamp', times, { storedAs: 'epoch-ms' }],
  ['timestamp in seconds', 'timestamp', seconds, { storedAs: 'epoch-seconds' }],
  ['decimal in any spelling', 'decimal', ['7.00', '13.40', '84.30'], { precision: 10, scale: 2, storedAs: 'any' }],
  ['date', 'date', ['0001-01-01', '2026-01-31', '9999-12-31']],
  ['time', 'time', ['00:00:00', '13:45:00', '13:45:00.5']],
  ['uuid', 'uuid', ['0', '9', 'a'].map((digit) => `${digit}0000000-0000-7000-8000-000000000000`)],
  ['bytes', 'bytes', [[], [0], [0, 255]].map((bytes) => Uint8Array.from(bytes))],
  ['boolean', 'boolean', [false, true, true]],
  ['boolean as text', 'boolean', [false, true, true], { storedAs: 'text' }],
  ['boolean in any spelling', 'boolean', [false, true, true], { storedAs: 'any' }],
  ['enum', enumOf('c', 'b', 'a'), ['a', 'b', 'c']],
  ['custom type', boxed, [{ n: 1 }, { n: 2 }, { n: 10 }]],
];

onEachEngine('the order of pages', (engine) => {
  test('gives each of null, null, 1, 1, 2 once, in both directions and with nulls at either end', async () => {
    const Sample = sampleOf('integer');
    const db = await open(engine, [Sample]);
    await db.seed(samples(Sample, [1, null, 2, null, 1]));
    const ids = db.orm
      .session()
      .query(Sample)
      .select((s) => s.id);

    await expectPages(
      ids.orderBy((s) => s.value.asc()),
      [1, 5, 3, 2, 4],
    );
    await expectPages(
      ids.orderBy((s) => s.value.desc()),
      [4, 2, 3, 5, 1],
    );
    await expectPages(
      ids.orderBy((s) => s.value.asc({ nulls: 'first' })),
      [2, 4, 1, 5, 3],
    );
    await expectPages(
      ids.orderBy((s) => s.value.desc({ nulls: 'last' })),
      [3, 5, 1, 4, 2],
    );
    await expectPages(
      ids.orderBy((s) => [s.value.desc(), s.id.asc()]),
      [2, 4, 3, 1, 5],
    );
    await expectPages(ids, [1, 2, 3, 4, 5]);
  });

  test.each(['timestamp', 'timestamptz'])('tells times a microsecond apart in a %s column', async (type) => {
    const Sample = sampleOf('timestamp');
    const db = await open(engine, [Sample], { ddl: sampleTable(type) });
    const rows = [3, 1, 2, 1].map((micros, i) => `(${i + 1}, '2026-01-01 00:00:00.00000${micros}')`);
    await db.run(`insert into sample values ${rows.join()}`);
    const ids = db.orm
      .session()
      .query(Sample)
      .select((s) => s.id);

    await expectPages(ids.orderBy('value'), [2, 4, 3, 1]);
    await expectPages(ids.orderBy('value', 'desc'), [1, 3, 4, 2]);
  });

  test('keeps the digits of a single-precision column', async () => {
    const Sample = sampleOf('double');
    const db = await open(engine, [Sample], { ddl: sampleTable('real') });
    await db.run('insert into sample values (1, 0.7), (2, 0.1), (3, 0.7), (4, 0.1)');

    await expectPages(
      db.orm
        .session()
        .query(Sample)
        .select((s) => s.id)
        .orderBy('value'),
      [2, 4, 1, 3],
    );
  });

  test.each(TYPES)('follows a column of %s', async (_name, type, [low, middle, high], options) => {
    const Sample = sampleOf(type, options);
    const db = await open(engine, [Sample]);
    await db.seed(samples(Sample, [middle, null, low, middle, high, low]));
    const ids = db.orm
      .session()
      .query(Sample)
      .select((s) => s.id);

    await expectPages(ids.orderBy('value'), [3, 6, 1, 4, 5, 2]);
    await expectPages(ids.orderBy('value', 'desc'), [2, 5, 4, 1, 6, 3]);
  });

  test('breaks ties by every part of a composite key', async () => {
    const db = await open(engine, [Seat]);
    const seats = [
      ['b', 1, 5],
      ['a', 2, 5],
      ['a', 1, null],
      ['b', 2, null],
      ['a', 3, 5],
    ] as const;
    await db.seed(seats.map(([block, number, price]) => make(Seat, { block, number, price })));
    const names = db.orm
      .session()
      .query(Seat)
      .select((s) => concat(s.block, s.number.cast('text')));

    await expectPages(names, ['a1', 'a2', 'a3', 'b1', 'b2']);
    await expectPages(names.orderBy('price'), ['a2', 'a3', 'b1', 'a1', 'b2']);
    await expectPages(names.orderBy('number', 'desc'), ['a3', 'b2', 'a2', 'b1', 'a1']);
    await expectPages(names.orderBy('block', 'desc').orderBy('price'), ['b1', 'b2', 'a2', 'a3', 'a1']);
  });

  test('follows relations, computed values and mixed directions as hand-written SQL does', async () => {
    const db = await openShelf(engine);
    const ids = db.session.query(Book).select((b) => b.id);
    const tags = '(select count(*) from book_tags where book_id = b.id)';
    const orders: [(b: Row<Book>) => unknown, string][] = [
      [(b) => [b.price.desc(), b.year.asc()], 'price desc, year nulls last, b.id'],
      [(b) => [b.author.name, b.year.desc()], 'a.name, year desc nulls first, b.id desc'],
      [(b) => [b.editor.name.desc(), b.price], 'e.name desc nulls first, price, b.id'],
      [(b) => [b.editor.id.asc({ nulls: 'first' }), b.year], 'e.id nulls first, year nulls last, b.id'],
      [(b) => b.tags.count().desc(), `${tags} desc, b.id desc`],
      [(b) => b.price.times(3), 'price, b.id'],
      [(b) => b.price.dividedBy(-7), 'price desc, b.id'],
      [(b) => b.year.dividedBy(7).desc(), 'year desc nulls first, b.id desc'],
      [(b) => b.id.dividedBy(b.id.mod(2)), 'b.id / nullif(b.id % 2, 0) nulls last, b.id'],
      [(b) => b.title.upper().desc(), 'upper(title) desc'],
      [(b) => b.title.length(), 'length(title), b.id'],
      [(b) => coalesce(b.year, 1980), 'coalesce(year, 1980), b.id'],
      [(b) => b.year.gt(1980).desc(), 'coalesce(year > 1980, false) desc, b.id desc'],
      [(b) => b.id.gt(3), 'b.id'],
      [(b) => b.editor.isNull(), 'e.id is null, b.id'],
      [(b) => caseWhen(b.year.lt(1991), 'old').else('new'), "case when year < 1991 then 'old' else 'new' end, b.id"],
      [
        (b) => b.tags.select((t) => t.name.max()).scalar(),
        '(select max(name) from tag join book_tags on tag_id = id where book_id = b.id) nulls last, b.id',
      ],
      [(b) => sql`${b.year} % 5`, 'year % 5 nulls last, b.id'],
      [(b) => [literal(1), b.price, b.price.desc()], 'price, b.id desc'],
    ];
    for (const [order, text] of orders) {
      const expected = await db.column(`select b.id from book b join author a on a.id = author_id
        left join author e on e.id = editor_id order by ${text}`);
      await expectPages(ids.orderBy(order as never), expected, String(order));
    }
  });
});
