import { quote, quoteText } from 'tenon-orm/driver';
import { createIndexes, createTable } from '../ddl.js';
import { compare, type Pair, warningsOfNulls } from '../diff/changes.js';
import { type Step, steps } from '../diff/step.js';
import { columnOf, quoteName } from '../model/names.js';
import type { DatabaseColumn, DatabaseTable } from '../model/schema.js';
import { lowerAscii } from '../sql/tokens.js';
import { converted, lossOf, misfit } from './convert.js';
import { rowidColumnOf } from './parse-table.js';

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
export function rebuild({ from, to }: Pair<DatabaseTable>): Step[] {
  const fresh = { ...to, name: `tenon_new_${to.name}` };
  const [table, name] = [quoteName(to), quoteText(to.name)];
  const copied = compare(from.columns, to.columns).kept.filter((pair) => !pair.to.generated);
  const names = copied.map((pair) => pair.to.name);
  const rowid = hiddenRowid({ from, to }, names);
  const [targets, values] = [names.map(quote), copied.map(converted)].map((list) => [...rowid, ...list].join(', '));
  const isCounted = [from, to].every(({ columns }) => columns.some(({ counter }) => counter === 'autoincrement'));
  const losses = from.columns.flatMap((column) => lossOf(to, column, columnOf(to, column.name)) ?? []);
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
      sql: `insert into ${quoteName(fresh)} (${targets})\n  select ${values} from ${table}`,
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

/** Other objects, such as a full-text index, may refer to rows by a rowid that is no column. */
function hiddenRowid({ from, to }: Pair<DatabaseTable>, copied: readonly string[]): string[] {
  if (/without\s+rowid/i.test(to.options ?? '')) return [];
  const key = rowidColumnOf(to);
  if (key && copied.includes(key.name)) return [];
  const taken = [...from.columns, ...to.columns].map(({ name }) => lowerAscii(name));
  return ['rowid', '_rowid_', 'oid'].filter((name) => !taken.includes(name)).slice(0, 1);
}

function misfits(table: DatabaseTable, { from, to }: Pair<DatabaseColumn>): Step[] {
  const condition = from.type !== to.type && misfit(to);
  return condition
    ? [stop(`A value of ${to.name} does not fit ${to.type}.`, `from ${quoteName(table)} where ${condition}`)]
    : [];
}
