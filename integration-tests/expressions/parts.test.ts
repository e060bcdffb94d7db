import { coalesce, count } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { type Compute, openSamples, type Untyped } from './samples.js';

onEachEngine('Date parts and JSON paths', (engine) => {
  test('a timestamp is read in UTC, or in the zone that is named', async () => {
    const db = await openSamples(engine, {
      at: new Date('2023-12-31T23:45:59.999Z'),
      day: '2024-12-31',
      clock: '13:05:09.9',
    });
    const parts = ['year', 'quarter', 'month', 'day', 'dayOfWeek', 'dayOfYear', 'hour', 'minute', 'second'] as const;
    const zones = {
      UTC: [2023, 4, 12, 31, 7, 365, 23, 45, 59],
      'Asia/Kathmandu': [2024, 1, 1, 1, 1, 1, 5, 30, 59],
      'America/St_Johns': [2023, 4, 12, 31, 7, 365, 20, 15, 59],
    };
    for (const [timeZone, values] of Object.entries(zones))
      await db.expectValues((s) => parts.map((part, i) => [s.at.datePart(part, { timeZone }), values[i]]));
    await db.expectValues((s) =>
      parts.map((part, i) => [(i < 6 ? s.day : s.clock).datePart(part), [2024, 4, 12, 31, 2, 366, 13, 5, 9][i]]),
    );
  });

  test('parts follow summer time, reach the first and last years, and can be grouped by', async () => {
    const times = [
      '2026-03-29T00:59:59Z',
      '2026-03-29T01:00:00Z',
      '1969-12-31T23:59:59.500Z',
      '0001-01-01T00:00:00Z',
      '9999-12-31T23:59:59.999Z',
    ];
    const db = await openSamples(engine, ...times.map((time) => ({ at: new Date(time) })));
    expect((await db.each((s) => s.at.datePart('hour', { timeZone: 'Europe/Berlin' }))).slice(0, 3)).toEqual([1, 3, 0]);
    expect(await db.each((s) => s.at.cast('text'))).toEqual(times.map((time) => new Date(time).toISOString()));
    const year: Compute = (s) => s.at.datePart('year');
    expect(
      await db.query
        .groupBy(year)
        .orderBy(year)
        .select((s) => ({ year: year(s), rows: count() }))
        .all(),
    ).toEqual([
      { year: 1, rows: 1 },
      { year: 1969, rows: 1 },
      { year: 2026, rows: 2 },
      { year: 9999, rows: 1 },
    ]);
  });

  test('a path is selected, compared and computed with', async () => {
    const db = await openSamples(
      engine,
      { details: { size: { width: 10 }, colour: 'red', sold: true, tags: ['a', 'b'] } },
      { details: { size: { width: 9.5 }, colour: 'Rose', sold: false } },
      { details: { size: 'wide', colour: 5, sold: null } as Untyped },
      {},
    );
    expect(await db.each((s) => s.details.size.width)).toEqual([10, 9.5, null, null]);
    expect(await db.each((s) => s.details.path('tags', -1))).toEqual(['b', null, null, null]);
    expect(await db.each((s) => s.details.path('colour', 0))).toEqual([null, null, null, null]);
    expect(await db.each((s) => s.details.colour.upper())).toEqual(['RED', 'ROSE', null, null]);
    expect(await db.each((s) => coalesce(s.details.colour, 'none'))).toEqual(['red', 'Rose', 5, 'none']);
    expect(await db.ids((s) => s.details.size.width.gt(9.75))).toEqual([1]);
    expect(await db.ids((s) => s.details.size.eq({ width: 9.5 }))).toEqual([2]);
    expect(await db.ids((s) => s.details.colour.in(['red', '5']))).toEqual([1]);
    expect(await db.ids((s) => s.details.colour.ne('red'))).toEqual([2, 3, 4]);
    expect(await db.ids((s) => s.details.sold)).toEqual([1]);
    expect(await db.ids((s) => s.details.sold.isNull())).toEqual([3, 4]);
    expect(await db.sorted((s) => s.details.size.width.cast('double'))).toEqual([2, 1, 3, 4]);
    expect(await db.one((s) => s.details.size.width.sum())).toBe(19.5);
  });

  test('any text is a key, and is never read as syntax', async () => {
    const keys = [
      'a.b',
      'a"b',
      "a'b",
      'a\\b',
      'a\\',
      '',
      '$',
      '*',
      '[0]',
      '0',
      'ü😀',
      'a\nb',
      '"); drop table sample; --',
      'length',
    ];
    const db = await openSamples(engine, { details: Object.fromEntries(keys.map((key, i) => [key, i])) });
    await db.expectValues((s) => [
      ...keys.map((key, i): [unknown, unknown] => [s.details.path(key), i]),
      [s.details.path(0), null],
      [s.details.path('a', 'b'), null],
    ]);
  });

  test('a number that a double would round is cast and compared exactly', async () => {
    const db = await openSamples(engine, {});
    await db.run(`update sample set details = '{"id": 9007199254740993, "part": 0.12345678901234567890123}'`);
    await db.expectValues((s) => [
      [s.details.path('id').cast('bigint'), 9007199254740993n],
      [s.details.path('part').cast('decimal'), '0.12345678901234567890123'],
      [s.details.path('id').cast('text'), null],
      [s.details.cast('text'), null],
    ]);
    expect(await db.ids((s) => s.details.path('id').eq(9007199254740992))).toEqual([]);
    expect(await db.ids((s) => s.details.eq(s.details))).toEqual([1]);
    expect(await db.one((s) => coalesce(s.details.path('id'), 0).cast('bigint'))).toBe(9007199254740993n);
  });
});
