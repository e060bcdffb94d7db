import {
  caseOf,
  caseWhen,
  coalesce,
  concat,
  count,
  denseRank,
  literal,
  type Row,
  random,
  rank,
  rowNumber,
  type Selected,
  sql,
} from 'tenon-orm';
import { expectTypeOf } from 'vitest';
import type { Book } from './model.js';

declare const b: Row<Book>;
declare function selected<P>(projection: P): Selected<P>;

expectTypeOf(selected(b.id.plus(1))).toEqualTypeOf<number>();
expectTypeOf(selected(b.id.minus(b.year))).toEqualTypeOf<number | null>();
expectTypeOf(selected(b.id.times(b.price))).toEqualTypeOf<string>();
expectTypeOf(selected(b.id.times(b.sold))).toEqualTypeOf<bigint>();
expectTypeOf(selected(b.price.dividedBy(2))).toEqualTypeOf<string | null>();
expectTypeOf(selected(b.sold.mod(2n))).toEqualTypeOf<bigint | null>();
expectTypeOf(selected(b.price.abs().round(1))).toEqualTypeOf<string>();
expectTypeOf(selected(b.status.upper().lower().trim().replace('a', 'b').substring(1, 2))).toEqualTypeOf<string>();
expectTypeOf(selected(b.editor.name.length())).toEqualTypeOf<number | null>();
expectTypeOf(selected(concat(b.title, '!'))).toEqualTypeOf<string>();
expectTypeOf(selected(concat(b.title, b.editor.name))).toEqualTypeOf<string | null>();
expectTypeOf(selected(coalesce(b.year, 0))).toEqualTypeOf<number>();
expectTypeOf(selected(coalesce(b.editor.name, b.editor.name))).toEqualTypeOf<string | null>();
expectTypeOf(selected(b.year.cast('text'))).toEqualTypeOf<string | null>();
expectTypeOf(selected(b.added.datePart('year', { timeZone: 'Europe/Berlin' }))).toEqualTypeOf<number>();
expectTypeOf(selected(caseWhen(b.year.lt(1980), 'old').else('new'))).toEqualTypeOf<'old' | 'new'>();
expectTypeOf(selected(caseOf(b.status).when('draft', b.id).else(null))).toEqualTypeOf<number | null>();
expectTypeOf(selected(literal('2026-01-31', 'date'))).toEqualTypeOf<string>();
expectTypeOf(selected(b.year.notNull())).toEqualTypeOf<number>();
expectTypeOf(selected(b.year.gt(1))).toEqualTypeOf<boolean>();
expectTypeOf(selected(b.details.cover.colour)).toEqualTypeOf<string>();
expectTypeOf(selected(b.details.path('prizes', 0))).toEqualTypeOf<string | null>();
expectTypeOf(selected(sql`1`.as('bigint'))).toEqualTypeOf<bigint | null>();
expectTypeOf(selected(random())).toEqualTypeOf<number>();

expectTypeOf(selected({ rows: count(), years: b.year.count({ distinct: true }) })).toEqualTypeOf<{
  rows: number;
  years: number;
}>();
expectTypeOf(selected(b.sold.sum({ filter: b.year.gt(1) }))).toEqualTypeOf<bigint | null>();
expectTypeOf(selected(b.sold.avg())).toEqualTypeOf<number | null>();
expectTypeOf(selected(b.price.avg({ over: { orderBy: b.id } }))).toEqualTypeOf<string | null>();
expectTypeOf(selected(b.added.min())).toEqualTypeOf<Date | null>();
expectTypeOf(selected(b.status.max())).toEqualTypeOf<'draft' | 'out' | null>();
expectTypeOf(selected(b.price.stddev().plus(b.price.variance()))).toEqualTypeOf<number | null>();
expectTypeOf(
  selected(
    rowNumber()
      .plus(rank({ orderBy: b.year }))
      .plus(denseRank({ orderBy: b.id })),
  ),
).toEqualTypeOf<number>();
expectTypeOf(selected(b.title.lag({ orderBy: b.id }))).toEqualTypeOf<string | null>();
expectTypeOf(selected(b.id.lead({ orderBy: b.id, offset: 2 }))).toEqualTypeOf<number | null>();

// @ts-expect-error: a string is no integer
b.year.plus('1');
// @ts-expect-error: a time is no number
b.added.plus(1);
// @ts-expect-error: nor is it an operand
b.year.times(b.added);
// @ts-expect-error: a decimal has no remainder
b.price.mod(2);
// @ts-expect-error: a number is no text
b.year.upper();
// @ts-expect-error: a number has to be cast first
concat(b.title, b.year);
// @ts-expect-error: the fallback has another type
coalesce(b.year, 'none');
// @ts-expect-error: no such type
b.year.cast('varchar');
// @ts-expect-error: no such part
b.added.datePart('week');
// @ts-expect-error: a number has no parts
b.year.datePart('year');
// @ts-expect-error: no such member
caseOf(b.status).when('gone', 1);
// @ts-expect-error: a number is no condition
caseWhen(b.year, 1);
// @ts-expect-error: the path holds a number
b.details.pages.gt('1');
// @ts-expect-error: booleans have no sum
b.author.active.sum();
// @ts-expect-error: only values can be distinct
count({ distinct: true });
// @ts-expect-error: a rank needs a window
rank();
