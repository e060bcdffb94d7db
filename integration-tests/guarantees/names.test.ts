import fc from 'fast-check';
import { Column, concat, connect, Entity, from, type Orm, PrimaryKey, serialize, sql } from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { type Engine, onEachEngine, type Storage } from '../support/engines.js';
import { type Any, classesOf, type Names, PROPERTY_ROLES, SQL_ROLES, TEXT_ROLES } from './names/classes.js';
import { namesFor } from './names/odd-names.js';
import { byLength, seed, timeout } from './runs.js';

const isMappable = (name: string) => !(name in {}) && !name.includes('.');
const inSql = namesFor(SQL_ROLES);
const properties = namesFor(PROPERTY_ROLES, isMappable);
const texts = namesFor(TEXT_ROLES);
const quote = (name: string) => `"${name.replaceAll('"', '""')}"`;

async function useEveryName(orm: Orm, storage: Storage, names: Names, { Parent, Child }: Any) {
  const { sql: n, property: p, text } = names;
  const { one, two, three, alias } = text;
  const stored = async (table: string, column: string, order = n.key) =>
    (await storage.rows(`select ${quote(column)} as it from ${quote(table)} order by ${quote(order)}, 1`)).map(
      ({ it }) => it,
    );
  const values = (value: string) => ({
    [p.text]: value,
    [p.kinds]: [one, two],
    [p.json]: { [alias]: value },
    [p.outer]: { [p.inner]: value },
  });
  const parentOf = (value: string, children: Any[] = []): Any =>
    make<Any>(Parent, { ...values(value), [p.children]: children, [p.friends]: [...children] });
  const parents = (session = orm.session()): Any => session.query(Parent).orderBy((row: Any) => row[p.key].asc());

  const writer = orm.session();
  const children = [one, two].map((key) => make<Any>(Child, { [p.key]: key }));
  writer.save([parentOf(one, children), parentOf(two)]);
  await writer.commit();
  expect(await stored(n.parent, n.text)).toEqual([one, two]);
  expect(await stored(n.parent, n.inner)).toEqual([one, two]);
  expect(await stored(n.parent, n.kind)).toEqual([two, two]);
  expect(await stored(n.child, n.pointer)).toEqual([1, 1]);
  expect((await stored(n.link, n.right, n.left)).sort()).toEqual([one, two].sort());

  const session = orm.session();
  const include: Any = { [p.children]: true, [p.friends]: true };
  const [first, second] = await parents(session).include(include).all();
  const data: Any = JSON.parse(JSON.stringify(serialize(second, include)));
  const expected = { ...values(two), [p.key]: 2, [p.kind]: two, [p.children]: [], [p.friends]: [] };
  expect(sortedJson(data)).toBe(sortedJson(expected));
  expect(first[p.friends].map((child: Any) => child[p.key]).sort()).toEqual([one, two].sort());
  expect(first[p.children].map((child: Any) => child[p.parent] === first)).toEqual([true, true]);

  const projected = await parents()
    .where({ [p.text]: one })
    .where((row: Any) => row[p.text].contains(one))
    .where((row: Any) => row[p.kind].in([two]))
    .where((row: Any) => row[p.kinds].in([[one, two]]))
    .where((row: Any) => row[p.friends].some({ [p.key]: two }))
    .select((row: Any) => ({
      [alias]: row[p.json].path(alias),
      [one]: from(Child)
        .where({ [p.key]: one })
        .select((child: Any) => ({ [two]: child[p.parent][p.outer][p.inner] })),
    }))
    .one();
  expect(sortedJson(projected)).toBe(sortedJson({ [alias]: one, [one]: [{ [two]: one }] }));
  const raw = sql`select ${sql.identifier(n.text)} as ${sql.identifier(alias)} from ${sql.identifier(n.parent)} where ${sql.identifier(n.key)} = ${1}`;
  for (const rows of [await session.execute(raw), await session.execute(raw, { [alias]: 'text' })])
    expect(rows.map((row) => Object.entries(row))).toEqual([[[alias, one]]]);

  for (const parent of [first, second]) Object.assign(parent, { [p.kind]: one, [p.kinds]: [two] });
  await session.commit();
  expect(await stored(n.parent, n.kind)).toEqual([one, one]);
  await session.merge(Parent, { [p.key]: 2, [p.outer]: { [p.inner]: three } } as Any);
  await session.merge(Parent, { ...values(three), [p.children]: [{ [p.key]: three }] } as Any, { include });
  await session.commit();
  expect(await stored(n.parent, n.inner)).toEqual([one, three, three]);
  await session.upsert(Parent, { ...values(three), [p.kind]: one } as Any, { on: p.text } as Any);
  expect(await stored(n.parent, n.kind)).toEqual([one, one, one]);
  const change = (row: Any) => ({ [p.text]: concat(row[p.text], alias, 'x') });
  await session
    .query(Parent)
    .where({ [p.text]: two })
    .update(change);
  expect(await stored(n.parent, n.text)).toEqual([one, `${two}${alias}x`, three]);

  for (const [value, told] of [
    [one, { code: 'UNIQUE_VIOLATION', entity: 'Parent', properties: [p.text] }],
    [`no${one}`, { code: 'CHECK_VIOLATION', entity: 'Parent', constraint: n.check }],
  ] as const) {
    const refused = orm.session();
    refused.save(parentOf(value));
    expect(await failureOf(() => refused.commit())).toMatchObject(told);
  }

  session.remove([first, second]);
  await session.commit();
  expect(await stored(n.parent, n.text)).toEqual([three]);
  expect(await stored(n.link, n.right, n.left)).toEqual([]);
  expect(await parents().count()).toBe(1);
  const last = session.query(Child).where({ [p.key]: three });
  expect(await last.delete()).toBe(1);
  expect(await stored(n.child, n.key)).toEqual([]);
}

