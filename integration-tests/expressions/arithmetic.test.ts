import { coalesce, count, DatabaseError, DataError, from, random, sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { type Compute, openSamples, Sample, type Untyped } from './samples.js';

onEachEngine('Arithmetic', (engine) => {
  test('every mix of numbers computes in the widest type', async () => {
    const db = await openSamples(engine, { n: 7, big: 9007199254740993n, ratio: 0.5, price: '0.10', rate: '0.2' });
    await db.expectValues((s) => [
      [s.n.plus(1).times(-2).minus(s.n), -23],
      [s.n.dividedBy(2), 3.5],
      [s.n.times(-1).mod(4), -3],
      [s.n.times(2147483647), 15032385529],
      [s.n.plus(s.ratio), 7.5],
      [s.n.times(1.5), 10.5],
      [s.ratio.dividedBy(s.n), 0.5 / 7],
      [s.n.plus(s.big), 9007199254741000n],
      [s.big.dividedBy(-2), -4503599627370496n],
      [s.big.mod(10n), 3n],
      [s.price.plus(s.rate), '0.300000'],
      [s.price.times('1.19'), '0.1190'],
      [s.n.minus(s.price), '6.90'],
      [s.big.times(s.price), '900719925474099.30'],
      [s.price.dividedBy(3), '0.0333333333333333'],
      [s.rate.dividedBy('-0.3'), '-0.6666666666666667'],
      [s.n.dividedBy(s.price), '70.00'],
      [s.price.minus('0.1'), '0.00'],
      [s.price.minus(1).abs(), '0.90'],
      [s.n.times(-1).abs(), 7],
      [s.ratio.minus(1).abs(), 0.5],
    ]);
  });

  test('a divisor of zero gives null, and so does a null operand', async () => {
    const db = await openSamples(engine, { n: 0, big: 0n, ratio: 0, price: '0' });
    await db.expectValues((s) =>
      [
        s.id.dividedBy(s.n),
        s.id.dividedBy(0),
        s.id.dividedBy(s.big),
        s.id.dividedBy(s.ratio),
        s.id.dividedBy(s.price),
        s.id.mod(s.n),
        s.big.mod(0n),
        s.price.plus(s.rate),
        s.rate.abs(),
        s.rate.round(),
      ].map((value) => [value, null]),
    );
  });

  test('round takes halves away from zero, and keeps every other digit of a double', async () => {
    const db = await openSamples(engine, { n: 5, ratio: 2.5, price: '-1.25' });
    await db.expectValues((s) => [
      [s.ratio.round(), 3],
      [s.ratio.times(-1).round(), -3],
      [s.price.round(1), '-1.3'],
      [s.price.round(3), '-1.250'],
      [s.n.round(), 5],
      [s.price.times('0.1').round(), '0'],
      [s.ratio.plus(1234567890123450).round(), 1234567890123453],
      [s.ratio.dividedBy(7.5).round(2), 0.33],
    ]);
  });

  test('whole numbers that outgrow 64 bits fail, in filters too', async () => {
    const most = 2n ** 63n - 1n;
    const db = await openSamples(engine, { n: 2147483647, big: most }, { big: 1n });
    const overflowing: Compute[] = [
      (s) => s.big.plus(1).minus(most),
      (s) => s.n.times(s.n).times(s.n),
      (s) => s.big.times(-1).minus(1).dividedBy(-1),
    ];
    for (const compute of overflowing)
      await expect(db.ids((s) => compute(s).isNotNull())).rejects.toThrow(DatabaseError);
    await expect(db.one((s) => s.big.sum())).rejects.toThrow(DatabaseError);
    await expect(db.each((s) => s.n.times(s.n))).rejects.toThrow(DataError);
    expect(await db.one((s) => s.big.cast('decimal').sum())).toBe('9223372036854775808');
    expect(await db.ids((s) => s.n.plus(s.n).gt(4_000_000_000))).toEqual([1]);
  });

  test('arithmetic that cannot overflow is plain SQL', async () => {
    const db = await openSamples(engine, { n: 2, name: 'ab', part: 'b' });
    const sent = await db.sent(() => db.ids((s) => s.n.times(s.n).plus(1).gt(0).eq(s.name.endsWith(s.part))));
    expect(sent).toEqual([expect.not.stringContaining('tenon_')]);
  });

  test('computed decimals sort, compare and group as numbers', async () => {
    const db = await openSamples(
      engine,
      ...['7', '84.3', '13.4', '-2', '-10.5', '13.40', null].map((price) => ({ price, ratio: 20, n: 14 })),
    );
    expect(await db.sorted((s) => s.price)).toEqual([5, 4, 1, 3, 6, 2, 7]);
    expect(await db.sorted((s) => s.price.times(2))).toEqual([5, 4, 1, 3, 6, 2, 7]);
    expect(await db.sorted((s) => coalesce(s.price, '0').plus(0).desc())).toEqual([2, 3, 6, 1, 7, 4, 5]);
    expect(await db.ids((s) => s.price.times(2).between('-4', '26.8'))).toEqual([1, 3, 4, 6]);
    expect(await db.ids((s) => s.price.times(2).in(['14.000', '-21', null]))).toEqual([1, 5, 7]);
    expect(await db.ids((s) => s.price.times(2).gt(s.price))).toEqual([1, 2, 3, 6]);
    expect(await db.ids((s) => s.price.times(2).gt(s.ratio as Untyped))).toEqual([2, 3, 6]);
    expect(await db.ids((s) => s.price.times(2).eq(s.n as Untyped))).toEqual([1]);
    expect(await db.ids((s) => s.price.in(from(Sample).select((o) => o.price.minus(9))))).toEqual([4]);
    expect(await db.ids((s) => sql`${s.price.times(2)} > 20`)).toEqual([2, 3, 6]);
    const groups = db.query
      .where((s) => s.id.lt(7))
      .groupBy((s) => s.price.plus(1))
      .having(() => count().gt(1));
    expect(await groups.select((s) => s.price.plus(1)).all()).toEqual(['14.40']);
    expect(
      await db.query
        .where((s) => s.id.lte(3))
        .select((s) => s.price.sum())
        .one(),
    ).toBe('104.70');
  });

  test('random gives each row its own number from 0 up to 1', async () => {
    const db = await openSamples(engine, ...Array.from({ length: 40 }, () => ({})));
    const numbers = (await db.each(random)) as number[];
    expect(new Set(numbers.filter((number) => number >= 0 && number < 1)).size).toBe(40);
    expect(await db.sorted(random)).not.toEqual(await db.sorted((s) => s.id));
  });
});
