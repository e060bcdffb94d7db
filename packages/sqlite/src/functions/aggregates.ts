import type { Database } from 'better-sqlite3';
import { type Decimal, format, minus, parse, plus, times, ZERO } from './decimals.js';

interface Total {
  count: number;
  sum: Decimal;
}

/** Exact, since in doubles a large value that has left a moving window would leave its rounding behind. */
interface Spread extends Total {
  squares: Decimal;
}

/** The aggregates that SQLite lacks. `inverse` takes a row out again, which lets them run over a window. */
export function registerAggregates(database: Database): void {
  const total =
    (sign: 1 | -1) =>
    (state: Total, value: unknown): Total => {
      if (value === null) return state;
      state.count += sign;
      state.sum = (sign > 0 ? plus : minus)(state.sum, parse(value));
      return state;
    };
  database.aggregate<Total>('tenon_decimal_sum', {
    safeIntegers: true,
    start: () => ({ count: 0, sum: ZERO }),
    step: total(1),
    inverse: total(-1),
    result: ({ count, sum }) => (count === 0 ? null : format(sum)),
  });

  const spread =
    (sign: 1 | -1) =>
    (state: Spread, value: unknown): Spread => {
      if (value === null) return state;
      const number = parse(String(value));
      const apply = sign > 0 ? plus : minus;
      state.count += sign;
      state.sum = apply(state.sum, number);
      state.squares = apply(state.squares, times(number, number));
      return state;
    };
  for (const [name, finish] of [
    ['var', (variance: number) => variance],
    ['stddev', Math.sqrt],
  ] as const) {
    for (const [suffix, lost] of [
      ['samp', 1],
      ['pop', 0],
    ] as const) {
      database.aggregate<Spread>(`tenon_${name}_${suffix}`, {
        start: () => ({ count: 0, sum: ZERO, squares: ZERO }),
        step: spread(1),
        inverse: spread(-1),
        result: (state) => (state.count > lost ? finish(squaredDistances(state) / (state.count - lost)) : null),
      });
    }
  }
}

/** The sum of the squared distances from the mean. */
function squaredDistances({ count, sum, squares }: Spread): number {
  return Number(format(minus(times(parse(count), squares), times(sum, sum)))) / count;
}
