import { quote, quoteText } from 'tenon-orm/driver';
import { createIndexes, createTable } from '../ddl.js';
import { compare, lossOfColumn, type Pair, warningsOfNulls } from '../diff/changes.js';
import { type Step, steps } from '../diff/step.js';
import { columnOf, quoteList, quoteName } from '../model/names.js';
import type { Column, Table } from '../model/schema.js';
import { isNumber, isWhole } from '../model/types.js';

/**
 * Surrounds steps that drop a table. With foreign keys on, DROP TABLE deletes the rows that refer to it, and inside a
 * transaction the pragma does nothing. So the steps check for themselves, whoever runs them.
 */
export function withoutForeignKeys(list: readonly Step[]): Step[] {
  return [
    { sql: 'pragma foreign_keys = off' },
    {
      sql: 'create table tenon_stop (reason text check (reason is null))',
      notes: ['A row in this table stops the migration before it does harm.'],
    },
    stop(
      'Foreign keys are on. Turn them off before the transaction begins.',
      'from pragma_foreign_keys where foreign_keys',
    ),
    ...list,
    {
      sql: 'alter table tenon_stop rename to tenon_done',
      notes: ['A rename makes SQLite check every view and trigger.'],
    },
    ...steps(['drop table tenon_done', 'pragma foreign_keys = on']),
  ];
}

/** Copies the rows into a new table, which then takes the old one's name. */
export function rebuild({ from, to }: Pair<Table>): Step[] {
  const fresh = { ...to, name: `tenon_new_${to.name}` };
  const [table, name] = [quoteName(to), quoteText(to.name)];
  const copied = compare(from.columns, to.columns).kept.filter((pair) => !pair.to.generated);
  // Rows are kept even where no column is.
  const targets = copied.length > 0 ? quoteList(copied.map((pair) => pair.to.name)) : 'rowid';
  const isCounted = [from, to].every(({ columns }) => columns.some(({ counter }) => counter === 'autoincrement'));
  const losses = from.columns.flatMap((column) => lossOfColumn(to, column, columnOf(to, column.name)) ?? []);
  const known = from.columns.map((column) => quoteText(column.name)).join(', ');
  return [
    {
      ...stop(
        'The table has a column that this migration would lose.',
        `from pragma_table_xinfo(${name}) where name collate nocase not in (${known})`,
      ),
      notes: [`SQLite cannot make this change in place, so ${to.name} is rebuilt.`],
    },
    { sql: createTable(fresh) },
    ...steps(
      isCounted
        ? [`insert into sqlite_sequence select ${quoteText(fresh.name)}, seq from sqlite_sequence where name = ${name}`]
        : [],
    ),
    {
      sql: `insert into ${quoteName(fresh)} (${targets})\n  select ${copied.map(converted).join(', ') || 'rowid'} from ${table}`,
      notes: to.columns.flatMap((column) => warningsOfNulls(to, columnOf(from, column.name), column)),
    },
    ...copied.flatMap((pair) => misfits(fresh, pair)),
    ...(/on conflict/i.test(createTable(to))
      ? [
          stop(
            'Rows would be lost to an ON CONFLICT rule.',
            `where (select count(*) from ${quoteName(fresh)}) <> (select count(*) from ${table})`,
          ),
        ]
      : []),
    { sql: `drop table ${table}`, loss: losses.join(' ') || undefined },
    {
      sql: 'pragma legacy_alter_table = on',
      notes: ['Views and triggers that use the table would otherwise stop the rename.'],
    },
    ...steps([
      `alter table ${quoteName(fresh)} rename to ${table}`,
      'pragma legacy_alter_table = off',
      ...createIndexes(to),
      ...(to.triggers ?? []),
    ]),
  ];
}

function stop(reason: string, source: string): Step {
  return { sql: `insert into tenon_stop select ${quoteText(reason)}\n  ${source}` };
}

/** The column's affinity converts between text and numbers. CAST would make 0 of what it cannot read. */
function converted({ from, to }: Pair<Column>): string {
  const value = quote(from.name);
  const [a, b] = [from.reading, to.reading];
  if (from.type === to.type) return value;
  if (a.kind === 'date' && b.kind === 'timestamp') return `coalesce(datetime(${value}), ${value})`;
  if (a.kind === 'timestamp' && b.kind === 'date') return `coalesce(date(${value}), ${value})`;
  if (a.kind === 'boolean' && b.kind === 'text')
    return `case ${value} when 1 then 'true' when 0 then 'false' else ${value} end`;
  if (isNumber(a) && b.kind === 'boolean') return `${value} <> 0`;
  const places = isWhole(b) ? 0 : b.options.scale;
  const isCut = isNumber(a) && !isWhole(a) && places !== undefined && places < (a.options.scale ?? Infinity);
  return isCut ? `round(${value}, ${places})` : value;
}

/** SQLite would store a value that does not suit the new type, which PostgreSQL refuses. */
function misfits(table: Table, { from, to }: Pair<Column>): Step[] {
  const condition = from.type !== to.type && misfit(quote(to.name), to);
  return condition
    ? [stop(`A value of ${to.name} does not fit ${to.type}.`, `from ${quoteName(table)} where ${condition}`)]
    : [];
}

function misfit(value: string, { reading }: Column): string | undefined {
  const { kind, options } = reading;
  if (reading.isArray || options.storedAs) return undefined;
  if (kind === 'text') return options.length === undefined ? undefined : `length(${value}) > ${options.length}`;
  if (kind === 'boolean') return `${value} not in (0, 1)`;
  if (isWhole(reading)) return `typeof(${value}) not in ('integer', 'null')`;
  if (kind === 'date' || kind === 'timestamp' || kind === 'time')
    return `${value} is not null and (typeof(${value}) <> 'text' or julianday(${value}) is null)`;
  if (!isNumber(reading)) return undefined;
  const isTooLarge =
    options.precision === undefined ? '' : ` or abs(${value}) >= 1e${options.precision - (options.scale ?? 0)}`;
  return `typeof(${value}) in ('text', 'blob')${isTooLarge}`;
}
