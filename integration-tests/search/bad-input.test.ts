import { SearchError } from 'tenon-orm';
import { defineSearch, type SearchCondition } from 'tenon-orm/search';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Book, bookSearch, idsOf, openShop, problemsOf } from './shop.js';

const many = <T>(length: number, member: (i: number) => T): T[] => Array.from({ length }, (_, i) => member(i));
const nested = (depth: number, leaf: SearchCondition): SearchCondition =>
  many(depth - 1, (i) => i).reduce(
    (inner: SearchCondition, i) => (i % 2 ? { and: ['id > 0', inner] } : { or: ['id < 0', inner] }),
    leaf,
  );

onEachEngine('a bad request', (engine) => {
  test('in a URL leads from a habit to its fix', async () => {
    const { found, refused } = await openShop(engine);
    for (const [query, fix] of [
      ['sort=id', 'use "orderBy"'],
      ['limit=1', 'use "pageSize"'],
      ['per_page=1', 'use "pageSize"'],
      ['offset=1', 'use "page"'],
      ['where=limit = 1', 'Use one of: id'],
      ['addedAt[gte]=2026-04-03T13:45:00+01:00', 'write it as %2B'],
      ['addedAt[gte]=2026-04-03 13:45+0100', 'write it as %2B'],
      ['where=addedAt >= 2026-04-03T13:45:00.5+01:00', 'write it as %2B'],
    ])
      expect(await refused(new URLSearchParams(query)), query).toMatchObject([
        { message: expect.stringContaining(fix) },
      ]);
    expect(await found(new URLSearchParams('addedAt[gte]=2000-04-03T13:45:00%2B01:00'))).toContain(1);
  });

  test('is one error with every problem and its place', async () => {
    const { base } = await openShop(engine);
    const error = await failureOf(() =>
      bookSearch.run(base, {
        select: ['title', 'yaer'],
        where: {
          or: [
            { field: 'year', op: 'gte', value: 'x' },
            { not: { field: 'titel', op: 'contain', value: 'a' } },
            'id = 1 and prize > 2 and year ? 3 or sold = x',
          ],
        },
        orderBy: [{ field: 'tags', direction: 'down' }],
        page: 0,
        pagesze: 1,
      }),
    );
    expect(error).toBeInstanceOf(SearchError);
    const problem = (path: string, text: string, position?: number) => ({
      path,
      position,
      message: expect.stringContaining(text),
    });
    const expected = [
      problem('pagesze', 'Did you mean pageSize?'),
      problem('select[1]', 'Did you mean year?'),
      problem('where.or[0].value', 'whole number'),
      problem('where.or[1].not.field', 'Did you mean title?'),
      problem('where.or[1].not.op', 'Did you mean contains?'),
      problem('where.or[2]', 'Did you mean price?', 11),
      problem('where.or[2]', 'Expected a comparison', 30),
      problem('where.or[2]', 'whole number', 44),
      problem('orderBy[0].field', 'cannot be sorted'),
      problem('orderBy[0].direction', '"asc" or "desc"'),
      problem('page', '1 or more'),
    ];
    expect(error.problems).toEqual(expect.arrayContaining(expected));
    expect(error.problems).toHaveLength(expected.length);
    expect(error.message).toContain('where.or[2], at character 12: There is no field "prize".');
  });

  test('in text is told by its position', async () => {
    const { refused } = await openShop(engine);
    for (const [where, position, message] of [
      ['title = "Dune', 8, /quote is never closed/],
      ['(id = 1', 0, /never closed/],
      ['id = 1)', 6, /closes nothing/],
      ['id = 1 and', 10, /name of a field, but the text ends/],
      ['id = and year = 1', 5, /a value/],
      ['title = dune more', 13, /needs quotes/],
      ['id => 1', 4, /a value/],
      ['id in 1', 6, /list in brackets/],
      ['id in (1 2)', 9, /a comma/],
      ['id in (1', 8, /a comma/],
      ['id between 1', 12, /between 1 and 5/],
      ['inPrint', 7, /a comparison/],
      ['year > null', 7, /isNull/],
      ['year contains 1', 5, /does not apply/],
      ['title like "a\\"', 11, /backslash/],
      ['title > a ignore case', 6, /cannot ignore case/],
      ['id = 1 ; drop table book', 7, /"and" or "or"/],
    ] as const)
      expect
        .soft(await refused({ where }), where)
        .toEqual([{ path: 'where', position, message: expect.stringMatching(message) }]);
    expect(await refused({ orderBy: 'id, year down' })).toMatchObject([{ path: 'orderBy', position: 9 }]);
  });

  test('of the wrong form is refused, and never read as a wider one', async () => {
    const { refused } = await openShop(engine);
    for (const [request, path] of [
      [5, ''],
      [[], ''],
      ['{"where":', ''],
      ['null', ''],
      [new Map(), ''],
      [Buffer.from([0x7b, 0xff, 0x7d]), ''],
      [{ filter: 'id = 1' }, 'filter'],
      [{ where: 'id = 1', WHERE: 'id = 2' }, 'WHERE'],
      [{ where: {} }, 'where'],
      [{ where: false }, 'where'],
      [{ where: { and: [], or: [] } }, 'where'],
      [{ where: { and: [null] } }, 'where.and[0]'],
      [{ where: { field: 'id' } }, 'where.value'],
      [{ where: { field: 'id', value: [1] } }, 'where.value'],
      [{ where: { field: 'id', value: { gt: 0 } } }, 'where.value'],
      [{ where: { field: 'id', op: 'isNull', value: false } }, 'where.value'],
      [{ where: { field: 'id', op: 'in', value: 1 } }, 'where.value'],
      [{ where: { field: 'id', op: 'between', value: [1] } }, 'where.value'],
      [{ where: { field: ['id'], value: 1 } }, 'where.field'],
      [{ where: { field: 'details', value: '{}' } }, 'where.op'],
      [{ where: { field: 'title', value: 'a', ignoreCase: 'maybe' } }, 'where.ignoreCase'],
      [{ select: [] }, 'select'],
      [{ search: 5 }, 'search'],
      [{ search: '\0' }, 'search'],
      [{ page: 1.5 }, 'page'],
      [{ pageSize: '-1' }, 'pageSize'],
      [{ page: 1, after: null }, 'page'],
      [new URLSearchParams('page=1&page=2'), 'page'],
      [new URLSearchParams('yeer=1'), 'yeer'],
      [new URLSearchParams('year[near]=1'), 'year[near]'],
    ] as const)
      expect.soft(await refused(request), JSON.stringify(request)).toMatchObject([{ path }]);
  });

  test('cannot tell a property that is not listed from one that does not exist', async () => {
    const { refused } = await openShop(engine);
    for (const name of [
      'secretCost',
      'secretCos',
      'shop',
      'book.secret_cost',
      'author.passwordHash',
      'details.pages',
      'constructor',
      '__proto__',
      'toString',
      'nothing',
    ]) {
      const problems = [
        ...(await refused({ select: [name], where: { field: name, value: 1 }, orderBy: name })),
        ...(await refused(new URLSearchParams([[name, '1']]))),
      ];
      expect(problems).toHaveLength(4);
      for (const { message } of problems) {
        expect(message).toContain(`There is no field "${name}". `);
        expect(message.replace(name, '')).not.toMatch(/secret|password|shop/i);
      }
    }
    expect(await refused('{"__proto__":{"where":"id = 1"},"constructor":1}')).toMatchObject([
      { path: '__proto__' },
      { path: 'constructor' },
    ]);
  });

  test('past a limit is refused without being read on', async () => {
    const { refused } = await openShop(engine);
    const cycle: { not?: unknown } = {};
    cycle.not = cycle;
    for (const [request, message] of [
      [{ where: nested(33, 'id = 1') }, /32 deep/],
      [{ where: cycle }, /32 deep/],
      [{ where: '('.repeat(7000) }, /32 deep/],
      [{ where: 'not '.repeat(1000) }, /32 deep/],
      [`{"where":${'['.repeat(50_000)}${']'.repeat(50_000)}}`, /32 deep/],
      [{ where: many(501, () => 'id = 1').join(' or ') }, /500 conditions/],
      [{ where: many(500, () => ({ field: 'unknown', value: 1 })) }, /500 conditions/],
      [{ where: { field: 'id', op: 'in', value: new Array(2 ** 31) } }, /1000 members/],
      [{ where: `id in (${many(1001, () => 1)})` }, /1000 members/],
      [{ select: 'id,'.repeat(1001) }, /1000 members/],
      [new URLSearchParams('id=1&'.repeat(1001)), /1000 members/],
      [{ search: 'a'.repeat(8001) }, /8000 characters/],
      [' '.repeat(1_000_001), /1000000 characters/],
      [{ where: { field: 'title', op: 'in', value: many(200, () => 'a'.repeat(8000)) } }, /1000000 characters/],
      [{ pageSize: 1001, select: 'unknown' }, /at most 1000 rows/],
    ] as const)
      expect.soft(await refused(request)).toMatchObject([{ message: expect.stringMatching(message) }]);
  });
});

