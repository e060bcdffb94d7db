import { caseWhen, coalesce, concat, count, literal, QueryError, rank, rowNumber, sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { openSamples, type Untyped } from './samples.js';

onEachEngine('Expressions from plain JavaScript', (engine) => {
  test('a wrong operand or option is a QueryError, and nothing is sent', async () => {
    const db = await openSamples(engine);
    const loose: Untyped = { caseWhen, coalesce, concat, count, literal, rank };
    const wrong: ((s: Untyped) => unknown)[] = [
      (s) => s.name.plus(1),
      (s) => s.n.plus(true),
      (s) => s.n.plus({}),
      (s) => s.n.plus(),
      (s) => s.n.plus(null),
      (s) => s.n.plus(Number.NaN),
      (s) => s.price.plus('1; --'),
      (s) => s.price.times(1.5),
      (s) => s.big.plus(s.ratio),
      (s) => s.ratio.mod(2),
      (s) => s.ratio.round('1'),
      (s) => s.fee.plus(1),
      (s) => s.fee.sum(),
      (s) => s.n.upper(),
      (s) => s.name.uper(),
      (s) => s.name.substring(0),
      (s) => s.name.substring(s.ratio),
      (s) => s.name.replace('a'),
      (s) => loose.concat(s.name, 1),
      (s) => s.name.contains('a', { ignorecase: true }),
      (s) => s.name.contains(s.part, { ignoreCase: 'true' }),
      (s) => s.name.like('a', true),
      (s) => s.at.cast('integer'),
      (s) => s.n.cast('text); --'),
      (s) => s.at.datePart('week'),
      (s) => s.day.datePart('hour'),
      (s) => s.at.datePart('hour', { timezone: 'Europe/Berlin' }),
      (s) => s.at.datePart('hour', 'Europe/Berlin'),
      (s) => s.at.datePart('hour', { timeZone: '+02:00' }),
      (s) => s.name.path('a'),
      (s) => s.details.path({}),
      (s) => s.details.path(1.5),
      (s) => s.details.path('\0'),
      (s) => s.details.max(),
      (s) => loose.coalesce(s.n, 'a'),
      (s) => loose.coalesce(s.n, undefined),
      (s) => loose.coalesce(s.fee, s.n),
      (s) => loose.caseWhen(true, s.n).else(0),
      (s) => loose.caseWhen(s.flag, 1).else('a'),
      () => loose.literal({}),
      () => loose.literal(1, 'number'),
      () => sql`1`,
      (s) => s.name.sum(),
      (s) => s.n.sum().sum(),
      (s) => s.n.sum(null),
      (s) => s.n.sum({ filter: undefined }),
      (s) => s.n.sum({ filter: count().gt(1) }),
      (s) => s.n.sum({ over: null }),
      (s) => s.n.count({ distinct: 'false' }),
      (s) => s.n.stddev({ population: 'no' }),
      () => loose.count(null),
      (s) => loose.count(s.n),
      () => loose.rank(),
      (s) => loose.rank({ orderby: s.n }),
      () => loose.rank({ orderBy: rowNumber() }),
      (s) => s.n.lag(),
      (s) => s.n.lag({ offset: -1 }),
      (s) => s.n.sum({ over: { rows: { before: '1', after: 0 } } }),
      (s) => loose.rank({ orderBy: s.n.asc({ null: 'first' }) }),
    ];
    const sent = await db.sent(async () => {
      for (const compute of wrong)
        await expect(async () => db.one(compute), String(compute)).rejects.toThrow(QueryError);
    });
    expect(sent).toEqual([]);
  });
});
