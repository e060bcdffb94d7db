import { and, type Loaded, not, type Row, same, sql } from 'tenon-orm';
import { expectTypeOf } from 'vitest';
import { Author, Book, session, Tag } from './model.js';

const books = session.query(Book);
const recent = (b: Row<Book>) => b.year.gte(2000);

books.where((b) =>
  and(
    recent(b),
    not(b.author.active),
    b.tags.some((t) => t.name.eq('sf')),
    sql`true`,
  ),
);
books.where((b) =>
  and(b.status.in(['draft']), b.added.lt(new Date()), b.sold.gt(1n), b.year.eq(b.id), b.details.isNull()),
);
books.where((b) =>
  and(b.author.site.eq(new URL('https://example.com')), same(b.editor, b.author), b.keywords.eq(['a'])),
);
books.where({ title: 'x', author: new Author('x') });
books.whereIf('' as string | undefined, (b, title) => b.title.contains(title));
books.orderBy((b) => [b.year.desc(), b.author.name, b.tags.count()]);
session.query(Author).where((a) => a.books.some(recent));

// @ts-expect-error: no such property
books.where((b) => b.titel.eq('x'));
// @ts-expect-error: a method is not mapped
books.where((b) => b.author.greet.isNull());
// @ts-expect-error: a year is a number
books.where((b) => b.year.eq('2000'));
// @ts-expect-error: a column of another type
books.where((b) => b.year.eq(b.title));
// @ts-expect-error: undefined is never an operand
books.where((b) => b.year.eq(undefined));
// @ts-expect-error: nothing is greater than null
books.where((b) => b.year.gt(null));
// @ts-expect-error: only text can be matched
books.where((b) => b.year.contains('1'));
// @ts-expect-error: not a member of the enum
books.where((b) => b.status.eq('lost'));
// @ts-expect-error: a boolean is not a condition
books.where(() => true);
// @ts-expect-error: text is not a condition
books.where((b) => b.title);
// @ts-expect-error: an example refuses null
books.where({ year: null });
// @ts-expect-error: no such property
books.where({ titel: 'x' });
// @ts-expect-error: a tag is not an author
books.where((b) => same(b.author, new Tag()));
// @ts-expect-error: a filter for another entity
session.query(Tag).where(recent);

const plain = await books.one();
expectTypeOf(plain).toEqualTypeOf<Book>();
expectTypeOf(await books.first()).toEqualTypeOf<Book | null>();
expectTypeOf(await books.count()).toEqualTypeOf<number>();
// @ts-expect-error: the author is not loaded
plain.author.name;

const loaded = await books
  .include({ author: { books: { tags: true } }, editor: true })
  .include({ tags: true })
  .one();
expectTypeOf(loaded.author.books.map((b) => b.tags[0].name)).toEqualTypeOf<string[]>();
expectTypeOf(loaded.tags.length).toEqualTypeOf<number>();
expectTypeOf(loaded).toExtend<Book>();
expectTypeOf(loaded).toExtend<Loaded<Book, { author: true }>>();
// @ts-expect-error: a loaded relation may still be null
loaded.editor.name;
// @ts-expect-error: the editor's books are not loaded
loaded.editor?.books.length;
// @ts-expect-error: a column is not a relation
books.include({ title: true });
// @ts-expect-error: no such relation, beside one that exists
books.include({ author: { books: true, boks: true } });
// @ts-expect-error: what may be false is not loaded
(await books.include({ author: Math.random() > 0.5 }).one()).author.name;
