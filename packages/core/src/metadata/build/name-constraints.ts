import { columnIn, homeOf } from '../hierarchy.js';
import type { IndexModel, TableModel } from '../model.js';
import { isSameList } from '../model.js';
import { draft, type Site } from './draft.js';

/** PostgreSQL cuts longer names short, which could make two of them one. */
const LONGEST_NAME = 63;

interface Named {
  readonly constraint: Pick<IndexModel, 'name' | 'isNamed'>;
  readonly table: TableModel;
  readonly parts: readonly string[];
}

/**
 * Names each constraint that has no name, as `table_columns_suffix`. A name that is too long or not
 * unique ends in a hash of its parts instead. Users' databases hold these names: never change the scheme.
 */
export function nameConstraints(site: Site): void {
  const all = site.tables.flatMap(constraintsOf);
  const scoped = (table: TableModel, name: string): string => `${table.schema ?? ''}\0${name.toLowerCase()}`;
  const wanted = ({ constraint, parts }: Named): string => constraint.name || parts.join('_');
  const uses = new Map<string, number>(site.tables.map((table) => [scoped(table, table.name), 1]));
  for (const named of all) {
    const name = scoped(named.table, wanted(named));
    uses.set(name, (uses.get(name) ?? 0) + 1);
  }

  const taken = new Set(site.tables.map((table) => scoped(table, table.name)));
  for (const named of all) {
    const { constraint, table, parts } = named;
    let name = wanted(named);
    if (constraint.name === '' && (uses.get(scoped(table, name)) !== 1 || Buffer.byteLength(name) > LONGEST_NAME)) {
      name = `${shorten(name, LONGEST_NAME - 9)}_${hash(parts.join('\0'))}`;
    }
    // A name is unique in its table. That of an index is also unique among the schema's indexes and tables.
    const isIndex = parts.at(-1) !== 'fkey' && parts.at(-1) !== 'check';
    const places = [scoped(table, `${table.name}\0${name}`), ...(isIndex ? [scoped(table, name)] : [])];
    // Generated names meet only where two entities map one table, which is a problem of its own.
    if (constraint.name !== '' && places.some((place) => taken.has(place))) {
      site.problems.push(`${table.label}: Another constraint or table is named "${name}". Give each its own { name }.`);
    }
    for (const place of places) taken.add(place);
    draft(constraint).isNamed = constraint.name !== '';
    draft(constraint).name = name;
  }
}

function constraintsOf(table: TableModel): Named[] {
  const named = (constraint: Named['constraint'], home: TableModel, ...parts: string[]): Named => ({
    constraint,
    table: home,
    parts: [home.name, ...parts],
  });
  const rules = [...table.uniques, ...table.indexes].filter(({ rule }) => rule);
  const over =
    (suffix: string) =>
    (index: IndexModel): Named => {
      const home = homeOf(table, index.columns);
      const names = index.columns.map((column) => columnIn(home, column).name);
      // Several rules can read the same columns, and a plain constraint too.
      const ordinal = rules.filter(({ columns }) => isSameList(columns, index.columns)).indexOf(index) + 1;
      return named(index, home, ...names, ...(ordinal > 0 ? [String(ordinal)] : []), suffix);
    };

  const [primary, ...uniques] = table.uniques;
  return [
    named(primary, table, 'pkey'),
    ...uniques.map(over('key')),
    ...table.indexes.map(over('idx')),
    ...table.foreignKeys.map(over('fkey')),
    ...table.checks.map((check, i) => named(check, check.entity.home, String(i + 1), 'check')),
  ];
}

function shorten(name: string, bytes: number): string {
  const characters = [...name].slice(0, bytes);
  while (Buffer.byteLength(characters.join('')) > bytes) characters.pop();
  return characters.join('');
}

/** 32-bit FNV-1a, in hexadecimal. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (const byte of Buffer.from(text)) value = Math.imul(value ^ byte, 0x01000193);
  return (value >>> 0).toString(16).padStart(8, '0');
}
