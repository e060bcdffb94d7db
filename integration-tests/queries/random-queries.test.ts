import fc from 'fast-check';
import {
  and,
  Column,
  type Condition,
  Entity,
  field,
  ManyToMany,
  ManyToOne,
  not,
  OneToMany,
  or,
  PrimaryKey,
  type Relation,
  type Row,
  same,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { byCursor } from '../paging/pages.js';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

const SEEDS = [1, 2, 3];

/** Every relation leads back to the same entity, so one filter suits any depth. */
@Entity('item')
class Item {
  @PrimaryKey() id!: number;
  @Column('integer') grade!: number;
  @Column('integer', { nullable: true }) size!: number | null;
  @Column('text', { nullable: true }) name!: string | null;
  @Column('decimal', { precision: 6, scale: 2, nullable: true }) price!: string | null;
  @Column('boolean', { nullable: true }) done!: boolean | null;
  @Column('timestamp', { nullable: true }) seen!: Date | null;
  @ManyToOne(() => Item, { nullable: true }) parent!: Relation<Item> | null;
  @OneToMany(
    () => Item,
    (item) => item.parent,
  )
  children!: Item[];
  @ManyToMany(() => Item, { table: 'link', column: 'from_id', targetColumn: 'to_id' }) links!: Item[];
}

type Value = number | string | boolean | Date | null;

/** Few values, so that rows tie and filters hit. */
const VALUES = {
  grade: [1, 2, 3],
  size: [-1, 0, 2, 10],
  name: ['', 'a', 'A', 'ab', 'a%', 'a_b', 'b\\', '[a]*', 'É', 'éa'],
  price: ['-0.50', '7.00', '13.40', '84.30'],
  done: [false, true],
  seen: [-1, 0, 1, 1000].map((time) => new Date(time)),
} satisfies Record<string, Value[]>;
type Property = keyof typeof VALUES;
const PROPERTIES = Object.keys(VALUES) as Property[];

/** One filter, for Tenon and for the model. `text` is what a failure prints. */
interface Filter {
  readonly text: string;
  build(row: Row<Item>): Condition;
  test(item: Item): boolean;
}

interface Sort {
  readonly path: string;
  readonly direction: 'asc' | 'desc';
  readonly nulls: 'first' | 'last' | undefined;
}

/** The value at a path, in a form that < and === compare as the database should. */
function read(item: Item, path: string): number | string | null {
  if (path === 'children') return item.children.length;
  const value = path.split('.').reduce<unknown>((at, name) => (at as Record<string, unknown> | null)?.[name], item);
  return plain(path, (value ?? null) as Value);
}

function plain(path: string, value: Value): number | string | null {
  return value === null ? null : path.endsWith('name') ? String(value) : Number(value);
}

const pathTo = (property: Property) =>
  fc.constantFrom('', '', '', 'parent.', 'parent.parent.').map((prefix) => prefix + property);

type Plain = number | string;
const ORDERED = {
  gt: (a: Plain, b: Plain) => a > b,
  gte: (a: Plain, b: Plain) => a >= b,
  lt: (a: Plain, b: Plain) => a < b,
  lte: (a: Plain, b: Plain) => a <= b,
};
const orderings = fc.constantFrom('gt', 'gte', 'lt', 'lte');

function comparison(path: string, method: string, args: unknown[], passes: (value: Plain | null) => boolean): Filter {
  return {
    text: `${path}.${method}(${JSON.stringify(args).slice(1, -1)})`,
    build: (row) => (field(row, path) as unknown as Record<string, (...args: unknown[]) => Condition>)[method](...args),
    test: (item) => passes(read(item, path)),
  };
}

function comparisonsOf(property: Property): fc.Arbitrary<Filter> {
  const path = pathTo(property);
  const value = fc.constantFrom<Value>(...VALUES[property]);
  const orNull = fc.option(value, { freq: 4 });
  const as = (given: Value) => plain(property, given) as Plain;
  return fc.oneof(
    fc
      .tuple(path, fc.boolean(), orNull)
      .map(([at, is, x]) => comparison(at, is ? 'eq' : 'ne', [x], (v) => (v === as(x)) === is)),
    fc
      .tuple(path, fc.boolean())
      .map(([at, is]) => comparison(at, is ? 'isNull' : 'isNotNull', [], (v) => (v === null) === is)),
    fc
      .tuple(path, orderings, value)
      .map(([at, op, x]) => comparison(at, op, [x], (v) => v !== null && ORDERED[op](v, as(x)))),
    fc
      .tuple(path, value, value)
      .map(([at, x, y]) => comparison(at, 'between', [x, y], (v) => v !== null && v >= as(x) && v <= as(y))),
    fc
      .tuple(path, fc.boolean(), fc.array(orNull, { maxLength: 3 }))
      .map(([at, is, list]) =>
        comparison(at, is ? 'in' : 'notIn', [list], (v) => list.some((x) => as(x) === v) === is),
      ),
    fc.tuple(path, fc.oneof(orderings, fc.constantFrom('eq', 'ne')), path).map(
      ([left, op, right]): Filter => ({
        text: `${left}.${op}(${right})`,
        build: (row) => field(row, left)[op](field(row, right)),
        test(item) {
          const [a, b] = [read(item, left), read(item, right)];
          if (a === null || b === null) return op === 'ne';
          return op === 'eq' || op === 'ne' ? (a === b) === (op === 'eq') : ORDERED[op](a, b);
        },
      }),
    ),
  );
}

const matches = fc
  .tuple(
    pathTo('name'),
    fc.constantFrom('contains', 'startsWith', 'endsWith'),
    fc.constantFrom(...VALUES.name, '%', '_', '\\', '*', 'é'),
    fc.boolean(),
  )
  .map(([path, method, text, ignoreCase]) => {
    const fold = (value: Plain) => (ignoreCase ? String(value).toUpperCase() : String(value));
    const native = method === 'contains' ? 'includes' : method;
    return comparison(path, method, [text, { ignoreCase }], (v) => v !== null && fold(v)[native](fold(text)));
  });

/** Each piece of a LIKE pattern, and the same as a regular expression. */
const PIECES = {
  '%': '.*',
  _: '.',
  a: 'a',
  b: 'b',
  é: 'é',
  '\\%': '%',
  '\\_': '_',
  '\\\\': '\\\\',
  '[': '\\[',
  '*': '\\*',
};
const likes = fc
  .tuple(
    pathTo('name'),
    fc.array(fc.constantFrom(...Object.entries(PIECES), ['%', '.*']), { maxLength: 3 }),
    fc.boolean(),
  )
  .map(([path, pieces, ignoreCase]) => {
    const pattern = new RegExp(`^${pieces.map(([, source]) => source).join('')}$`, ignoreCase ? 'i' : '');
    const args = [pieces.map(([like]) => like).join(''), { ignoreCase }];
    return comparison(path, 'like', args, (v) => v !== null && pattern.test(String(v)));
  });

const bare = fc.constantFrom<Filter>(
  { text: 'done', build: (row) => field(row, 'done'), test: (item) => item.done === true },
  { text: 'parent.isNull()', build: (row) => row.parent.isNull(), test: (item) => item.parent === null },
  { text: 'same(parent, row)', build: (row) => same(row.parent, row), test: (item) => item.parent === item },
);

const { filter: filters } = fc.letrec<{ filter: Filter }>((tie) => {
  const inner = tie('filter');
  const collection = fc.constantFrom('children', 'links');
  return {
    filter: fc.oneof(
      { maxDepth: 4 },
      { weight: 4, arbitrary: fc.oneof(...PROPERTIES.map(comparisonsOf), matches, likes, bare) },
      {
        weight: 3,
        arbitrary: fc.tuple(fc.boolean(), fc.array(inner, { maxLength: 3 })).map(
          ([isAnd, parts]): Filter => ({
            text: `${isAnd ? 'and' : 'or'}(${parts.map(({ text }) => text).join(', ')})`,
            build: (row) => (isAnd ? and : or)(...parts.map((part) => part.build(row))),
            test: (item) => parts[isAnd ? 'every' : 'some']((part) => part.test(item)),
          }),
        ),
      },
      {
        weight: 2,
        arbitrary: inner.map(
          (part): Filter => ({
            text: `not(${part.text})`,
            build: (row) => not(part.build(row)),
            test: (item) => !part.test(item),
          }),
        ),
      },
      fc.tuple(collection, fc.constantFrom('some', 'every', 'none'), inner).map(
        ([name, method, part]): Filter => ({
          text: `${name}.${method}(${part.text})`,
          build: (row) => row[name][method](part.build),
          test: (item) => (method === 'none' ? !item[name].some(part.test) : item[name][method](part.test)),
        }),
      ),
      fc.tuple(collection, inner, orderings, fc.nat(2)).map(
        ([name, part, op, n]): Filter => ({
          text: `${name}.count(${part.text}).${op}(${n})`,
          build: (row) => row[name].count(part.build)[op](n),
          test: (item) => ORDERED[op](item[name].filter(part.test).length, n),
        }),
      ),
    ),
  };
});

const sorts = fc.array<Sort>(
  fc.record({
    path: fc.oneof(...PROPERTIES.map(pathTo), fc.constantFrom('id', 'parent.id', 'children')),
    direction: fc.constantFrom('asc', 'desc'),
    nulls: fc.constantFrom(undefined, 'first', 'last'),
  }),
  { maxLength: 3 },
);

function sorted(items: Item[], order: readonly Sort[]): Item[] {
  const byKey: Sort = { path: 'id', direction: order.at(-1)?.direction ?? 'asc', nulls: undefined };
  return items.toSorted((one, other) => {
    for (const { path, direction, nulls = direction === 'asc' ? 'last' : 'first' } of [...order, byKey]) {
      const [a, b] = [read(one, path), read(other, path)];
      if (a === b) continue;
      if (a === null || b === null) return (a === null) === (nulls === 'first') ? -1 : 1;
      return a < b === (direction === 'asc') ? -1 : 1;
    }
    return 0;
  });
}

const ROWS = 16;

/** Plain objects, linked both ways. Parents may form cycles. */
function randomItems(seed: number): Item[] {
  const position = fc.nat(ROWS - 1);
  const columns = PROPERTIES.map((property) => {
    const value = fc.constantFrom<Value>(...VALUES[property]);
    return [property, property === 'grade' ? value : fc.option(value, { freq: 3 })];
  });
  const row = fc.tuple(
    fc.record(Object.fromEntries(columns)),
    fc.option(position, { freq: 4 }),
    fc.uniqueArray(position, { maxLength: 3 }),
  );
  const rows = fc.sample(fc.noBias(row), { seed, numRuns: ROWS });
  const items = rows.map(([values], i) => make(Item, { ...(values as object), id: i + 1 }));
  for (const [i, [, parent, links]] of rows.entries()) {
    items[i].parent = parent === null ? null : items[parent];
    items[i].links = links.map((link) => items[link]);
  }
  for (const item of items) item.children = items.filter(({ parent }) => parent === item);
  return items;
}

onEachEngine('random queries', (engine) => {
  test.each(SEEDS)('agree with a model in plain JavaScript, with the seed %i', async (seed) => {
    const db = await open(engine, [Item]);
    await db.seed(randomItems(seed));
    // A second copy, which Tenon never touches.
    const items = randomItems(seed);
    const ids = db.orm
      .session()
      .query(Item)
      .select((row) => row.id);
    const printable = filters.map((filter) => ({ ...filter, [fc.toStringMethod]: () => filter.text }));

    const filtering = fc.asyncProperty(printable, async ({ build, test: passes }) => {
      expect(await ids.where(build).orderBy('id').all()).toEqual(items.filter(passes).map(({ id }) => id));
    });
    await fc.assert(filtering, { seed, numRuns: 300 });

    const size = fc.integer({ min: 1, max: 5 });
    const paging = fc.asyncProperty(printable, sorts, size, size, async (filter, order, pageSize, page) => {
      const expected = sorted(items.filter(filter.test), order).map(({ id }) => id);
      const query = ids
        .where(filter.build)
        .orderBy((row) =>
          order.map(({ path, direction, nulls }) =>
            (path === 'children' ? row.children.count() : field(row, path))[direction]({ nulls }),
          ),
        );
      expect(await byCursor(query, pageSize)).toEqual(expected);
      expect(await query.page({ page, pageSize })).toEqual({
        items: expected.slice((page - 1) * pageSize, page * pageSize),
        total: expected.length,
        pages: Math.ceil(expected.length / pageSize),
      });
    });
    await fc.assert(paging, { seed, numRuns: 100 });
  });
});
