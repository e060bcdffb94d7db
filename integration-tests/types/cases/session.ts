import { type Repository, repositoryFor, sql } from 'tenon-orm';
import { expectTypeOf } from 'vitest';
import { Author, Book, session, Tag } from './model.js';

expectTypeOf(await session.get(Book, 1)).toEqualTypeOf<Book | null>();
expectTypeOf(session.reference(Author, 1)).toEqualTypeOf<Author>();
expectTypeOf(await session.savepoint(async () => 1)).toEqualTypeOf<number>();

const book = await session.getOrThrow(Book, 1, { include: { author: true } });
expectTypeOf(book.author.name).toEqualTypeOf<string>();
expectTypeOf((await session.load(book, { tags: true })).tags).toExtend<Tag[]>();
expectTypeOf((await session.load([book], { tags: true }))[0].tags).toExtend<Tag[]>();
session.link(book, 'tags', new Tag());

// @ts-expect-error: a key is never undefined
session.get(Book, undefined);
// @ts-expect-error: no such relation
session.get(Book, 1, { include: { writer: true } });
// @ts-expect-error: not a collection
session.link(book, 'author', new Author('x'));
// @ts-expect-error: not a member of that collection
session.link(book, 'tags', new Author('x'));
// @ts-expect-error: SQL needs the tag
session.execute('select 1');
session.execute(sql`select 1`);

class BookRepository extends repositoryFor(Book) {
  byAuthor(author: Author) {
    return this.query().where({ author }).all();
  }
}

expectTypeOf(session.repository(Book)).toEqualTypeOf<Repository<Book>>();
expectTypeOf(await session.repository(BookRepository).byAuthor(book.author)).toEqualTypeOf<Book[]>();
expectTypeOf(await session.repository(Book).find((b) => b.year.gt(1))).toEqualTypeOf<Book[]>();
// @ts-expect-error: not this repository's entity
session.repository(Book).save(new Tag());
// @ts-expect-error: findOne needs a filter
session.repository(Book).findOne();
