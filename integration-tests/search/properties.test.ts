import fc from 'fast-check';
import { or, SearchError, sql } from 'tenon-orm';
import { fromQueryoont } from 'tenon-orm/search';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { Book, bookSearch, CODE, idsOf, openShop, stock } from './shop.js';
import { trees } from './trees.js';

const runs = (numRuns: number) => ({ seed: 6, numRuns });

const names = fc.constantFrom(
  'id',
  'title',
  'year',
  'price',
  'sold',
  'rating',
  'inPrint',
  'status',
  'level',
  'addedAt',
  'released',
  'opens',
  'code',
  'details',
  'keywords',
  'cover',
  'site',
  'editor',
  'tags',
  'tagCount',
  'isModern',
  'shop',
  '__proto__',
);
const ops = fc.constantFrom('=', '!=', '>', '<=', 'in', 'notIn', 'between', 'isNull', 'like', 'contains', 'endsWith');
const anyText = fc.oneof(
  fc.string(),
  fc.string({ unit: 'binary' }),
  fc.constantFrom(
    '\0',
    '\ud800',
    '\\',
    '1e999',
    '1e-320',
    '-9223372036854775808',
    '0.000000000000000000001',
    '0001-01-01',
    '0001-01-01 00:00',
    '9999-12-31T23:59:59-15:00',
    '23:59:59.999999',
    'hard',
    CODE,
  ),
);
const scalars = fc.oneof(
  anyText,
  fc.integer({ min: -1, max: 2 }),
  fc.maxSafeInteger(),
  fc.double(),
  fc.boolean(),
  fc.constant(null),
);
const anyJson = fc.jsonValue({ maxDepth: 2 });
/** Mostly of the right form, since random JSON is refused at its first key. */
const mostly = <T>(likely: fc.Arbitrary<T>) =>
  fc.oneof({ arbitrary: likely, weight: 9 }, { arbitrary: anyJson, weight: 1 });
const values = mostly(fc.oneof(scalars, fc.array(scalars, { maxLength: 2 })));
const words = fc
  .array(fc.oneof(names, ops, anyText, fc.constantFrom(...'( ) , " “ and or not null desc -'.split(' '))), {
    maxLength: 8,
  })
  .map((parts) => parts.join(' '));
const damaged = fc
  .tuple(trees, fc.nat(60), fc.nat(2), fc.string({ maxLength: 2 }))
  .map(([{ text }, at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut));
const conditions = fc.oneof(
  words,
  damaged,
  fc.record({ field: mostly(names), op: mostly(ops), value: values }),
  fc.record({ field: names, value: scalars }),
);
const parts = fc.constantFrom('select', 'where', 'search', 'orderBy', 'page', 'pageSize', 'after');
const items = fc.record({
  type: mostly(fc.constantFrom('Where', 'OrWhereNot', 'WhereIn', 'WhereCondition')),
  field: mostly(names),
  oper: mostly(ops),
  value: values,
});
const requests = fc.oneof(
  anyText,
  anyJson,
  fc.uint8Array(),
  { arbitrary: fc.record({ where: conditions }), weight: 6 },
  { arbitrary: fc.dictionary(parts, fc.oneof(words, names, values), { maxKeys: 2 }), weight: 2 },
  fc
    .array(
      fc.tuple(
        fc.oneof(
          parts,
          names,
          anyText,
          fc.tuple(names, ops).map(([name, op]) => `${name}[${op}]`),
        ),
        anyText,
      ),
      { maxLength: 2 },
    )
    .map((pairs) => new URLSearchParams(pairs)),
);

/** Undefined where the request is refused. Any other error fails the test. */
async function outcomeOf<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof SearchError)) throw error;
    expect(error.problems).not.toEqual([]);
    return undefined;
  }
}

onEachEngine('any request', (engine) => {
  test('gives the same rows as text and as JSON, which are those that plain code finds', async () => {
    const { found } = await openShop(engine);
    const books = stock().filter(({ shop }) => shop === 1);
    const property = fc.asyncProperty(trees, async ({ json, text, holds }) => {
      const expected = books.filter(holds).map(({ id }) => id);
      expect(await found({ select: 'id', where: text })).toEqual(expected);
      expect(await found(JSON.stringify({ select: ['id'], where: json }))).toEqual(expected);
    });
    await fc.assert(property, runs(150));
  });

  test('gives a result or a SearchError, and nothing else', async () => {
    const { found } = await openShop(engine);
    const outcomes = { results: 0, errors: 0 };
    const check = async (work: () => Promise<unknown[]>) => {
      const ids = await outcomeOf(work);
      outcomes[ids ? 'results' : 'errors']++;
      expect(ids?.filter((id) => id === 7 || id === 8) ?? []).toEqual([]);
    };
    await fc.assert(
      fc.asyncProperty(requests, (request) => check(() => found(request))),
      runs(800),
    );
    const bodies = fc.oneof(
      anyText,
      anyJson,
      fc.record({ select: fc.array(mostly(names), { maxLength: 2 }), filter: fc.array(items, { maxLength: 2 }) }),
    );
    await fc.assert(
      fc.asyncProperty(bodies, (body) => check(() => found(fromQueryoont(body)))),
      runs(200),
    );
    expect(Math.min(outcomes.results, outcomes.errors)).toBeGreaterThan(100);
  });

  test('gives no row outside the base query, on a page of either kind or in an export', async () => {
    const { session, base } = await openShop(engine);
    const all = session.query(Book);
    const bases = [
      [all.where((b) => or(b.id.eq(2), b.id.gt(6))), [2, 7, 8]],
      [all.where(() => sql`year = 0 or year = 1965`), [1, 5, 7]],
      [
        base
          .orderBy((b) => b.id.desc())
          .offset(1)
          .limit(3),
        [3, 4, 5],
      ],
      [base.distinct(), [1, 2, 3, 4, 5, 6]],
      [base.join((b) => b.editor), [1, 3, 6]],
    ] as const;
    const books = stock();
    const property = fc.asyncProperty(fc.nat(bases.length - 1), trees, async (which, { text, holds }) => {
      const [given, inside] = bases[which];
      const query = given as typeof base;
      const request = { select: 'id', where: `${text} or id = 8`, orderBy: 'id' };
      const expected = inside.filter((id) => id === 8 || holds(books[id - 1]));
      const page = await bookSearch.run(query, { ...request, pageSize: 2 });
      expect([idsOf(page), page.total]).toEqual([expected.slice(0, 2), expected.length]);
      expect(idsOf(await bookSearch.run(query, { ...request, after: null }))).toEqual(expected);
      let file = '';
      for await (const piece of bookSearch.export(query, request)) file += piece;
      expect(file).toBe(['Id', ...expected, ''].join('\r\n'));
    });
    await fc.assert(property, runs(60));
  });
});