onEachEngine('the limits of a search', (engine) => {
  test('leave no request below them too large for the engine', async () => {
    const { found } = await openShop(engine);
    for (const where of [
      nested(32, 'tags = sf and id = 2'),
      { or: many(499, (i) => ({ field: 'id', value: 2 - i })) },
      { field: 'addedAt', op: 'notIn', value: many(499, (i) => `${2026 + i}-03-28`) },
      many(70, () => ({ field: 'id', op: 'in', value: many(1000, (i) => 2 - i) })),
      { not: { field: 'title', op: 'contains', value: 'ΐ'.repeat(8000), ignoreCase: true } },
      { not: { field: 'title', op: 'like', value: '%_'.repeat(4000) } },
    ])
      expect(await found({ where })).toContain(2);
  });

  test('can be lowered and raised', async () => {
    const { base } = await openShop(engine);
    const tight = defineSearch(Book, { fields: ['id'], maxPageSize: 2, maxDepth: 1, maxListLength: 3 });
    expect(idsOf(await tight.run(base, { where: 'id in (1, 2, 3)' }))).toEqual([1, 2]);
    for (const request of [{ pageSize: 3 }, { where: '(id = 1)' }, { where: 'id in (1, 2, 3, 4)' }])
      expect(await problemsOf(() => tight.run(base, request))).toHaveLength(1);

    const wide = defineSearch(Book, { fields: ['id'], maxDepth: 200, maxConditions: 5000, maxListLength: 5000 });
    expect(idsOf(await wide.run(base, { where: nested(200, 'id = 2') }))).toEqual([2]);
    expect(idsOf(await wide.run(base, { where: { or: many(3000, (i) => `id = ${2 - i}`) } }))).toEqual([1, 2]);
  });

  test('include the digits that the engine can compare', async () => {
    const { found, refused } = await openShop(engine);
    const request = { where: 'id > 0 and price > 9.4999999999999999999999' };
    if (engine.name === 'postgres') expect(await found(request)).toEqual([1, 3, 4, 6]);
    else
      expect(await refused(request)).toEqual([
        { path: 'where', position: 19, message: expect.stringContaining('fewer digits') },
      ]);
  });
});
