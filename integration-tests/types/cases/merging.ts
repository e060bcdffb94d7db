import { serialize } from 'tenon-orm';
import { expectTypeOf } from 'vitest';
import { Author, Book, session, Tag } from './model.js';

const book = await session.merge(
  Book,
  { id: 1, sold: '5', added: '2026-01-01', author: 1, tags: [{ name: 'a' }] },
  { include: { tags: true } },
);
expectTypeOf(book.tags).toExtend<Tag[]>();
expectTypeOf(await session.merge(Book, book)).toEqualTypeOf<Book>();
expectTypeOf(await session.repository(Tag).merge({ name: 'a' })).toEqualTypeOf<Tag>();

const data = serialize(book, { tags: true, editor: { books: true } });
expectTypeOf(data.sold).toEqualTypeOf<string>();
expectTypeOf(data.added).toEqualTypeOf<string>();
expectTypeOf(data.year).toEqualTypeOf<number | null>();
expectTypeOf(data.keywords).toEqualTypeOf<string[]>();
expectTypeOf(data.status).toEqualTypeOf<'draft' | 'out'>();
expectTypeOf(data.tags[0].name).toEqualTypeOf<string>();
expectTypeOf(data.editor?.books[0].added).toEqualTypeOf<string | undefined>();
expectTypeOf(serialize([book])[0].title).toEqualTypeOf<string>();
await session.merge(Book, data, { include: { tags: true } });
expectTypeOf(await session.upsert(Tag, [{ name: 'a' }], { on: 'name' })).toEqualTypeOf<number>();

// @ts-expect-error: no such property
session.merge(Book, { titel: 'x' });
// @ts-expect-error: not text
session.merge(Book, { title: 1 });
// @ts-expect-error: no such property of a member
session.merge(Book, { tags: [{ nme: 'x' }] });
// @ts-expect-error: no such relation
session.merge(Book, {}, { include: { writer: true } });
// @ts-expect-error: no such relation
serialize(book, { writer: true });
// @ts-expect-error: not included
serialize(book).tags.length;
// @ts-expect-error: a method is no data
serialize(new Author('x')).greet;
// @ts-expect-error: no such property
session.upsert(Tag, [], { on: 'nme' });