/** As text, since a comparison of objects would trust their `constructor` and `hasOwnProperty`. */
function sortedJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(sortedJson)}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${sortedJson(member)}`);
  return `{${members.sort()}}`;
}

async function tryNames(engine: Engine, storage: Storage, names: Names) {
  const classes = classesOf(names);
  const driver = storage.driver(engine.pick({ sqlite: { pragmas: { synchronous: 'off' } }, postgres: {} }));
  const orm = await connect({ driver, entities: Object.values(classes) });
  try {
    await createSchema(orm);
    await useEveryName(orm, storage, names, classes);
  } finally {
    await orm.close();
    const { link, child, parent, enum: type } = names.sql;
    for (const table of [link, child, parent]) await storage.run(`drop table if exists ${quote(table)}`);
    if (engine.name === 'postgres') {
      const [{ schema }] = await storage.rows('select current_schema() as schema');
      await storage.run(`drop type if exists ${schema}.${quote(type)}`);
    }
  }
}

onEachEngine('odd names and texts', (engine) => {
  test(`stay data from insert to delete (seed ${seed})`, { timeout }, async () => {
    const storage = await engine.storage();
    // createSchema refuses a type under the name of a built-in one.
    const isFree = ({ sql }: Names) => sql.enum !== 'line';
    const examples = inSql.examples
      .map((sql, i) => ({
        sql,
        property: properties.examples.at(-i) ?? properties.examples[0],
        text: texts.examples[i],
      }))
      .filter(isFree);
    const names = fc.record({ sql: inSql.arbitrary, property: properties.arbitrary, text: texts.arbitrary });
    await fc.assert(
      fc.asyncProperty(names.filter(isFree), (drawn) => tryNames(engine, storage, drawn)),
      { seed, examples: examples.map((one) => [one]), numRuns: examples.length + byLength({ short: 10, long: 500 }) },
    );
  });

  test.each(['__proto__', 'constructor', 'toString', 'a.b'])('the property %s is refused at connect', async (name) => {
    const names = {
      sql: inSql.examples[0],
      property: { ...properties.examples[0], json: name },
      text: texts.examples[0],
    };
    const error = await failureOf(() => open(engine, Object.values(classesOf(names))));
    expect(error).toMatchObject({ code: 'MAPPING', message: expect.stringContaining(`Parent.${name}: `) });
    expect(error.message).toContain('{ name }');
  });

  test('a rule that only the table has is reported under its own name and properties', async () => {
    const name = 'a, "b")=(\n';
    @Entity("it's")
    class Pair {
      @PrimaryKey() id!: number;
      @Column('text', { name }) first!: string;
      @Column('text') second!: string;
    }
    const db = await open(engine, [Pair], {
      ddl: `create table "it's" (id integer primary key, ${quote(name)} text, second text, unique (${quote(name)}, second))`,
    });
    await db.seed(make(Pair, { id: 1, first: 'x)=(', second: 'y' }));
    const twin = await failureOf(() => db.seed(make(Pair, { id: 2, first: 'x)=(', second: 'y' })));
    expect(twin).toMatchObject({ code: 'UNIQUE_VIOLATION', properties: ['first', 'second'] });

    await db.run(`create unique index "it's lower" on "it's" (lower(second))`);
    const upper = await failureOf(() => db.seed(make(Pair, { id: 2, first: '', second: 'Y' })));
    expect(upper).toMatchObject({ code: 'UNIQUE_VIOLATION', constraint: "it's lower", properties: [] });
  });

  test('a column with no letter in its name is guarded from upsert where a raw filter names it', async () => {
    @Entity<Sign>({ table: 'sign', filters: { own: (_, context) => sql`"€" = ${context.tenantId}` } })
    class Sign {
      @PrimaryKey() id!: number;
      @Column('integer', { name: '€' }) owner!: number;
      @Column('integer', { name: '%' }) share!: number;
    }
    const db = await open(engine, [Sign]);
    await db.run('insert into sign values (1, 1, 0), (2, 2, 0)');
    const session = db.orm.session({ context: { tenantId: 1 } });
    await session.upsert(Sign, { id: 1, owner: 1, share: 5 });
    expect((await failureOf(() => session.upsert(Sign, { id: 2, owner: 1, share: 5 }))).code).toBe('VALIDATION');
    expect(await db.column(`select "€" || ':' || "%" from sign order by id`)).toEqual(['1:5', '2:0']);
  });
});
