import { Ajv2020 } from 'ajv/dist/2020.js';
import { Column, Entity, PrimaryKey } from 'tenon-orm';
import { defineSearch } from 'tenon-orm/search';
import { expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Book, bookSearch, CODE, openShop } from './shop.js';

const EQUALITY = ['eq', 'ne', 'in', 'notIn', 'isNull', 'isNotNull'];
const SAMPLES: Record<string, unknown> = {
  text: 'https://example.com/',
  integer: 1,
  bigint: '1',
  double: 1.5,
  decimal: '1.5',
  boolean: true,
  timestamp: '2026-01-01',
  date: '2026-01-01',
  time: '10:00',
  uuid: CODE,
};

@Entity<Note>({ filters: { tenant: (n, context) => n.tenant.eq((context as { tenant: number }).tenant) } })
class Note {
  @PrimaryKey() id!: number;
  @Column('integer') tenant!: number;
}

const validator = (schema: object) =>
  new Ajv2020({ strict: true, allowUnionTypes: true, code: { optimize: false } }).compile(schema);

onEachEngine('the description of a search', (engine) => {
  test('is plain data with labels, types, comparisons and choices, and sends nothing', async () => {
    const { orm, sent } = await openShop(engine);
    const search = defineSearch(Book, {
      fields: {
        inPrint: true,
        level: true,
        details: true,
        editor: { label: 'Edited by', value: (b) => b.editor.name, only: 'select' },
        tags: (b) => b.tags.select((t) => t.id),
      },
      maxPageSize: 20,
      timeZone: 'Asia/Tokyo',
    });
    const usual = { nullable: false, isList: false, sortable: true, selectable: true, searchable: false };
    expect(await sent(() => search.describe(orm))).toEqual([]);
    expect(JSON.parse(JSON.stringify(search.describe(orm)))).toEqual({
      fields: [
        { ...usual, name: 'inPrint', label: 'In print', type: 'boolean', comparisons: EQUALITY },
        { ...usual, name: 'level', label: 'Level', type: 'enum', comparisons: EQUALITY, choices: ['Easy', 'Hard'] },
        {
          ...usual,
          name: 'details',
          label: 'Details',
          type: 'json',
          comparisons: ['isNull', 'isNotNull'],
          nullable: true,
          sortable: false,
        },
        {
          ...usual,
          name: 'editor',
          label: 'Edited by',
          type: 'text',
          comparisons: [],
          nullable: true,
          sortable: false,
        },
        {
          ...usual,
          name: 'tags',
          label: 'Tags',
          type: 'integer',
          comparisons: ['eq', 'ne', 'gt', 'gte', 'lt', 'lte', 'between', 'in', 'notIn', 'isNull', 'isNotNull'],
          isList: true,
          sortable: false,
        },
      ],
      pageSize: 20,
      timeZone: 'Asia/Tokyo',
      limits: {
        maxDepth: 32,
        maxConditions: 500,
        maxListLength: 1000,
        maxTextLength: 8000,
        maxRequestLength: 1_000_000,
        maxPageSize: 20,
      },
    });
    expect(() => search.describe(undefined as never)).toThrow('search.describe(orm)');
  });

  test("needs no context for a filter, which still holds in the search's results", async () => {
    const db = await open(engine, [Note]);
    await db.run('insert into note (id, tenant) values (1, 1), (2, 2)');
    const search = defineSearch(Note, { fields: ['id'] });
    expect(search.describe(db.orm).fields).toMatchObject([{ name: 'id', type: 'integer' }]);
    const notes = db.orm.session({ context: { tenant: 2 } as never }).query(Note);
    expect((await search.run(notes, { where: 'id = 1 or id = 2' })).items).toEqual([{ id: 2 }]);
  });

  test('offers only what the search runs and its JSON Schema accepts', async () => {
    const { orm, found } = await openShop(engine);
    const isValid = validator(bookSearch.jsonSchema(orm));
    for (const { name, type, choices, comparisons, sortable } of bookSearch.describe(orm).fields) {
      const one = choices?.[0] ?? SAMPLES[type];
      const tests = comparisons.map((op) => ({
        field: name,
        op,
        ...(!op.endsWith('Null') && { value: ['between', 'in', 'notIn'].includes(op) ? [one, one] : one }),
      }));
      const request = {
        select: ['id', name],
        where: { or: tests },
        orderBy: sortable ? [{ field: name, direction: 'desc' }] : [],
      };
      expect(isValid(request), name).toBe(true);
      // A comparison and its opposite cover every row.
      expect((await found(request)).sort(), name).toEqual([1, 2, 3, 4, 5, 6]);
    }
  });

  test('has a JSON Schema that refuses wrong requests, and can stand inside another document', async () => {
    const { orm } = await openShop(engine);
    const search = defineSearch(Book, {
      fields: { year: true, status: true, price: { only: 'sort' } },
      maxPageSize: 20,
    });
    const at = '#/$defs/BookSearch';
    const isValid = validator({ $ref: at, $defs: { BookSearch: search.jsonSchema(orm, { at }) } });
    expect(
      isValid({
        where: { and: [{ not: { field: 'year', value: 1 } }, 'year > 1'] },
        orderBy: 'price desc',
        after: null,
      }),
    ).toBe(true);
    const wrong = [
      { select: ['price'] },
      { select: [] },
      { pageSize: 21 },
      { page: 0 },
      { search: 'a' },
      { filter: '' },
      { orderBy: [{ field: 'shop' }] },
      ...[
        { field: 'price', value: 1 },
        { field: 'year' },
        { field: 'year', op: 'like', value: '1' },
        { field: 'year', op: 'between', value: [1] },
        { field: 'status', value: 'gone' },
      ].map((not) => ({ where: { not } })),
    ];
    expect(wrong.filter((request) => isValid(request))).toEqual([]);
  });
});
