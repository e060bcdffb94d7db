import {
  all,
  and,
  any,
  count,
  cte,
  exists,
  type Filter,
  field,
  from,
  type Loaded,
  omit,
  type Query,
  type Repository,
  type Row,
  recursive,
  same,
  type Walked,
  walk,
} from 'tenon-orm';
import { expectTypeOf } from 'vitest';
import { Author, Book, session, Tag } from './model.js';

declare function resultOf<T, R, Rows extends unknown[]>(query: Query<T, R, Rows>): R;
declare const form: { title?: string };

const books = session.query(Book);
const authors = session.query(Author);
const recent = (b: Row<Book>) => b.year.gte(2000);

const found = books
  .where((b) =>
    and(
      recent(b),
      b.author.name.startsWith('U'),
      b.tags.some((t) => t.name.eq('sf')),
    ),
  )
  .whereIf(form.title, (b, title) => b.title.contains(title, { ignoreCase: true }))
  .include({ author: true, tags: true })
  .orderBy((b) => [b.year.desc(), b.title.asc()])
  .limit(20)
  .offset(40);
expectTypeOf(resultOf(found)).toExtend<Loaded<Book, { author: true; tags: true }>>();

const rows = authors
  .where((a) => a.books.some(recent))
  .select((a) => ({
    name: a.name.upper(),
    count: a.books.count(),
    latest: a.books
      .orderBy((b) => b.year.desc())
      .limit(3)
      .select((b) => b.title),
  }));
expectTypeOf(resultOf(rows)).toEqualTypeOf<{ name: string; count: number; latest: string[] }>();

const totals = books
  .join(Author, (b, a) => b.author.id.eq(a.id))
  .where((b) =>
    b.price.gt(
      from(Book)
        .where((o) => o.year.eq(b.year))
        .select((o) => o.price.avg()),
    ),
  )
  .groupBy((_, a) => a.name)
  .having((b) => b.price.sum().gt('50'))
  .select((b, a) => ({ name: a.name, total: b.price.sum() }));
expectTypeOf(resultOf(totals)).toEqualTypeOf<{ name: string; total: string | null }>();

// Projections
const mixed = books.select((b) => ({ book: b, editor: b.editor, by: { name: b.editor.name }, tags: b.tags }));
expectTypeOf(resultOf(mixed)).toEqualTypeOf<{
  book: Book;
  editor: Author | null;
  by: { name: string | null };
  tags: Tag[];
}>();
expectTypeOf(resultOf(session.query(Tag).select((t) => omit(t, 'id')))).toEqualTypeOf<{ name: string }>();
expectTypeOf(resultOf(books.select((b) => b.year).distinct())).toEqualTypeOf<number | null>();
expectTypeOf(books.toMap()).resolves.toEqualTypeOf<Map<number, Book>>();
expectTypeOf(books.toMap((b) => b.editor.name)).resolves.toEqualTypeOf<Map<string | null, Book>>();
// @ts-expect-error: no such property
books.select((b) => omit(b, 'titel'));
// @ts-expect-error: a Map finds a Date only by identity
books.toMap((b) => b.added);

// Joins
expectTypeOf(resultOf(books.join((b) => b.editor).select((_, e) => e.name))).toEqualTypeOf<string>();
expectTypeOf(resultOf(books.leftJoin((b) => b.tags).select((_, t) => t))).toEqualTypeOf<Tag | null>();
expectTypeOf(resultOf(books.crossJoin(Tag).select((_, t) => t.name))).toEqualTypeOf<string>();
const right = books.rightJoin(Author, (b, a) => same(b.author, a));
expectTypeOf(resultOf(right)).toEqualTypeOf<Book | null>();
expectTypeOf(resultOf(right.select((b, a) => ({ b: b.title, a: a.name })))).toEqualTypeOf<{
  b: string | null;
  a: string;
}>();
const full = books.fullJoin((b) => b.author).select((b, a) => ({ b: b.id, a: a.id }));
expectTypeOf(resultOf(full)).toEqualTypeOf<{ b: number | null; a: number | null }>();
const narrowed = authors.leftJoin(
  (a) => a.books,
  (a, b) => b.title.eq(a.name),
);
expectTypeOf(resultOf(narrowed.select((_, b) => b.title))).toEqualTypeOf<string | null>();
expectTypeOf(resultOf(authors.leftJoin(totals, (a, t) => t.name.eq(a.name)).select((_, t) => t.name))).toEqualTypeOf<
  string | null
>();
// @ts-expect-error: a join needs a condition
books.join(Author);
// @ts-expect-error: a column is no relation
books.join((b) => b.title);

// Subqueries
const years = from(Book).select((b) => b.year);
books.where((b) => and(b.year.in(years), b.year.gt(all(years)), b.id.lt(any(years)), exists(years)));
expectTypeOf(
  resultOf(
    authors.select(() =>
      from(Tag)
        .select(() => count())
        .scalar(),
    ),
  ),
).toEqualTypeOf<number | null>();
expectTypeOf(resultOf(from(totals).select((t) => t.name))).toEqualTypeOf<string>();
// @ts-expect-error: a title is no year
books.where((b) => b.title.in(years));
// @ts-expect-error: the subquery does not select it
cte(totals).select((t) => t.price);

// Sets and recursion
const ids = books.select((b) => b.id);
expectTypeOf(resultOf(ids.union(years))).toEqualTypeOf<number | null>();
expectTypeOf(resultOf(ids.except(years))).toEqualTypeOf<number>();
// @ts-expect-error: the sides differ
ids.union(books.select((b) => b.title));
const numbers = recursive(
  books.select(() => 1),
  (n) => n.select((one) => one.plus(1)),
);
expectTypeOf(resultOf(numbers)).toEqualTypeOf<number>();
// @ts-expect-error: the step gives another type
recursive(ids, (n) => n.select((id) => id.cast('text')));
expectTypeOf(resultOf(walk(books, (b) => b.author.books))).toEqualTypeOf<Walked<Book>>();
// @ts-expect-error: the relation leads to another entity
walk(books, (b) => b.tags);

// Reuse
const named = (row: Row<{ name: string }>) => row.name.ne('');
const active = (a: Row<Author>) => a.active.eq(true);
books.where((b) => and(named(b.author), active(b.editor), b.tags.some(named)));
session.query(Tag).where(named);
// @ts-expect-error: a book has no name
books.where(named);

export function firstTen<T, R, Rows extends unknown[]>(query: Query<T, R, Rows>): Promise<R[]> {
  return query.limit(10).all();
}

function withName<T, R, Rows extends [Row<{ name: string }>]>(query: Query<T, R, Rows>, name: string) {
  return query.where((row) => row.name.eq(name));
}
expectTypeOf(resultOf(withName(authors, 'x'))).toEqualTypeOf<Author>();
// @ts-expect-error: a book has no name
withName(books, 'x');

export function newest<T extends { id: number }>(repository: Repository<T>, filter: Filter<T>): Promise<T | null> {
  return repository
    .query()
    .where(filter)
    .orderBy((row) => field(row, 'id').desc())
    .first();
}

export function keysOf<T extends { id: number }>(query: Query<T>): Promise<T['id'][]> {
  return query.select((row) => field(row, 'id')).all();
}
