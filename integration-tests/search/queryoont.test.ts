import { Entity, from, PrimaryKey } from 'tenon-orm';
import { defineSearch, fromQueryoont } from 'tenon-orm/search';
import { expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Book, bookSearch, openShop, problemsOf } from './shop.js';

const compare = (type: string, field: string, oper: string, value: unknown) => ({ type, field, oper, value });
const isDraft = compare('Where', 'status', '=', 'draft');

/** Each filter, with the SQL that it stands for. */
const FILTERS: [filter: object[], sql: string][] = [
  ...['=', '<>', '!=', '<', '<=', '>', '>='].map((oper): [object[], string] => [
    [compare('Where', 'Book.Price', oper, 9.5)],
    `price ${oper} 9.5`,
  ]),
  [[compare('Where', 'title', 'LIKE', '%and%')], "title like '%and%'"],
  [[compare('Where', 'title', 'not like', '%and%')], "title not like '%and%'"],
  [[compare('WhereNot', 'title', 'not like', '%and%')], "title like '%and%'"],
  [[compare('Where', 'title', 'ilike', 'DUNE%')], "lower(title) like 'dune%'"],
  [[isDraft, compare('OrWhere', 'id', '=', 1)], "status = 'draft' or id = 1"],
  [[compare('WhereNot', 'id', '>', 2)], 'not id > 2'],
  [[isDraft, compare('OrWhereNot', 'id', '<', 5)], "status = 'draft' or not id < 5"],
  [[{ type: 'WhereNull', field: 'year' }], 'year is null'],
  [[isDraft, { type: 'OrWhereNull', field: 'year' }], "status = 'draft' or year is null"],
  [[{ type: 'WhereTrue', field: 'in_print' }], 'in_print'],
  [
    [{ Type: 'wherefalse', Field: 'book.in_print', Oper: null, Value: null, Values: null, Condition: null }],
    'not in_print',
  ],
  [[{ type: 'WhereIn', field: 'id', values: [1, '3', 7] }], 'id in (1, 3, 7)'],
  [[{ type: 'WhereNotIn', field: 'id', values: [1, 3] }], 'id not in (1, 3)'],
  [
    [compare('Where', 'id', '=', 1), compare('OrWhere', 'id', '>', 3), isDraft],
    "id = 1 or id > 3 and status = 'draft'",
  ],
  [
    [
      { type: 'WhereCondition', condition: [compare('Where', 'id', '=', 1), compare('OrWhere', 'id', '>', 3)] },
      isDraft,
    ],
    "(id = 1 or id > 3) and status = 'draft'",
  ],
  [[compare('OrWhere', 'id', '=', 1)], 'id = 1'],
  [[isDraft, { type: 'OrWhereCondition', condition: [] }], "status = 'draft'"],
  // Unlike in SQL, an opposite keeps the rows that have no value.
  [[compare('Where', 'year', '<>', 1970)], 'year <> 1970 or year is null'],
  [[], '1 = 1'],
];

@Entity('Customers')
class Customer {
  @PrimaryKey('integer', { name: 'CustomerNo' }) id!: number;
}

onEachEngine('a Queryoont request', (engine) => {
  test('finds the rows of the SQL that it stands for', async () => {
    const { found, column } = await openShop(engine);
    for (const [filter, sql] of FILTERS)
      expect(await found(fromQueryoont({ version: 1.0, filter })), sql).toEqual(
        await column(`select id from book where shop = 1 and (${sql}) order by id`),
      );
  });

  test('selects by table and column, by a list in braces, or by a bare name', async () => {
    const { session, rows } = await openShop(engine);
    const joined = from(Book).join((b) => b.author);
    const search = defineSearch(joined, {
      fields: { id: true, title: true, year: true, price: true, writer: (_, a) => a.name },
    });
    const body = '\ufeff{ "Version": 1.0, "Select": ["BOOK.{Id, title}", "Author.Name", "YEAR"] }';
    expect((await search.run(session.query(joined), fromQueryoont(body))).items).toEqual(
      await rows(
        'select b.id, title, name as writer, year from book b join author a on a.id = author_id order by b.id',
      ),
    );
  });

  test('may use the names of the table and its columns', async () => {
    const db = await open(engine, [Customer]);
    await db.run('insert into "Customers" values (4), (5)');
    const request = fromQueryoont({
      select: ['customers.customerno'],
      filter: [compare('Where', 'CustomerNo', '>', 4)],
    });
    expect(
      (await defineSearch(Customer, { fields: ['id'] }).run(db.orm.session().query(Customer), request)).items,
    ).toEqual([{ id: 5 }]);
  });

  test('is told of wrong fields and values by its own paths', async () => {
    const { base } = await openShop(engine);
    const request = fromQueryoont({
      select: ['book.{id,secret_cost}'],
      filter: [isDraft, { type: 'WhereIn', field: 'id', values: [1, 'x'] }, compare('OrWhere', 'shop', '=', 2)],
    });
    const problems = await problemsOf(() => bookSearch.run(base, request));
    expect(problems.map(({ path }) => path)).toEqual(['select[0]', 'filter[1].values[1]', 'filter[2].field']);
  });
});

test('a Queryoont request of the wrong form is refused with every problem', async () => {
  const filter = [
    { type: 'Wher' },
    { type: 'Where', field: 'id' },
    compare('Where', 'id', '= 1 or 1 =', 1),
    { type: 'WhereNull', field: 'id', value: 1 },
    5,
  ];
  const problems = await problemsOf(() => fromQueryoont({ version: 2, select: [1], filter, sort: [] }));
  expect(problems.map(({ path }) => path)).toEqual([
    'sort',
    'version',
    'select[0]',
    'filter[0].type',
    'filter[1].value',
    'filter[2].oper',
    'filter[3].value',
    'filter[4].type',
  ]);

  const endless = { type: 'WhereCondition', condition: [] as unknown[] };
  endless.condition.push(endless);
  expect(await problemsOf(() => fromQueryoont({ filter: [endless] }, { maxDepth: 3 }))).toMatchObject([
    { message: expect.stringContaining('3 deep') },
  ]);
});

test('a misspelt limit is refused, and one that is undefined keeps its default', () => {
  const body = { version: 1, select: ['title'] };
  expect(() => fromQueryoont(body, { maxDeep: 3 } as object)).toThrow(/fromQueryoont: .*maxDeep/);
  expect(fromQueryoont(body, { maxTextLength: undefined }).select).toEqual(['title']);
});
