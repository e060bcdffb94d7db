import {
  arrayOf,
  Check,
  Column,
  type EntityClass,
  enumOf,
  Index,
  ManyToMany,
  ManyToOne,
  PrimaryKey,
  sql,
  Unique,
  Version,
} from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { type Any, CONSENT, entity, openProject } from './project.js';

const mood = enumOf('sad', "it's fine");
const COLUMNS: Record<string, [type: Any, options: object, value: unknown]> = {
  text: ['text', {}, "it's; -- \\ \n\n é"],
  empty: ['text', { length: 5 }, ''],
  uuid: ['uuid', {}, '0190A000-0000-7000-8000-00000000000A'],
  integer: ['integer', {}, -1],
  small: ['integer', { bits: 16 }, 0],
  large: ['integer', { bits: 64 }, 2 ** 40],
  bigint: ['bigint', {}, -(2n ** 63n)],
  double: ['double', {}, 1.5e-30],
  decimal: ['decimal', { precision: 8, scale: 2 }, '-12.5'],
  boolean: ['boolean', {}, true],
  timestamp: ['timestamp', {}, new Date('2026-01-31T13:45:00.250Z')],
  date: ['date', {}, '2026-01-31'],
  time: ['time', {}, '13:45'],
  json: ['json', {}, { b: [1, null], a: "'" }],
  bytes: ['bytes', {}, new Uint8Array([0, 255])],
  member: [mood, {}, "it's fine"],
  native: [mood, { nativeEnum: 'mood' }, "it's fine"],
  natives: [arrayOf(mood), { nativeEnum: 'mood' }, ['sad']],
  texts: [arrayOf('text', { length: 9 }), {}, ['a"', null]],
  numbers: [arrayOf('integer'), {}, []],
  domain: ['integer', { domain: { name: 'positive', check: (value: Any) => value.gt(0) } }, 1],
};

const everyType = (more: (value: unknown) => object) => [
  entity(
    'item',
    Object.fromEntries(
      Object.entries(COLUMNS).map(([name, [type, options, value]]) => [
        `${name}_column`,
        Column(type, { ...options, ...more(value) } as Any),
      ]),
    ),
  ),
];

const item = (fields: Record<string, Any> = {}, rules: Any[] = []) => [
  entity('item', { n: Column('integer'), s: Column('text'), ...fields }, rules),
];
const ruled = (...rules: Any[]) => item({}, rules);
const withColumn = (type: Any, options: Any) => item({ x: Column(type, { nullable: true, ...options }) });
const withParent = (options?: Any, target = 0) => {
  const parents = [entity('parent'), entity('other')];
  const parent = ManyToOne(() => parents[target], { nullable: true, ...options });
  return [...parents, ...item(options ? { parent } : {})];
};
const withView = (view: string, base = item()) => [
  entity({ table: 'above', view: 'select * from seen' }, { id: undefined, n: Column('integer') }),
  entity({ table: 'seen', view }, { id: undefined, n: Column('integer') }),
  ...base,
];
const withTags = (isLinked: boolean) => {
  const tag = entity('tag');
  return [tag, ...item(isLinked ? { tags: ManyToMany(() => tag) } : {})];
};
const native = (...members: string[]) => withColumn(enumOf(members), { nativeEnum: 'mood', default: members[0] });
const domain = (type: Any, least: Any) =>
  withColumn(type, { domain: { name: 'tally', check: (v: Any) => v.gt(least) } });

