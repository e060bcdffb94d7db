// What people bring along from other ORMs, and what to write in its place.

declare const ADVICE: unique symbol;

/** No value has this type, so the compiler prints its text where a habit is followed. */
export interface Advice<Text extends string> {
  readonly [ADVICE]: Text;
}

export interface RelationHabits {
  /** @deprecated Not an option. Saving always reaches new entities; for removal, see `cascadeRemove` and `onDelete`. */
  readonly cascade?: Advice<'Leave it out: saving always cascades. For removal, use cascadeRemove or onDelete'>;
  /** @deprecated Not an option. Each query says what it loads, with `include`. */
  readonly eager?: Advice<'Leave it out, and load the relation with include'>;
}

const INCLUDE = 'Load relations with { include: { author: true } }, or with .include({ author: true }) on a query.';

/** For each foreign option: Tenon's options that show where it was meant in that sense, and the advice. */
const OPTIONS = new Map<string, readonly [beside: readonly string[], advice: string]>([
  [
    'cascade',
    [
      ['targetKey', 'keyBy', 'cascadeRemove'],
      "Saving always reaches new entities. To pass removal on, write { cascadeRemove: true } on a @OneToMany or @OneToOne, or { onDelete: 'cascade' } on a @ManyToOne.",
    ],
  ],
  ['eager', [['targetKey', 'keyBy', 'cascadeRemove'], INCLUDE]],
  ['enum', [['nativeEnum'], "Give the members as the type, as in @Column(enumOf(Status)) or enumOf(['a', 'b'])."]],
  ['relations', [['include'], INCLUDE]],
  ['populate', [['include'], INCLUDE]],
  ['name', [['hasTriggers'], "Name the table with { table }, or as in @Entity('book')."]],
  [
    'synchronize',
    [['driver'], "Call createSchema(orm) from 'tenon-orm/schema', or write a migration with tenon migrate generate."],
  ],
]);

const FIND_OPTIONS = new Set(['where', 'relations', 'order', 'select', 'take', 'skip']);

const TYPES: Readonly<Record<string, readonly string[]>> = {
  "'text', with { length } for a limit": ['varchar', 'nvarchar', 'char', 'character varying', 'string'],
  "'integer'": ['int', 'int4', 'smallint', 'tinyint'],
  "'double'": ['float', 'real', 'double precision'],
  "'decimal'": ['numeric', 'money'],
  "'timestamp'": ['datetime', 'timestamptz', 'timestamp with time zone'],
  "'json'": ['jsonb', 'simple-json'],
  "'bytes'": ['blob', 'bytea'],
  'enumOf(…)': ['enum', 'simple-enum'],
};

export function adviceOnOption(name: string, known: readonly string[]): string | undefined {
  const [beside, advice] = OPTIONS.get(name) ?? [];
  return beside?.some((option) => known.includes(option)) ? advice : undefined;
}

/** For a name in an equality filter that is no property. */
export function adviceOnFilter(name: string): string | undefined {
  return FIND_OPTIONS.has(name)
    ? 'Pass the filter itself, as in find({ title }). For relations, order and limits, use query() with include, orderBy and limit.'
    : undefined;
}

export function adviceOnType(name: string): string | undefined {
  const type = Object.keys(TYPES).find((own) => TYPES[own].includes(name.toLowerCase()));
  return type && `Write ${type}.`;
}
