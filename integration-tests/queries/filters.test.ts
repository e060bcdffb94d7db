import { and, type ConditionLike, not, or, QueryError, type Row, same, sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, author, Book, book } from '../support/library.js';
import { openShelf } from './shelf.js';

const ALL = [1, 2, 3, 4, 5];

onEachEngine('filters', (engine) => {
  const cases: [string, (b: Row<Book>) => ConditionLike, number[]][] = [
    ['eq', (b) => b.year.eq(1990), [2]],
    ['eq(null)', (b) => b.year.eq(null), [3]],
    ['ne', (b) => b.year.ne(1990), [1, 3, 4, 5]],
    ['ne(null)', (b) => b.year.ne(null), [1, 2, 4, 5]],
    ['gt', (b) => b.year.gt(1990), [4, 5]],
    ['gte', (b) => b.year.gte(1990), [2, 4, 5]],
    ['lt', (b) => b.year.lt(1990), [1]],
    ['lte', (b) => b.year.lte(1990), [1, 2]],
    ['between', (b) => b.year.between(1990, 1996), [2, 4]],
    ['in', (b) => b.year.in([1971, 2008, 1]), [1, 5]],
    ['in a Set', (b) => b.title.in(new Set(['Notes', 'x'])), [3]],
    ['in with a null', (b) => b.year.in([1971, null]), [1, 3]],
    ['in nothing', (b) => b.year.in([]), []],
    ['notIn', (b) => b.year.notIn([1971, 2008]), [2, 3, 4]],
    ['notIn with a null', (b) => b.year.notIn([1971, 1990, null]), [4, 5]],
    ['notIn nothing', (b) => b.year.notIn([]), ALL],
    ['isNull', (b) => b.year.isNull(), [3]],
    ['isNotNull', (b) => b.year.isNotNull(), [1, 2, 4, 5]],
    ['a decimal, by its value', (b) => b.price.gt('9.995'), [2, 3, 4]],
    ['decimals in a list', (b) => b.price.in(['13.4', '7']), [1, 3, 4]],
    ['a number beyond the column', (b) => or(b.year.eq(2 ** 40), b.id.in([1, 2 ** 40])), [1]],
    ['two columns', (b) => b.id.eq(b.version), [1]],
    ['two nullable columns that differ', (b) => b.editor.id.ne(b.author.id), ALL],
    ['and()', () => and(), ALL],
    ['or()', () => or(), []],
    ['or inside and', (b) => and(or(b.year.lt(1980), b.year.gt(2000)), b.price.lt('8')), [1]],
    ['a to-one relation', (b) => b.author.name.startsWith('U'), [1, 2, 3]],
    ['a nullable to-one beside an or', (b) => or(b.editor.name.eq('Iain'), b.year.eq(2008)), [1, 5]],
    ['a missing to-one', (b) => b.editor.isNull(), [2, 3, 5]],
    ['same, with null', (b) => same(b.editor, null), [2, 3, 5]],
    ['some', (b) => b.tags.some((t) => t.name.eq('sf')), [1, 4, 5]],
    ['some, with no filter', (b) => b.tags.some(), [1, 2, 4, 5]],
    ['every', (b) => b.tags.every({ name: 'sf' }), [3, 4, 5]],
    ['every, over nulls', (b) => b.author.books.every((o) => o.year.gt(1900)), [4, 5]],
    ['none', (b) => b.tags.none({ name: 'sf' }), [2, 3]],
    ['count', (b) => b.tags.count().gt(1), [1]],
    ['a correlated collection', (b) => b.author.books.some((o) => o.year.gt(b.year)), [1, 4]],
    [
      'an outer relation inside a collection',
      (b) => b.tags.some((t) => t.books.some((o) => same(o.author, b.editor))),
      [1, 4],
    ],
    ['raw SQL', (b) => sql`length(${b.title}) = ${5} or ${b.year} = ${2008} -- why`, [1, 3, 5]],
    ['raw SQL beside another condition', (b) => and(sql`${b.id} = 1 or ${b.id} = 4`, b.author.name.eq('Iain')), [4]],
  ];

  test.each(cases)('%s keeps the right rows, and not() keeps exactly the others', async (_, filter, expected) => {
    const { ids } = await openShelf(engine);
    expect(await ids(filter)).toEqual(expected);
    expect(await ids((b) => not(filter(b)))).toEqual(ALL.filter((id) => !expected.includes(id)));
  });

  test('an example object is equality on columns and on to-one relations', async () => {
    const { session, ids } = await openShelf(engine);
    const iain = await session.getOrThrow(Author, 2);
    expect(await ids({ price: '13.4', author: iain })).toEqual([4]);
    expect(await ids({ editor: session.reference(Author, 1) })).toEqual([4]);
    expect(await ids((b) => b.editor.notIn([iain]))).toEqual([2, 3, 4, 5]);
    expect(await ids({})).toEqual(ALL);
  });

  test('whereIf skips undefined and null, and keeps 0, an empty string and false', async () => {
    const { session } = await openShelf(engine);
    const count = (value: unknown) =>
      session
        .query(Book)
        .whereIf(value, (b) => b.id.eq(1))
        .count();
    expect(await Promise.all([undefined, null, 0, '', false].map(count))).toEqual([5, 5, 1, 1, 1]);
  });

  test('the key of a to-one relation needs no join, and one relation is joined once', async () => {
    const { session } = await openShelf(engine);
    const joins = (filter: (b: Row<Book>) => ConditionLike) =>
      session.query(Book).where(filter).toSql().sql.split(' join ').length - 1;
    expect(joins((b) => b.author.id.eq(1))).toBe(0);
    expect(joins((b) => and(b.author.name.eq('x'), b.author.email.eq('y')))).toBe(1);
  });

  test('text matching is literal and case-sensitive, unless ignoreCase', async () => {
    const { seed, ids } = await openShelf(engine);
    await seed(
      author(
        'Other',
        ['50%_\\ off', '50ab\\ off', 'a*[b]?', 'ÉCOLE', 'Straße', 'ΟΔΟΣ'].map((title) => book(title)),
      ),
    );
    expect(await ids((b) => b.title.contains('50%_\\'))).toEqual([6]);
    expect(await ids((b) => b.title.endsWith('*[b]?'))).toEqual([8]);
    expect(await ids((b) => b.title.startsWith('lathe'))).toEqual([]);
    expect(await ids((b) => b.title.like('50__\\\\%'))).toEqual([6, 7]);
    expect(await ids((b) => b.title.like('_COLE'))).toEqual([9]);
    expect(await ids((b) => b.title.contains('écol', { ignoreCase: true }))).toEqual([9]);
    expect(await ids((b) => b.title.like('STRASSE', { ignoreCase: true }))).toEqual([10]);
    expect(await ids((b) => b.title.endsWith('σ', { ignoreCase: true }))).toEqual([11]);
  });

  test('a list of 100,000 keys is one parameter', async () => {
    const { session, ids } = await openShelf(engine);
    const keys = Array.from({ length: 100_000 }, (_, i) => i + 4);
    expect(await ids((b) => b.id.in(keys))).toEqual([4, 5]);
    expect(
      session
        .query(Book)
        .where((b) => b.id.in(keys))
        .toSql().parameters,
    ).toHaveLength(1);
  });

  test('2,000 alternatives hit no limit on depth', async () => {
    const { ids } = await openShelf(engine);
    expect(await ids((b) => or(...Array.from({ length: 2000 }, (_, year) => b.year.eq(year))))).toEqual([1, 2, 4]);
  });

  const refused: [string, unknown, RegExp][] = [
    ['an undefined operand', (b: Row<Book>) => b.year.eq(undefined as never), /Book\.year is undefined.*whereIf/],
    ['undefined in a list', (b: Row<Book>) => b.year.in([1, undefined as never]), /Book\.year is undefined/],
    ['an undefined list', (b: Row<Book>) => b.year.in(undefined as never), /list for Book\.year/],
    ['undefined in an example', { year: undefined }, /Book\.year is undefined/],
    ['null in an example', { year: null }, /Book\.year is null.*isNull/],
    ['a null relation in an example', { editor: null }, /Book\.editor is null/],
    ['no filter at all', undefined, /callback or a plain object/],
    ['an undefined filter on a collection', (b: Row<Book>) => b.tags.some(undefined), /callback or a plain object/],
    ['a callback that returns nothing', () => {}, /Return it from the callback/],
    ['&&', (b: Row<Book>) => b.id.eq(1) && b.year.gt(0), /dropped.*and\(a, b\)/],
    ['&& after raw SQL', (b: Row<Book>) => sql`true` && b.year.gt(0), /dropped/],
    ['!', (b: Row<Book>) => !b.id.eq(1), /Expected a condition/],
    ['>', (b: Row<Book>) => (b.year as never) > 1, /no value in JavaScript/],
    ['a parsed object for a string', { title: JSON.parse('{"ne": null}') }, /Book\.title.*a plain object/],
    ['text for a number', (b: Row<Book>) => b.year.gt('1' as never), /Book\.year.*Expected a number/],
    ['a column of another type', (b: Row<Book>) => b.year.eq(b.title as never), /Cannot compare Book\.year/],
    ['matching a decimal', (b: Row<Book>) => b.price.contains('1'), /Only text/],
    ['a lone backslash', (b: Row<Book>) => b.title.like('a\\'), /lone backslash/],
    ['an unknown property', (b: Record<string, never>) => b.titel, /no mapped property "titel". Did you mean title/],
    ['__proto__ from JSON', JSON.parse('{"__proto__": 1}'), /no mapped property "__proto__"/],
    ['an entity that has no key yet', { author: author('New') }, /no id yet/],
    ['a plain object for an entity', { author: { id: 1 } }, /session\.reference/],
    ['a string given to sql', () => sql('1 = 1' as never), /as a tag/],
    ['an object bound in sql', () => sql`${{ a: 1 }}`, /a plain object/],
  ];

  test.each(refused)('%s is a QueryError, and nothing is sent', async (_, filter, message) => {
    const { session, sent } = await openShelf(engine);
    const statements = await sent(async () => {
      const error = await failureOf(() =>
        session
          .query(Book)
          .where(filter as never)
          .all(),
      );
      expect(error).toBeInstanceOf(QueryError);
      expect(error.message).toMatch(message);
    });
    expect(statements).toEqual([]);
  });

  test('a value never becomes SQL text', async () => {
    const { session, ids } = await openShelf(engine);
    const text = "x' or '1' = '1";
    const filter = (b: Row<Book>) =>
      or(b.title.eq(text), b.title.in([text, '"}']), b.title.contains(text), sql`${b.title} = ${text}`);
    expect(await ids(filter)).toEqual([]);
    expect(session.query(Book).where(filter).toSql().sql).not.toContain("'1'");
  });
});
