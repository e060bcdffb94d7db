import { caseOf, caseWhen, coalesce, count, DatabaseError, DataError, literal, not, sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { type Compute, openSamples, Sample } from './samples.js';

onEachEngine('Casts and choices', (engine) => {
  const token = '0198c0de-0000-7000-8000-00000000abcd';
  const at = new Date('2026-01-31T23:45:06.250Z');

  test('each allowed cast gives one result', async () => {
    const db = await openSamples(engine, {
      n: -7,
      big: 12n,
      ratio: -2.75,
      price: '-9.9',
      flag: true,
      at,
      day: '2026-01-31',
      clock: '13:45:00.5',
      token,
      status: 'sent',
    });
    await db.expectValues((s) => [
      ...(
        [
          [s.n, -7, '-7'],
          [s.big, 12, '12'],
          [s.ratio, -2.75, '-2.75'],
          [s.price, -9.9, '-9.90'],
        ] as const
      ).flatMap(([value, number, text]): [unknown, unknown][] => [
        [value.cast('integer'), Math.trunc(number)],
        [value.cast('bigint'), BigInt(Math.trunc(number))],
        [value.cast('double'), number],
        [value.cast('decimal'), text],
        [value.cast('text'), text],
      ]),
      [literal(0.1).plus(0.2).cast('text'), '0.30000000000000004'],
      [literal(1e21).cast('text'), '1000000000000000000000'],
      [literal(' +12 ').cast('integer'), 12],
      [literal('9007199254740993').cast('bigint'), 9007199254740993n],
      [literal('1.5e2').cast('double'), 150],
      [literal('-.50').cast('decimal'), '-0.5'],
      [literal('2024-02-29').cast('date'), '2024-02-29'],
      [literal(token.toUpperCase()).cast('uuid'), token],
      [s.token.cast('text'), token],
      [s.flag.cast('integer'), 1],
      [s.flag.cast('text'), 'true'],
      [s.flag.cast('boolean'), true],
      [s.status.cast('text'), 'sent'],
      [s.at.cast('text'), at.toISOString()],
      [s.at.cast('date'), '2026-01-31'],
      [s.at.cast('timestamp'), at],
      [s.day.cast('timestamp'), new Date('2026-01-31T00:00Z')],
      [s.day.cast('text'), '2026-01-31'],
      [s.clock.cast('text'), '13:45:00.5'],
      [s.name.cast('integer'), null],
    ]);
  });

  test('text that does not fit is an error, whatever the engine would accept', async () => {
    const db = await openSamples(engine, {});
    const refused = {
      integer: ['', 'abc', '1.5', '0x10', '1_000', '\u00a01'],
      bigint: ['9223372036854775808'],
      double: ['NaN', 'Infinity', '1e999', '1,5'],
      decimal: ['NaN', '.', '1\n'],
      date: ['today', '01/02/2026', '2026-02-30', '2026-01-31 10:00'],
      uuid: ['x', token.replaceAll('-', '')],
    };
    for (const [type, texts] of Object.entries(refused))
      for (const text of texts)
        await expect(
          db.ids(() =>
            literal(text)
              .cast(type as 'date')
              .isNotNull(),
          ),
          `${text} as ${type}`,
        ).rejects.toThrow(DatabaseError);
  });

  test('coalesce and CASE give their results one type', async () => {
    const db = await openSamples(engine, { n: 3, price: '1.5', fee: 1.25, status: 'sent' });
    await db.expectValues((s) => [
      [coalesce(s.name, s.part, 'none'), 'none'],
      [coalesce(s.rate, s.price), '1.500000'],
      [coalesce(s.rate, '2'), '2.000000'],
      [coalesce(s.ratio, s.n), 3],
      [coalesce(s.at, at), at],
      [coalesce(s.flag, false), false],
      [coalesce(s.big, 1n), 1n],
      [caseWhen(s.n.lt(2), 'few').when(s.n.lt(5), 'some').else('many'), 'some'],
      [caseWhen(s.flag, 1).else(2.5), 2.5],
      [caseWhen(s.n.eq(3), s.price).else('0'), '1.50'],
      [caseWhen(s.n.eq(3), at).else(null), at],
      [caseWhen(s.n.eq(4), s.token).else(null), null],
      [caseOf(s.status).when('draft', 0).when('sent', 1).else(null), 1],
      [caseOf(s.name).when('a', false).when(null, true).else(false), true],
      [coalesce(s.fee, 9), 1.25],
      [caseWhen(s.fee.gt(2), s.fee).else(0.5), 0.5],
      [s.fee.cast('integer').plus(1), 126],
    ]);
  });

  test('literals keep their type, and a condition is true or false, never null', async () => {
    const db = await openSamples(engine, { n: 3 });
    await db.expectValues((s) => [
      ...['a', 1, 1.5, 2n ** 62n, true, at].map((value): [unknown, unknown] => [literal(value), value]),
      [literal('1.5', 'decimal', { precision: 5, scale: 2 }), '1.50'],
      [literal(null, 'date'), null],
      [literal({ a: [1] }, 'json'), { a: [1] }],
      [s.n.gt(1), true],
      [s.ratio.gt(1), false],
      [not(s.ratio.gt(1)), true],
      [s.ratio.gt(1).eq(false), true],
      [s.n.gt(1).cast('integer'), 1],
      [s.n.notNull(), 3],
    ]);
    await expect(db.one((s) => s.name.notNull())).rejects.toThrow(DataError);
  });

  test('a typed fragment stands in every clause', async () => {
    const db = await openSamples(engine, ...[1, 2, 3, 4, 5, 7].map((n) => ({ n })));
    const rest: Compute = (s) => sql`${s.n} % ${3}`.as('integer');
    const rows = await db.query
      .where((s) => sql`${s.n} + 1`.as('integer').gt(2))
      .groupBy(rest)
      .having((s) => sql`max(${s.n})`.as('integer').gt(3))
      .orderBy((s) => rest(s).desc())
      .select((s) => ({ rest: rest(s), rows: count(), total: sql`${s.n} * 2`.as('integer').sum() }))
      .all();
    expect(rows).toEqual(
      await db.rows(
        'select n % 3 as rest, cast(count(*) as integer) as "rows", cast(sum(n * 2) as integer) as total from sample where n + 1 > 2 group by 1 having max(n) > 3 order by 1 desc',
      ),
    );
    const pairs = db.query.join(Sample, (a, b) => sql`${a.n} * 2`.as('integer').eq(b.n));
    expect(await pairs.select(() => count()).one()).toBe(2);
  });
});
