import type { Database } from 'better-sqlite3';
import { type Decimal, format, minus, parse, plus, ZERO } from './decimals.js';

interface Total {
  count: number;
  sum: Decimal;
}

/** Welford's running mean, and sum of squared distances from it, which stay accurate where a sum of squares would not. */
interface Spread {
  count: number;
  mean: number;
  squares: number;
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
      const distance = Number(value) - state.mean;
      state.count += sign;
      state.mean = state.count === 0 ? 0 : state.mean + (sign * distance) / state.count;
      state.squares =
        state.count <= 1 ? 0 : Math.max(0, state.squares + sign * distance * (Number(value) - state.mean));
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
        start: () => ({ count: 0, mean: 0, squares: 0 }),
        step: spread(1),
        inverse: spread(-1),
        result: ({ count, squares }) => (count > lost ? finish(squares / (count - lost)) : null),
      });
    }
  }
}
