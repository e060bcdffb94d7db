import fc from 'fast-check';
import {
  Check,
  Column,
  coalesce,
  type EntityClass,
  enumOf,
  Index,
  ManyToOne,
  or,
  PrimaryKey,
  sql,
  Unique,
} from 'tenon-orm';
import { type Any, entity } from './project.js';

// Row n holds n in every column, which each type here can hold and each constraint allows. So no migration may fail.
// No two defaults or checks mean the same, since a migration would rightly keep whichever spelling it found.

export const TABLES = ['t0', 't1', 't2'];
const SLOTS = ['a', 'b', 'c'] as const;
const TYPES: Record<string, [type: Any, options: object, seven: Any]> = {
  integer: ['integer', {}, 7],
  small: ['integer', { bits: 16 }, 7],
  bigint: ['bigint', {}, 7n],
  double: ['double', {}, 7],
  decimal: ['decimal', { precision: 9, scale: 0 }, '7'],
  wide: ['decimal', { precision: 12, scale: 0 }, '7'],
  domain: ['integer', {}, 7],
  text: ['text', {}, '7'],
  short: ['text', { length: 10 }, '7'],
  long: ['text', { length: 20 }, '7'],
  enum: [undefined, { nativeEnum: 'digit' }, '7'],
};

const maybe = <T>(arbitrary: fc.Arbitrary<T>, freq = 3) => fc.option(arbitrary, { nil: undefined, freq });
const column = fc.record({
  type: fc.constantFrom(...Object.keys(TYPES)),
  nullable: fc.boolean(),
  fallback: fc.constantFrom('none', 'none', 'value', 'sql'),
});
const rule = fc.record({
  kind: fc.constantFrom('unique', 'index', 'check'),
  over: fc.shuffledSubarray([...SLOTS], { minLength: 1, maxLength: 2 }),
  form: fc.constantFrom('plain', 'plain', 'partial', 'expression', 'special'),
  isNamed: fc.boolean(),
});
const table = fc.record({
  key: fc.constantFrom('generated', 'generated', 'big', 'assigned', 'text', 'composite'),
  a: maybe(column, 6),
  b: maybe(column),
  c: maybe(column),
  copy: maybe(fc.constantFrom('a', 'b'), 2),
  parent: maybe(
    fc.record({
      target: fc.constantFrom(0, 1),
      onDelete: fc.constantFrom('no action', 'restrict', 'cascade', 'set null'),
      deferrable: fc.boolean(),
    }),
  ),
  rules: fc.array(rule, { maxLength: 3 }),
});
const model = fc.record({
  tables: fc.tuple(table, table, maybe(table, 2)),
  members: fc.constantFrom('1237', '12347', '01237', '7321'),
  least: fc.constantFrom(0, 1),
  bits: fc.constantFrom(32, 64),
  view: maybe(fc.constantFrom('*', 'id', 'filtered')),
  outer: fc.boolean(),
});

export type Model = typeof model extends fc.Arbitrary<infer T> ? T : never;

/** The second shares parts of the first. It has every table and view of the first, since a removed one would stay. */
export const pairsOfModels = fc
  .tuple(model, model, fc.array(fc.boolean(), { minLength: 24, maxLength: 24 }))
  .map(([first, other, coins]): [Model, Model] => {
    const tosses = [...coins];
    const mix = <T extends object>(a: T, b: T): T =>
      Object.fromEntries(Object.entries(a).map(([key, value]) => [key, tosses.pop() ? value : b[key as keyof T]])) as T;
    const tables = first.tables.map((one, i) => {
      const next = other.tables[i];
      return one && next ? mix(one, next) : (one ?? next);
    }) as Model['tables'];
    const mixed = mix(first, other);
    return [first, { ...mixed, tables, view: mixed.view ?? first.view, outer: mixed.outer || first.outer }];
  });

export function hasParent({ tables }: Model, i: number): boolean {
  const parent = tables[i]?.parent;
  return !!parent && tables[parent.target].key !== 'composite';
}

