import { from, sql } from 'tenon-orm';
import { expectTypeOf } from 'vitest';
import { Author, Book, session, Tag } from './model.js';

const books = session.query(Book);

for await (const book of books.include({ author: true }).stream({ batchSize: 10 })) {
  expectTypeOf(book.author.name).toEqualTypeOf<string>();
  // @ts-expect-error streamed entities are read-only
  book.title = '';
}
for await (const year of books.select((b) => b.year).stream()) expectTypeOf(year).toEqualTypeOf<number | null>();

expectTypeOf(await books.untracked().one()).toEqualTypeOf<Readonly<Book>>();
expectTypeOf(await session.query(Book, { table: 'old' }).one()).toEqualTypeOf<Readonly<Book>>();
// @ts-expect-error an unknown option
session.query(Book, { name: 'old' });

expectTypeOf(books.update({ year: null, editor: null, author: new Author('A') })).toEqualTypeOf<Promise<number>>();
expectTypeOf(books.allRows().delete()).toEqualTypeOf<Promise<number>>();
books.update((b) => ({ year: b.year.plus(1), price: b.price.times('2'), editor: b.author }));
// @ts-expect-error not a number
books.update({ year: '1990' });
// @ts-expect-error not nullable
books.update({ title: null });
// @ts-expect-error an unknown property
books.update({ titel: '' });
// @ts-expect-error a value outside the enum
books.update({ status: 'lost' });
// @ts-expect-error an expression of another type
books.update((b) => ({ year: b.title }));
// @ts-expect-error another entity
books.update({ author: new Tag() });

const limited = books.lock('share', { noWait: true }).timeout(5).abortOn(AbortSignal.abort());
expectTypeOf(await limited.all()).toEqualTypeOf<Book[]>();
expectTypeOf(await books.explain()).toEqualTypeOf<string>();
// @ts-expect-error an unknown mode
books.lock('exclusive');
// @ts-expect-error the controller, not its signal
books.abortOn(new AbortController());

type Declared = { id: bigint | null; at: Date | null };
expectTypeOf(await session.execute(sql``, Book)).toEqualTypeOf<Book[]>();
expectTypeOf(await session.execute(sql``, { id: 'bigint', at: 'timestamp' })).toEqualTypeOf<Declared[]>();
expectTypeOf(await session.query(from(sql``, { id: 'bigint', at: 'timestamp' })).all()).toEqualTypeOf<Declared[]>();
// @ts-expect-error an unknown type
session.execute(sql``, { id: 'int' });
// @ts-expect-error a string could hold a value
session.execute('select 1');
