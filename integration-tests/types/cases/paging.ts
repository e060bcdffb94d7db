import { type ColumnMetadata, type CursorPage, field, type Orm, type Page } from 'tenon-orm';
import { expectTypeOf } from 'vitest';
import { type Author, Book, session } from './model.js';

declare const orm: Orm;
declare const chosen: string;
const books = session.query(Book);

expectTypeOf(await books.page({ page: 1, pageSize: 20 })).toEqualTypeOf<Page<Book>>();
expectTypeOf(await books.select((b) => b.year).cursorPage({ pageSize: 20 })).toEqualTypeOf<CursorPage<number | null>>();

const { items, next } = await books.include({ author: true }).cursorPage({ after: null, pageSize: 20 });
expectTypeOf(items[0].author).toExtend<Author>();
expectTypeOf(next).toEqualTypeOf<string | null>();
await books.cursorPage({ after: next, pageSize: 20 });

// @ts-expect-error: a page has a size
await books.page({ page: 1 });
// @ts-expect-error: text from a request is converted first
await books.page({ page: '1', pageSize: 20 });
// @ts-expect-error: a cursor is text
await books.cursorPage({ after: 7, pageSize: 20 });
// @ts-expect-error: a cursor page has no number
await books.cursorPage({ page: 1, pageSize: 20 });

expectTypeOf(await books.orderBy(chosen, chosen).all()).toEqualTypeOf<Book[]>();
books.where((b) => field(b, chosen).eq(1)).orderBy((b) => field(b.editor, chosen).desc({ nulls: 'last' }));
// @ts-expect-error: a callback gives its own direction
books.orderBy((b) => b.year, 'desc');
// @ts-expect-error: an entity is not a row
field(new Book(), chosen);

expectTypeOf(orm.metadata(Book).columnOf(chosen)).toEqualTypeOf<ColumnMetadata | undefined>();
// @ts-expect-error: metadata is read-only
orm.metadata(Book).table = 'other';
