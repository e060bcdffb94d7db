import fc from 'fast-check';
import type { Row } from 'tenon-orm';
import { expect, test } from 'vitest';
import { postgresEngine, sqliteEngine } from '../support/engines.js';
import { openSamples, type Sample, type Untyped } from './samples.js';

const SEED = 20260131;

type Formula =
  | 'price'
  | 'rate'
  | 'n'
  | 'big'
  | readonly [method: string, subject: Formula, operand?: Formula | { value: string | number }];

function decimals(scale: number): fc.Arbitrary<string> {
  const units = fc.oneof(fc.bigInt(-300n, 300n), fc.bigInt(1n - 10n ** 15n, 10n ** 15n - 1n));
  return units.map((whole) => {
    const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, '0');
    return `${whole < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  });
}

const { formula } = fc.letrec<{ formula: Formula }>((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom<Formula>('price', 'rate'),
    fc.tuple(
      fc.constantFrom('plus', 'minus', 'times', 'dividedBy'),
      tie('formula'),
      fc.oneof(tie('formula'), fc.constantFrom<Formula>('n', 'big'), fc.record({ value: decimals(3) })),
    ),
    fc.tuple(fc.constant('round'), tie('formula'), fc.record({ value: fc.nat(5) })),
    fc.tuple(fc.constant('abs'), tie('formula')),
  ),
}));

function build(given: Formula | { value: unknown } | undefined, row: Row<Sample>): Untyped {
  if (typeof given === 'string') return row[given];
  if (given === undefined || 'value' in given) return given?.value;
  return build(given[1], row)[given[0]](build(given[2], row));
}

test('random decimal arithmetic gives the same values, order and totals on both engines', async () => {
  const row = fc.record({
    price: fc.option(decimals(2)),
    rate: decimals(6),
    n: fc.integer({ min: -3, max: 3 }),
    big: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  });
  const rows = fc.sample(row, { seed: SEED, numRuns: 25 });
  const databases = [await openSamples(sqliteEngine, ...rows), await openSamples(postgresEngine, ...rows)];
  await fc.assert(
    fc.asyncProperty(formula, formula, async (first, second) => {
      const [onSqlite, onPostgres] = await Promise.all(
        databases.map(async (db) => ({
          values: await db.each((s) => ({ value: build(first, s), text: build(first, s).cast('text') })),
          order: await db.sorted((s) => build(first, s)),
          greater: await db.ids((s) => build(first, s).gt(build(second, s))),
          totals: await db.one((s) =>
            Object.fromEntries(['sum', 'avg', 'min', 'max'].map((name) => [name, build(first, s)[name]()])),
          ),
        })),
      );
      expect(onSqlite).toEqual(onPostgres);
    }),
    { seed: SEED, numRuns: 120 },
  );
}, 60_000);
