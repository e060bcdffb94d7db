import { type CursorPage, from, type Orm, type Page } from 'tenon-orm';
import { defineCriteria, defineSearch, fromQueryoont } from 'tenon-orm/search';
import { expectTypeOf } from 'vitest';
import { Author, Book, session } from './model.js';

declare const orm: Orm;
declare const body: unknown;
const books = session.query(Book);

const search = defineSearch(Book, {
  fields: {
    title: true,
    year: { only: 'select' },
    author: { label: 'Written by', value: (b) => b.author.name },
    editor: (b) => b.editor.name,
    tags: (b) => b.tags.select((t) => t.name),
  },
});
type Item = { title?: string; year?: number | null; author?: string; editor?: string | null; tags?: string[] };

expectTypeOf(await search.run(books, { page: 2 })).toEqualTypeOf<Page<Item>>();
expectTypeOf(await search.run(books, { after: null })).toEqualTypeOf<CursorPage<Item>>();
expectTypeOf(await search.run(books, fromQueryoont(body))).toEqualTypeOf<Page<Item>>();
expectTypeOf((await search.run(books, body)).total).toEqualTypeOf<number | undefined>();
expectTypeOf((await search.run(books, new URLSearchParams())).next).toEqualTypeOf<string | null | undefined>();
expectTypeOf(search.export(books, body, { format: 'tsv' })).toExtend<AsyncIterable<string>>();
expectTypeOf(search.describe(orm).fields[0].label).toEqualTypeOf<string>();
await search.run(
  books.join((b) => b.author).select((b) => b.id),
  body,
);

const listed = defineSearch(Book, { fields: ['title', 'author.name'] });
expectTypeOf((await listed.run(books, {})).items[0].title).toEqualTypeOf<string | undefined>();

const pairs = from(Author).leftJoin((a) => a.books);
const joined = defineSearch(pairs, { fields: { name: true, title: (_, b) => b.title } });
expectTypeOf((await joined.run(session.query(pairs), {})).items).toEqualTypeOf<
  { name?: string; title?: string | null }[]
>();

// @ts-expect-error: the base query lacks the join that the fields read
await joined.run(session.query(Author), body);
// @ts-expect-error: the base query is of another entity
await search.run(session.query(Author), body);
// @ts-expect-error: no such property
defineSearch(Book, { fields: ['titel'] });
// @ts-expect-error: no such property
defineSearch(Book, { fields: { title: (b) => b.titel } });
// @ts-expect-error: no such property
defineSearch(Book, { fields: { titel: true, written: (b) => b.year } });
defineSearch(Book, { fields: { 'author.name': true, written: (b) => b.year } });
// @ts-expect-error: no such use
defineSearch(Book, { fields: { title: { only: 'show' } } });
// @ts-expect-error: no such format
search.export(books, body, { format: 'xlsx' });

interface Form {
  title?: string;
  since?: number;
}
const matching = defineCriteria<Book, Form>({ title: true, since: (b, year) => b.year.gte(year) });
expectTypeOf(await books.where(matching({ since: 1970 })).all()).toEqualTypeOf<Book[]>();
// @ts-expect-error: a form is typed
matching({ since: '1970' });
// @ts-expect-error: a book has no such property to compare
defineCriteria<Book, Form>({ since: true });
// @ts-expect-error: what means "not set" has the type of the property
defineCriteria<Book, Form>({ title: { unset: 0 } });
// @ts-expect-error: the form has no such property
defineCriteria<Book, Form>({ year: true });
