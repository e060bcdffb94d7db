import { and, type Condition, MappingError, or, QueryError, type Row } from 'tenon-orm';
import { defineCriteria } from 'tenon-orm/search';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { type Book, openShop } from './shop.js';

interface Form {
  year?: number | null;
  inPrint?: boolean;
  title?: string;
  since?: number;
  prices?: [string, string];
  tags?: string[];
  hasEditor?: boolean;
  writer?: string;
}

const criteria: Parameters<typeof defineCriteria<Book, Form>>[0] = {
  year: true,
  inPrint: true,
  title: { op: 'contains', ignoreCase: true, unset: '' },
  since: { value: (b) => b.year, op: 'gte', unset: 0 },
  prices: { value: (b) => b.price, op: 'between' },
  tags: { value: (b) => b.tags.select((t) => t.name), op: 'in', unset: [] },
  hasEditor: { value: (b) => b.editor.id, op: 'isNotNull' },
  writer: (b, name) => or(b.author.name.eq(name), b.editor.name.eq(name)),
};
const matching = defineCriteria<Book, Form>(criteria);
const matchingAny = defineCriteria<Book, Form>(criteria, { join: 'or' });
const ALL = [1, 2, 3, 4, 5, 6];

onEachEngine('criteria', (engine) => {
  const openFinder = async () => {
    const { base } = await openShop(engine);
    return (filter: (b: Row<Book>) => Condition) =>
      base
        .where(filter)
        .orderBy((b) => b.id)
        .select((b) => b.id)
        .all();
  };

  test('turn each set property of a form into a condition, 0 and false too', async () => {
    const found = await openFinder();
    const cases: [Form, number[]][] = [
      [{ year: 0 }, [5]],
      [{ inPrint: false }, [2, 5]],
      [{ title: 'DUNE' }, [1, 4]],
      [{ since: 1970, inPrint: true }, [4, 6]],
      [{ prices: ['0', '9.5'] }, [1, 5]],
      [{ tags: ['sf', 'old'] }, [1, 2, 4]],
      [{ hasEditor: true }, [1, 3, 6]],
      [{ hasEditor: false }, [2, 4, 5]],
      [{ writer: 'Ann' }, [1, 2, 3]],
      [{ year: null, inPrint: undefined, title: '', since: 0, tags: [] }, ALL],
    ];
    for (const [form, ids] of cases) expect(await found(matching(form)), JSON.stringify(form)).toEqual(ids);
  });

  test('can be joined by or, and then too an empty form keeps every row', async () => {
    const found = await openFinder();
    expect(await found(matchingAny({ year: 0, title: 'dune', since: 0 }))).toEqual([1, 4, 5]);
    expect(await found(matchingAny({}))).toEqual(ALL);
  });

  test('can be gathered in a loop', async () => {
    const found = await openFinder();
    const filters = [{ year: 1970 }, { inPrint: false }].map(matching);
    expect(await found((b) => and(...filters.map((filter) => filter(b))))).toEqual([2]);
    expect(await found((b) => or(...filters.map((filter) => filter(b))))).toEqual([2, 5, 6]);
  });

  test('refuse a value of the wrong sort', async () => {
    const found = await openFinder();
    for (const form of [
      { year: '1970' },
      { year: Number.NaN },
      { year: { gt: 0 } },
      { tags: 'sf' },
      { prices: ['1'] },
      { prices: ['1', undefined] },
      { hasEditor: 'false' },
      undefined,
    ])
      await expect(async () => found(matching(form as never)), JSON.stringify(form)).rejects.toThrow(QueryError);
  });
});

test.each([
  [{ year: { op: 'equals' } }, undefined],
  [{ year: { unsett: 0 } }, undefined],
  [{ year: { where: () => and(), op: 'gt' } }, undefined],
  [{ title: { op: 'gt', ignoreCase: true } }, undefined],
  [{ year: true }, { join: 'xor' }],
  [undefined, undefined],
])('the criteria %j with the options %j are refused', (declared, options) => {
  expect(() => defineCriteria(declared as never, options as never)).toThrow(MappingError);
});
