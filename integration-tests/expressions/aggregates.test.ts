import { count, denseRank, from, rank, rowNumber } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { openSamples, Sample } from './samples.js';

onEachEngine('Aggregates and windows', (engine) => {
  const rows = [
    {
      name: 'a',
      n: 2,
      big: 2n,
      ratio: 0.5,
      price: '7',
      flag: true,
      fee: 1.5,
      day: '2026-01-02',
      token: 'f0000000-0000-7000-8000-000000000000',
    },
    {
      name: 'a',
      n: 2,
      big: 3n,
      ratio: 1.5,
      price: '84.3',
      flag: false,
      fee: 2.5,
      day: '2025-01-02',
      token: '10000000-0000-7000-8000-000000000000',
    },
    { name: 'b', n: 5, price: '13.4' },
    { name: 'b' },
  ];

  test('aggregates skip nulls, and take a filter or distinct', async () => {
    const db = await openSamples(engine, ...rows);
    await db.expectValues((s) => {
      const filter = s.name.eq('a');
      return [
        [count(), 4],
        [s.n.count(), 3],
        [s.n.count({ distinct: true }), 2],
        [count({ filter }), 2],
        [s.price.times(0).count({ distinct: true }), 1],
        [s.n.sum(), 9],
        [s.n.sum({ distinct: true }), 7],
        [s.big.sum(), 5n],
        [s.ratio.sum(), 2],
        [s.price.sum({ filter }), '91.30'],
        [s.price.sum({ distinct: true }), '104.70'],
        [s.n.avg(), 3],
        [s.n.avg({ distinct: true }), 3.5],
        [s.big.avg(), 2.5],
        [s.price.avg(), '34.90'],
        [s.price.avg({ filter }), '45.65'],
        [s.price.max(), '84.30'],
        [s.price.times(-1).min(), '-84.30'],
        [s.price.plus(1).min({ filter }), '8.00'],
        [s.n.max({ filter }), 2],
        [s.name.max(), 'b'],
        [s.flag.min(), false],
        [s.flag.max(), true],
        [s.day.min(), '2025-01-02'],
        [s.token.min(), rows[1].token],
        [s.fee.max(), 2.5],
        [s.n.variance(), 3],
        [s.n.variance({ population: true }), 2],
        [s.n.stddev(), Math.sqrt(3)],
        [s.n.stddev({ filter }), 0],
        [s.n.variance({ distinct: true }), 4.5],
        [s.n.variance({ filter: s.id.eq(1) }), null],
      ];
    });
  });

  test('over no rows, or nulls alone, a count is 0 and the others are null', async () => {
    for (const given of [[], [{}]]) {
      const db = await openSamples(engine, ...given);
      await db.expectValues((s) =>
        [s.n, s.big, s.ratio, s.price].flatMap((value): [unknown, unknown][] => [
          [value.count(), 0],
          [value.sum(), null],
          [value.avg(), null],
          [value.min(), null],
          [value.max(), null],
          [value.stddev(), null],
          [value.variance(), null],
        ]),
      );
    }
  });

  test('groups are filtered and sorted by exact sums', async () => {
    const db = await openSamples(engine, ...rows, { name: 'c', price: '100' }, { name: 'd', price: '9' });
    const totals = db.query
      .groupBy((s) => s.name)
      .having((s) => s.price.sum().gt('10'))
      .orderBy((s) => s.price.sum().desc());
    expect(await totals.select((s) => s.name).all()).toEqual(
      await db.column('select name from sample group by name having sum(price) > 10 order by sum(price) desc'),
    );
    expect(await totals.select((s) => s.price.sum().sum({ over: { orderBy: s.name } })).all()).toEqual([
      '204.70',
      '91.30',
      '104.70',
    ]);
  });

  test('windows number rows, look at neighbours, and run or move', async () => {
    const db = await openSamples(engine, ...rows);
    const byHand = (call: string) => db.column(`select cast(${call} as integer) from sample order by id`);
    expect(await db.each((s) => rowNumber({ partitionBy: s.name, orderBy: s.id.desc() }))).toEqual(
      await byHand('row_number() over (partition by name order by id desc)'),
    );
    expect(await db.each((s) => rank({ orderBy: s.n }))).toEqual(await byHand('rank() over (order by n nulls last)'));
    expect(await db.each((s) => denseRank({ orderBy: s.n.desc() }))).toEqual(
      await byHand('dense_rank() over (order by n desc nulls first)'),
    );
    expect(await db.each((s) => s.n.sum({ over: { orderBy: s.n } }))).toEqual(
      await byHand('sum(n) over (order by n nulls last)'),
    );
    expect(await db.each((s) => count({ filter: s.n.gt(2), over: { partitionBy: s.name } }))).toEqual([0, 0, 1, 1]);
    expect(await db.each((s) => s.price.lag({ orderBy: s.id }))).toEqual([null, '7.00', '84.30', '13.40']);
    expect(await db.each((s) => s.flag.lead({ orderBy: s.id.desc(), offset: 2 }))).toEqual([null, null, true, false]);
    expect(await db.each((s) => s.n.lag({ orderBy: s.id, offset: 2 ** 40 }))).toEqual([null, null, null, null]);
    expect(await db.each((s) => rank({ orderBy: s.price.times(2) }))).toEqual([1, 3, 2, 4]);
    expect(await db.each((s) => s.price.sum({ over: { orderBy: s.id } }))).toEqual([
      '7.00',
      '91.30',
      '104.70',
      '104.70',
    ]);
    expect(await db.each((s) => s.price.avg({ over: { orderBy: s.id, rows: { before: 1, after: 0 } } }))).toEqual([
      '7.00',
      '45.65',
      '48.85',
      '13.40',
    ]);
    expect(
      await db.each((s) => s.price.plus(0).max({ over: { orderBy: s.id, rows: { before: 0, after: Infinity } } })),
    ).toEqual(['84.30', '84.30', '13.40', null]);
    const placed = from(Sample).select((s) => ({
      id: s.id,
      place: rowNumber({ partitionBy: s.name, orderBy: s.price.desc({ nulls: 'last' }) }),
    }));
    expect(
      await db.orm
        .session()
        .query(from(placed))
        .where((p) => p.place.eq(1))
        .orderBy((p) => p.id)
        .select((p) => p.id)
        .all(),
    ).toEqual([2, 3]);
  });

  test('a large value that has left a moving window leaves no trace', async () => {
    const db = await openSamples(engine, ...[1e15, 1, 2, 4].map((ratio) => ({ ratio })));
    const moving = await db.each((s) => s.ratio.variance({ over: { orderBy: s.id, rows: { before: 1, after: 0 } } }));
    expect(moving.slice(2)).toEqual([0.5, 2]);
  });
});
