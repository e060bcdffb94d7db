import { defineSearch } from 'tenon-orm/search';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { Book, bookSearch, idsOf, openShop } from './shop.js';

/** One condition as JSON, as text and in a URL, and what it finds. */
const COMPARISONS: [field: string, op: string, value: unknown, text: string, ids: number[]][] = [
  ['year', 'eq', 1970, 'year = 1970', [2, 6]],
  ['year', 'ne', 1970, 'year != 1970', [1, 3, 4, 5]],
  ['year', 'gt', 1970, 'year > 1970', [4]],
  ['year', 'gte', 1970, 'year >= 1970', [2, 4, 6]],
  ['price', 'lt', '9.5', 'price < 9.5', [2, 5]],
  ['price', 'lte', 9.5, 'price <= 9.5', [1, 2, 5]],
  ['year', 'between', [1965, 1970], 'year between 1965 and 1970', [1, 2, 6]],
  ['year', 'in', [0, 2001], 'year in (0, 2001)', [4, 5]],
  ['year', 'notIn', [0, 2001], 'year not in (0, 2001)', [1, 2, 3, 6]],
  ['year', 'isNull', undefined, 'year is null', [3]],
  ['details', 'isNotNull', undefined, 'details is not null', [1]],
  ['title', 'like', '_une%', 'title like "_une%"', [1, 4]],
  ['title', 'contains', '%', 'title contains "%"', [2]],
  ['title', 'startsWith', 'Dune', 'title starts with Dune', [1]],
  ['title', 'endsWith', '_peak', 'title endsWith _peak', [2]],
];

onEachEngine('a request', (engine) => {
  test('has every comparison as JSON, as text and in a URL', async () => {
    const { found } = await openShop(engine);
    for (const [field, op, value, text, ids] of COMPARISONS) {
      const where = { field, op, value };
      const pairs = [value ?? ''].flat().map((one): [string, string] => [`${field}[${op}]`, String(one)]);
      for (const request of [
        { where },
        { where: text },
        new URLSearchParams(pairs),
        new URLSearchParams({ where: text }),
        new URLSearchParams({ where: JSON.stringify(where) }),
      ])
        expect(await found(request), text).toEqual(ids);
    }
  });

  test('nests and, or and not, with and binding tighter', async () => {
    const { expectFound } = await openShop(engine);
    await expectFound([
      ['year = 0 or year = 1970 and inPrint = true', [5, 6]],
      ['(year = 0 or year = 1970) and inPrint = true', [6]],
      ['not year = 0 and inPrint = false', [2]],
      ['not not year between 1 and 1965 or id = 2', [1, 2]],
      ['not (year > 0)', [3, 5]],
      ['title not like "%e%"', [5, 6]],
      ['year = null', [3]],
      ['year in (null, 0)', [3, 5]],
      ['title = "null"', [5]],
      ['title = "dune and more"', [4]],
      ['title = ""', [6]],
      [
        {
          and: [{ field: 'year', op: 'gte', value: '1970' }, { not: { field: 'title', op: 'contains', value: '50%' } }],
        },
        [4, 6],
      ],
      [{ or: ['id = 1', { field: 'year', value: null }] }, [1, 3]],
      [['year = 1970', 'inPrint = true'], [6]],
      [{ or: [] }, []],
      ['inPrint in () or isModern in ()', []],
      [{ not: { and: [] } }, []],
      [{ field: 'id', op: 'notIn', value: [] }, [1, 2, 3, 4, 5, 6]],
    ]);
  });

  test('matches a term against all the searchable fields, in any letter case', async () => {
    const { found } = await openShop(engine);
    expect(await found({ search: ' DUNE ' })).toEqual([1, 4]);
    expect(await found({ search: 'émile' })).toEqual([3]);
    expect(await found({ search: "o'neil" })).toEqual([1, 3, 4]);
    expect(await found({ search: 'SF' })).toEqual([1, 2]);
    expect(await found({ search: '%' })).toEqual([2]);
    expect(await found({ search: 'e by' })).toEqual([]);
    expect(await found({ search: 'dune', where: 'year > 2000 or year = 0' })).toEqual([4]);
  });

  test('selects and sorts by a list or by text', async () => {
    const { base } = await openShop(engine);
    for (const request of [
      {
        select: ['year', 'id'],
        orderBy: [{ field: 'year', direction: 'desc' }, { field: 'id' }],
        where: 'year > 1965',
      },
      { select: 'year, id, year', orderBy: 'year desc, id, year asc', where: 'year > 1965' },
      { select: 'year,id,', orderBy: ['-year', 'id ascending'], where: 'year > 1965' },
      new URLSearchParams('select=year&select=id&orderBy=-year&orderBy=id&year[gt]=1965'),
      new URLSearchParams('select[]=year&select[]=id&orderBy[]=-year&orderBy[]=id&year[]=1970&year[]=2001'),
    ]) {
      const { items } = await bookSearch.run(base, request);
      expect(JSON.stringify(items)).toBe('[{"year":2001,"id":4},{"year":1970,"id":2},{"year":1970,"id":6}]');
    }
  });

  test('in a URL joins its conditions by and, and makes a list of a repeated name', async () => {
    const { found } = await openShop(engine);
    for (const [query, ids] of [
      ['year=1970&inPrint=on', [6]],
      ['year=1970&year=0', [2, 5, 6]],
      ['year=1970&Year=0', [2, 5, 6]],
      ['year[notIn]=1970&YEAR[notin]=0', [1, 3, 4]],
      ['year[gte]=1&year[lt]=2000&where=id>1&where=id<6', [2]],
      ['title=dune+and+more', [4]],
      ['title=null', [5]],
      ['where=&search=&select=&orderBy=&page=&pageSize=2', [1, 2]],
    ] as const)
      expect(await found(new URLSearchParams(query)), query).toEqual(ids);
  });

  test('may be missing or empty', async () => {
    const { found } = await openShop(engine);
    for (const request of [
      undefined,
      null,
      {},
      '',
      new Uint8Array(),
      new URLSearchParams(),
      { where: null, page: null },
    ])
      expect(await found(request)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test('gets a numbered page, of the size that the definition sets', async () => {
    const { base } = await openShop(engine);
    const search = defineSearch(Book, { fields: ['id'], pageSize: 4 });
    expect(await search.run(base, { page: '2' })).toEqual({ items: [{ id: 5 }, { id: 6 }], total: 6, pages: 2 });
    expect(await search.run(base, { page: 2, pageSize: 1, where: 'id > 3' })).toEqual({
      items: [{ id: 5 }],
      total: 3,
      pages: 3,
    });
    expect(await search.run(base, { page: Number.MAX_SAFE_INTEGER })).toEqual({ items: [], total: 6, pages: 2 });
  });

  test('walks by cursor, and is refused a cursor of another search', async () => {
    const { base, refused } = await openShop(engine);
    const request = { select: 'id, tags', orderBy: 'author desc, price, id', where: 'id != 2', pageSize: '2' };
    const pages = [];
    let after: string | null | undefined = '';
    while (typeof after === 'string') {
      const page = await bookSearch.run(base, new URLSearchParams({ ...request, after }) as unknown);
      pages.push(idsOf(page));
      after = page.next as string | null;
    }
    expect(pages).toEqual([[5, 6], [4, 3], [1]]);

    const { next } = await bookSearch.run(base, { ...request, after: null });
    for (const changed of [{ after: next, where: 'id != 1' }, { after: 'x' }])
      expect(await refused({ ...request, ...changed })).toEqual([
        { path: 'after', message: expect.stringContaining('The cursor is damaged') },
      ]);
  });
});
