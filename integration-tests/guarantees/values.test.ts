import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import {
  arrayOf,
  Column,
  type ColumnOptions,
  type ColumnType,
  Entity,
  from,
  PrimaryKey,
  type TypeName,
} from 'tenon-orm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { make, open, type TestDatabase } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { byLength, seed, timeout } from './runs.js';

// biome-ignore lint/suspicious/noExplicitAny: the properties are known only at run time
type Any = any;

const FIRST = new Date('0001-01-01T00:00:00.000Z');
const LAST = new Date('9999-12-31T23:59:59.999Z');
/** Read as local time, the first two are in an hour that a zone skips, and the next two in one that it repeats. */
const AWKWARD = [
  '2026-03-29T02:30Z',
  '2026-09-27T02:30Z',
  '2026-10-25T02:30Z',
  '2026-04-05T02:30Z',
  '1868-11-01T12:00Z',
];

const text = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...`"'\\{},%_*?[ \n\r\u2028\ufeff\uffff\u0001`, 'NULL', '$1'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }).filter((one) => one !== '\0'),
  ),
});
const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const instant = fc.oneof(
  fc.constantFrom(FIRST, LAST, ...AWKWARD.map((one) => new Date(one))),
  fc.date({ min: FIRST, max: LAST, noInvalidDate: true }),
);
const { json } = fc.letrec((tie) => ({
  json: fc.oneof({ maxDepth: 2 }, text, double, fc.boolean(), tie('list'), tie('object')),
  list: fc.array(fc.option(tie('json')), { maxLength: 3 }),
  object: fc.dictionary(text, fc.option(tie('json')), { maxKeys: 3, noNullPrototype: true }),
}));

function decimal(scale: number) {
  return fc.bigInt(1n - 10n ** 15n, 10n ** 15n - 1n).map((units) => {
    const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
    return `${units < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  });
}

type Kind = [type: TypeName | ColumnType, values: fc.Arbitrary<unknown>, options?: ColumnOptions];

const SCALARS: Kind[] = [
  ['text', text],
  ['uuid', fc.uuid()],
  ['integer', fc.integer()],
  ['integer', fc.maxSafeInteger(), { bits: 64 }],
  ['bigint', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  ['double', double],
  ['decimal', decimal(2), { precision: 15, scale: 2 }],
  ['decimal', decimal(14), { precision: 15, scale: 14 }],
  ['boolean', fc.boolean()],
  ['timestamp', instant],
  ['date', instant.map((at) => at.toISOString().slice(0, 10))],
  [
    'time',
    instant.map((at) =>
      at
        .toISOString()
        .slice(11, 23)
        .replace(/\.?0*$/, ''),
    ),
  ],
  ['bytes', fc.uint8Array()],
  ['json', json],
];
const KINDS: Kind[] = [
  ...SCALARS,
  ...SCALARS.map(
    ([type, values, options]): Kind => [arrayOf(type, options), fc.array(fc.option(values), { maxLength: 3 })],
  ),
  ['timestamp', instant, { sqlType: 'timestamp' }],
  ['timestamp', instant, { storedAs: 'iso' }],
  ['timestamp', instant, { storedAs: 'epoch-ms' }],
];
const COLUMNS = KINDS.map((_, i) => `p${i}`);

class Everything {}
PrimaryKey('integer', { generated: false })(Everything.prototype, 'id');
for (const [i, [type, , options]] of KINDS.entries())
  Column(type as ColumnType, { nullable: true, ...options })(Everything.prototype, COLUMNS[i]);
Entity('everything')(Everything);

const row = fc.record(Object.fromEntries(KINDS.map(([, values], i) => [COLUMNS[i], fc.option(values, { freq: 10 })])));

async function roundTrip(db: TestDatabase, drawn: Record<string, unknown>[]) {
  const query = (): Any =>
    db.orm
      .session()
      .query(Everything)
      .orderBy((e: Any) => e.id.asc());
  const numbered = (rows: object[]): Any[] => rows.map((values, id) => ({ ...values, id }));
  await db.run('delete from everything');
  const session = db.orm.session();
  const entities = numbered(drawn).map((values) => make(Everything, values));
  for (const some of [entities.slice(0, 1), entities.slice(1)]) {
    session.save(some);
    await session.commit();
  }
  expect(await query().all()).toEqual(numbered(drawn));

  const moved = numbered([...drawn.slice(1), drawn[0]]);
  for (const ids of [[0], [1, 2]]) {
    for (const id of ids) Object.assign(entities[id], moved[id]);
    await session.commit();
  }
  const columns = (e: Any) => Object.fromEntries(['id', ...COLUMNS].map((name) => [name, e[name]]));
  const all = from(Everything).orderBy((e: Any) => e.id.asc());
  const nested = query().select(() => ({ entities: all, values: all.select(columns) }));
  expect(await nested.first()).toEqual({ entities: moved, values: moved });

  const [wanted] = moved;
  const tests = (e: Any) =>
    Object.fromEntries(COLUMNS.map((name) => [name, { eq: e[name].eq(wanted[name]), in: e[name].in([wanted[name]]) }]));
  const results = await query().select(tests).all();
  for (const [id, values] of moved.entries()) {
    for (const name of COLUMNS) {
      const isSame = isDeepStrictEqual(values[name], wanted[name]);
      expect(results[id][name], name).toEqual({ eq: isSame, in: isSame });
    }
  }
}

onEachEngine('random values of every type', (engine) => {
  test.each([
    ['UTC', 0],
    ['Europe/Berlin', -60],
    ['Pacific/Auckland', -780],
  ])(`survive writes, nested selects and comparisons under %s (seed ${seed})`, { timeout }, async (zone, offset) => {
    vi.stubEnv('TZ', zone);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(new Date('2026-01-15T00:00Z').getTimezoneOffset()).toBe(offset);
    const db = await open(engine, [Everything]);
    await fc.assert(
      fc.asyncProperty(fc.tuple(row, row, row), (drawn) => roundTrip(db, drawn)),
      { seed: seed + offset, numRuns: byLength({ short: 10, long: 200 }) },
    );
  });
});