/** The columns that rows are given values for. */
export function columnsOf(one: Model, i: number): string[] {
  const spec = one.tables[i];
  if (!spec) return [];
  return ['id', 'part', ...SLOTS.filter((slot) => spec[slot]), ...(hasParent(one, i) ? ['parent_id'] : [])];
}

/** `other` is the model at the far end. A column that it lacks is added to rows, so it is optional or has a default. */
export function entitiesOf(own: Model, other: Model): EntityClass[] {
  const made: EntityClass[] = [];
  for (const [i, spec] of own.tables.entries()) {
    if (!spec) continue;
    const isShared = (slot: string) => columnsOf(other, i).includes(slot);
    const fields: Record<string, Any> = {
      id: {
        generated: PrimaryKey(),
        big: PrimaryKey('bigint'),
        assigned: PrimaryKey('integer', { generated: false }),
        text: PrimaryKey('text'),
        composite: PrimaryKey('integer'),
      }[spec.key],
      part: spec.key === 'composite' ? PrimaryKey('integer') : Column('integer'),
    };
    for (const slot of SLOTS) {
      if (!spec[slot]) continue;
      const { type, nullable, fallback } = spec[slot];
      const [base = enumOf([...own.members]), options, seven] = TYPES[type];
      const named = { bits: own.bits, domain: { name: 'tally', check: (value: Any) => value.gte(own.least) } };
      const value = { value: seven, sql: typeof seven === 'string' ? sql`'3'` : sql`1 + 2` }[fallback as string];
      const settings = { ...options, ...(type === 'domain' ? named : {}), default: value };
      fields[slot] = Column(base, { ...settings, nullable: nullable || (!isShared(slot) && !value) } as Any);
    }
    const sevenOf = (slot: (typeof SLOTS)[number]) => TYPES[spec[slot]?.type as string][2];
    const source = spec.copy && spec[spec.copy] && spec.copy;
    if (source)
      fields.copy = Column('boolean', {
        generated: (row) => or(row[source].isNull(), row[source].eq(sevenOf(source))),
      });
    if (spec.parent && hasParent(own, i)) {
      const { target, ...options } = spec.parent;
      fields.parent = ManyToOne(() => made[target], { nullable: true, ...options });
    }

    const seen = new Set<string>();
    const rules = spec.rules.flatMap(({ kind, over, form, isNamed }, n) => {
      const isUsable = over.every((slot) => spec[slot] && (kind !== 'unique' || isShared(slot)));
      if (!isUsable || seen.has(over[0])) return [];
      seen.add(over[0]);
      const name = isNamed ? `${TABLES[i]}_rule_${n}` : undefined;
      const seven = sevenOf(over[0]);
      if (kind === 'check')
        return Check<Any>(
          (row: Any) => (form === 'plain' ? row.part.gt(-n) : or(row[over[0]].ne(seven), row.part.gt(0))),
          { name },
        );
      const pick = (row: Any) =>
        over.map((slot) => (form === 'expression' ? coalesce(row[slot], sevenOf(slot)) : row[slot]));
      const where = form === 'partial' ? (row: Any) => row[over[0]].ne(seven) : undefined;
      if (kind === 'unique') return Unique<Any>(pick, { name, where, nullsEqual: form === 'special' });
      return Index<Any>(form === 'special' ? (row: Any) => row[over[0]].desc() : pick, { name, where });
    });
    made.push(entity(TABLES[i], fields, rules));
  }

  if (!own.view) return made;
  const filter = own.tables[0].a ? `a <> '7'` : 'part <> 7';
  const view =
    own.view === 'filtered'
      ? `select part from t0 where ${filter}`
      : `select ${own.view === 'id' ? 'id, part' : '*'} from t0`;
  const fields = () => ({ id: undefined, part: Column('integer') });
  const outer = own.outer ? [entity({ table: 'above', view: 'select * from seen' }, fields())] : [];
  return [...made, ...outer, entity({ table: 'seen', view }, fields())];
}