/** Each model of a list is migrated to from the one before it. */
const HISTORIES: Record<string, () => EntityClass[][]> = {
  'a default': () =>
    [undefined, 1, 2, sql`1 + 2`, sql`abs(-4)`, undefined].map((value) => withColumn('integer', { default: value })),
  'a default of bytes': () => [1, 2].map((last) => withColumn('bytes', { default: new Uint8Array([0, last]) })),
  'the case of a default': () => ['a', 'A'].map((value) => withColumn('text', { default: value })),
  'a column with a default that the database computes': () => [
    item(),
    item({ at: Column('timestamp', { default: sql`current_timestamp` }) }),
    item({
      at: Column('timestamp', { default: sql`current_timestamp` }),
      x: Column('double', { default: sql`random()` }),
    }),
  ],
  'a version': () => [item(), item({ version: Version() }), item()],
  'whether a column is required': () => [item(), item({ n: Column('integer', { nullable: true }) }), item()],
  'a generated column': () => [
    item(),
    withColumn('integer', { generated: (row: Any) => row.n.plus(1) }),
    withColumn('integer', { generated: (row: Any) => row.n.times(2) }),
    withColumn('integer', {}),
    withColumn('integer', { generated: (row: Any) => row.s.length() }),
    item(),
  ],
  'a test for null, while its column becomes optional': () => [
    withColumn('boolean', { generated: (row: Any) => row.n.isNull() }),
    item({
      s: Column('text', { nullable: true }),
      x: Column('boolean', { nullable: true, generated: (row: Any) => row.s.isNull() }),
    }),
  ],
  'the key': () => [
    item(),
    item({ id: PrimaryKey('text') }),
    item({ id: PrimaryKey('text'), n: PrimaryKey('integer') }),
    item({ id: PrimaryKey('bigint') }),
    item({ id: PrimaryKey('integer', { generated: false }) }),
  ],
  'a foreign key': () => [
    withParent(),
    ...['no action', 'cascade', 'set null', 'restrict'].map((onDelete) => withParent({ onDelete })),
    withParent({ deferrable: true }),
    withParent({ deferrable: true }, 1),
    withParent(),
  ],
  'a many-to-many relation': () => [withTags(false), withTags(true)],
  'a unique rule': () => [
    item(),
    ruled(Unique<Any>((row) => row.s)),
    ruled(Unique<Any>((row) => row.s, { name: 'one' })),
    ruled(Unique<Any>((row) => [row.s, row.n], { name: 'one' })),
    ruled(Unique<Any>((row) => [row.n, row.s])),
    ruled(Unique<Any>((row) => row.s.lower())),
    ruled(Unique<Any>((row) => row.s.lower(), { where: (row) => row.n.gt(0) })),
    item({ x: Column('integer', { nullable: true }) }, [Unique<Any>((row) => [row.n, row.x])]),
    item({ x: Column('integer', { nullable: true }) }, [Unique<Any>((row) => [row.n, row.x], { nullsEqual: true })]),
    item(),
  ],
  'an index': () => [
    item(),
    ruled(Index<Any>((row) => row.s)),
    ruled(Unique<Any>((row) => row.s)),
    ruled(Index<Any>((row) => row.s.desc())),
    ruled(Index<Any>((row) => [row.s.upper(), row.n])),
    ruled(Index<Any>((row) => [row.s.lower(), row.n])),
    ruled(Index<Any>((row) => row.n, { where: (row) => row.s.in(['a', 'b']) })),
    ruled(Index<Any>((row) => row.n, { where: (row) => row.s.in(['a', 'B']) })),
    item(),
  ],
  'a check': () => [
    item(),
    ruled(Check<Any>((row: Any) => row.n.gt(0))),
    ruled(Check<Any>((row: Any) => row.n.gte(0))),
    ruled(
      Check('length(s) > 0'),
      Check<Any>((row: Any) => row.n.gte(0)),
    ),
    ruled(Check<Any>((row: Any) => row.n.gte(0), { name: 'counted' })),
    ruled(Check("s like '%' -- anything")),
    item(),
  ],
  'a domain': () => [item(), domain('integer', 0), domain('integer', 1), domain('double', 1), withColumn('double', {})],
  'a view': () => [
    item(),
    withView('select n from item'),
    withView('select n, s from item'),
    withView('select n from item where n > 1;'),
    withView('select n from item -- all of them'),
  ],
  'the table under a view': () => [
    withView('select * from item'),
    withView('select * from item', withColumn('integer', {})),
    withView('select * from item', withColumn('text', {})),
    withView("select n from item where x <> '1'", withColumn('text', {})),
    withView("select n from item where x <> '1'", withColumn('integer', {})),
    withView('select * from item'),
  ],
};

const ON_POSTGRES: typeof HISTORIES = {
  'the type of a column that expressions read': () =>
    [
      ['integer', 7, 32],
      ['integer', 7, 64],
      ['text', '7'],
      ['integer', 7],
    ].map(([type, seven, bits]: Any[]) => {
      const isOther = (row: Any) => row.x.ne(seven);
      const fields = {
        x: Column(type, { nullable: true, ...(bits && { bits, domain: { name: 'tally' } }) } as Any),
        y: Column('boolean', { nullable: true, generated: isOther }),
      };
      const rules = [Check<Any>(isOther), Index<Any>((row) => row.n, { where: isOther })];
      return withView("select n from item where x <> '7'", item(fields, rules));
    }),
  'an enum': () => [
    item(),
    native('b'),
    native('b', 'd'),
    native('b', 'a', 'c', 'd'),
    native('e', 'b'),
    native('b', 'e'),
  ],
  'when a unique rule is checked': () =>
    [false, true].map((deferrable) => ruled(Unique<Any>((row) => row.s, { deferrable }))),
  'the size of the members of an array': () => [
    withColumn(arrayOf('text', { length: 5 }), {}),
    withColumn(arrayOf('text', { length: 9 }), {}),
    withColumn(arrayOf('decimal', { precision: 5, scale: 1 }), {}),
    withColumn(arrayOf('decimal', { precision: 9, scale: 1 }), {}),
  ],
  'a type that is spelt out': () =>
    ['char(5)', 'char(9)', 'varchar(9)', 'name'].map((sqlType) => withColumn('text', { sqlType, default: 'a' })),
};

onEachEngine('a generated migration', (engine) => {
  test.each([
    ['are required', () => ({})],
    ['are optional', () => ({ nullable: true })],
    ['have defaults', (value: unknown) => ({ default: value })],
  ])('creates and drops columns of every type that %s, as createSchema does', async (_, more) => {
    const [created, migrated] = [await openProject(engine), await openProject(engine)];
    await created.using(everyType(more), createSchema);
    expect(await created.diff(everyType(more))).toEqual([]);
    await migrated.migrateTo(everyType(more));
    expect(await migrated.snapshot()).toEqual(await created.snapshot());
    await migrated.revert();
    expect(await migrated.snapshot()).toEqual([]);
  });

  test('adds columns of every type to rows, and takes their defaults away and back', async () => {
    const project = await openProject(engine);
    await project.migrateTo([entity('item')]);
    await project.run('insert into item (id) values (1)');
    const entities = everyType((value) => ({ default: value }));
    await project.migrateTo(entities);
    const [row] = await project.using(entities, (orm) => orm.session().query(entities[0]).all());
    expect({ ...row }).toEqual({
      ...Object.fromEntries(Object.entries(COLUMNS).map(([name, [, , value]]) => [`${name}_column`, value])),
      id: 1,
      uuid_column: '0190a000-0000-7000-8000-00000000000a',
      decimal_column: '-12.50',
      time_column: '13:45:00',
    });
    const before = await project.snapshot();
    await project.migrateTo(everyType(() => ({ nullable: true })));
    await project.revert();
    expect(await project.snapshot()).toEqual(before);
  });

  test.each(Object.entries({ ...HISTORIES, ...engine.pick({ sqlite: {}, postgres: ON_POSTGRES }) }))(
    'follows each change to %s, keeps the rows, and leads back',
    async (_, history) => {
      const [first, ...later] = history();
      const project = await openProject(engine);
      await project.migrateTo(first);
      await project.run(`insert into item (id, n, s) values (1, 1, 'a'), (2, 2, 'b')`);
      const expectRows = async () =>
        expect(await project.column(`select id || s || n from item order by n`)).toEqual(['1a1', '2b2']);
      const earlier: string[][] = [];
      for (const entities of later) {
        earlier.push(await project.snapshot());
        expect(await project.migrateTo(entities, CONSENT)).not.toBe('');
        await expectRows();
      }
      for (const snapshot of earlier.reverse()) {
        await project.revert();
        expect(await project.snapshot()).toEqual(snapshot);
      }
      await expectRows();
    },
  );

  test('creates tables that refer to each other in a schema of their own, and removes it all', async () => {
    const project = await openProject(engine);
    const schema = `Shop ${crypto.randomUUID()}`;
    const kind = Column(mood, { nativeEnum: 'mood', index: true });
    const a: EntityClass = entity({ schema, table: 'A "1"' }, { b: ManyToOne(() => b, { nullable: true }), kind });
    const b: EntityClass = entity({ schema, table: 'select' }, { a: ManyToOne(() => a) });
    await project.migrateTo([a, b]);
    const left = engine.pick({
      sqlite: `select name from sqlite_schema where name like '${schema}%'`,
      postgres: `select nspname from pg_namespace where nspname = '${schema}'`,
    });
    expect(await project.column(left)).not.toEqual([]);
    await project.revert();
    expect(await project.column(left)).toEqual([]);
  });

  test('generates nothing for another value of a plain enum', async () => {
    const project = await openProject(engine);
    await project.migrateTo([entity('ticket', { status: Column(enumOf('open', 'done')) })]);
    expect(await project.diff([entity('ticket', { status: Column(enumOf('open', 'finished')) })])).toEqual([]);
  });

  test('converts text to an enum member that the same migration adds', async () => {
    const project = await openProject(engine);
    const model = (members: string[], s: boolean) => {
      const column = Column(enumOf(members), { nativeEnum: 'letter', nullable: true });
      return item(s ? { x: column, s: column } : { x: column });
    };
    await project.migrateTo(model(['a'], false));
    await project.run(`insert into item (n, s) values (1, 'b')`);
    await project.migrateTo(model(['a', 'b'], true));
    expect(await project.column('select s from item')).toEqual(['b']);
  });
});
