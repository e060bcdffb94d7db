import { quote } from 'tenon-orm/driver';
import { textLiteral } from 'tenon-orm/internal';
import { columnClause } from '../ddl.js';
import { lossOfColumn, type Pair, warningsOfNulls } from '../diff/changes.js';
import { lockNote, type Step } from '../diff/step.js';
import { mentions, plainName, quoteName } from '../model/names.js';
import type { DatabaseColumn, DatabaseTable, DatabaseType, DatabaseView } from '../model/schema.js';
import { isWhole, isWidening } from '../model/types.js';
import { isName, isWord, tokenize } from '../sql/tokens.js';
import { conversion, staysWhole } from './convert.js';
import type { TableChange } from './disturbed.js';

/** Generated columns go first and come last, since they depend on the others. `views` are those that stay in place. */
export function alterColumns(
  { to: table, columns, retyped, replaced }: TableChange,
  types: readonly DatabaseType[],
  views: readonly DatabaseView[],
): Step[] {
  const alter = `alter table ${quoteName(table)}`;
  const drop = (column: DatabaseColumn, successor?: DatabaseColumn): Step => ({
    sql: `${alter} drop column ${quote(column.name)}`,
    notes: [lockNote(table), ...warningsOfViews(table, column, views)],
    loss: lossOfColumn(table, column, successor),
  });
  const add = (column: DatabaseColumn): Step => {
    const notes = [lockNote(table, rewriteBy(column, types)), ...warningsOfNulls(table, undefined, column)];
    return { sql: `${alter} add column ${columnClause(column)}`, notes };
  };
  const anew = columns.kept.filter(({ to }) => replaced.includes(to.name));
  const inPlace = columns.kept.filter(({ to }) => !replaced.includes(to.name));
  const isGenerated = ({ generated }: DatabaseColumn): boolean => generated !== undefined;
  const isOrdinary = (column: DatabaseColumn): boolean => !isGenerated(column);
  return [
    ...columns.dropped.filter(isGenerated).map((column) => drop(column)),
    ...anew
      .toSorted((a, b) => Number(isOrdinary(a.from)) - Number(isOrdinary(b.from)))
      .map(({ from, to }) => drop(from, to)),
    ...inPlace
      .filter(({ from, to }) => from.generated && !to.generated)
      .map(({ to }) => ({ sql: `${alter} alter column ${quote(to.name)} drop expression`, notes: [lockNote(table)] })),
    ...columns.dropped.filter(isOrdinary).map((column) => drop(column)),
    ...inPlace.flatMap((pair) => alterColumn(table, pair, retyped.includes(pair.to.name), types, views)),
    ...columns.added.filter(isOrdinary).map(add),
    ...[...anew.map(({ to }) => to), ...columns.added.filter(isGenerated)].map(add),
  ];
}

/** A view that no entity describes is never dropped, since its owner, grants and comments would not come back. */
function warningsOfViews(table: DatabaseTable, column: DatabaseColumn, views: readonly DatabaseView[]): string[] {
  return views
    .filter(({ select = '' }) => [table, column].every(({ name }) => mentions(select, [name], 'postgres')))
    .map(
      (view) =>
        `Fails if the view ${plainName(view)} uses this column. Drop the view first, and create it again afterwards.`,
    );
}

/** A new column is stored in every row, unless one value that needs no check serves them all. */
function rewriteBy(column: DatabaseColumn, types: readonly DatabaseType[]): string | undefined {
  const domain = types.find((type) => quoteName(type) === column.type);
  const isChecked = domain?.kind === 'domain' && (domain.checks.length > 0 || !domain.base.nullable);
  if (column.generated || column.counter || isChecked) return 'it is rewritten';
  const callsFunction = tokenize(column.default ?? '', 'postgres').some(
    (token, i, all) => isName(token) && all[i + 1]?.text === '(' && !isWord(token, 'now', 'cast', 'numeric', 'varchar'),
  );
  return callsFunction ? 'it is rewritten, if the default calls a volatile function' : undefined;
}

function alterColumn(
  table: DatabaseTable,
  { from, to }: Pair<DatabaseColumn>,
  isRetyped: boolean,
  types: readonly DatabaseType[],
  views: readonly DatabaseView[],
): Step[] {
  const list: Step[] = [];
  const column = quote(to.name);
  const push = (action: string, more: Partial<Step> = {}): void =>
    void list.push({
      sql: `alter table ${quoteName(table)} alter column ${column} ${action}`,
      notes: [lockNote(table)],
      ...more,
    });
  const [wasIdentity, isIdentity] = [from, to].map(({ counter }) => counter?.endsWith('identity') === true);
  const isResized = isRetyped && isOnlyResized(from, to);
  const hasNewDefault = from.default !== to.default || (isRetyped && !isResized);

  if (wasIdentity && !isIdentity) push('drop identity');
  if (hasNewDefault && from.default !== undefined && (isRetyped || to.default === undefined)) push('drop default');
  if (isRetyped) {
    if ([from, to].some(({ reading }) => reading.kind === 'timestamp'))
      list.push({ sql: `set local timezone = 'UTC'`, notes: ['A time without a zone is in UTC.'] });
    const condition = staysWhole(to, types);
    if (condition) list.push(...checkOnce(table, `a value of ${to.name} would be cut`, condition));
    push(
      `type ${to.type}${to.collation ? ` collate ${to.collation}` : ''}${isResized ? '' : conversion({ from, to }, types)}`,
      {
        notes: [
          lockNote(table, isResized && isInstant(from, to) ? undefined : 'it is rewritten'),
          ...warningsOfViews(table, from, views),
        ],
        loss: lossOfColumn(table, from, to),
      },
    );
    if (to.counter === 'serial' && isWhole(to.reading))
      list.push({ sql: `alter sequence ${to.sequence} as ${to.type}` });
  }
  if (hasNewDefault && to.default !== undefined) push(`set default ${to.default}`);
  if (to.nullable && !from.nullable) push('drop not null');
  if (from.nullable && !to.nullable)
    push('set not null', { notes: [lockNote(table, 'every row is checked'), ...warningsOfNulls(table, from, to)] });
  if (isIdentity && !wasIdentity) {
    push(`add generated ${to.counter === 'identity' ? 'by default' : 'always'} as identity`);
    const sequence = `pg_get_serial_sequence(${textLiteral(quoteName(table))}, ${textLiteral(to.name)})`;
    list.push({
      sql: `select setval(${sequence}, max(${column})) from ${quoteName(table)} where ${column} > 0`,
      notes: ['New keys continue above those that exist.'],
    });
  }
  return list;
}

/** Fails the migration, with `problem` as the name of a constraint, unless every row meets the condition. */
function checkOnce(table: DatabaseTable, problem: string, condition: string): Step[] {
  const [alter, name] = [`alter table ${quoteName(table)}`, quote(problem)];
  return [
    {
      sql: `${alter} add constraint ${name} check (${condition})`,
      notes: [lockNote(table, 'every row is checked'), `Fails if ${problem}.`],
    },
    { sql: `${alter} drop constraint ${name}` },
  ];
}

function isOnlyResized(from: DatabaseColumn, to: DatabaseColumn): boolean {
  const [a, b] = [from, to].map(({ type }) =>
    type.replace(/\(.*\)/, '').replace(/^(?:character varying|varchar)$/, 'text'),
  );
  return a === b && !to.namedType;
}

/** Whether the stored values need not be touched. */
function isInstant({ reading: a }: DatabaseColumn, { reading: b, type }: DatabaseColumn): boolean {
  if (type === 'text' || type === 'numeric') return true;
  const isSized =
    (b.options.length ?? b.options.precision) !== undefined &&
    /^(?:varchar|character varying|numeric)\(.*\)$/.test(type);
  return isSized && isWidening(a, b) && a.options.scale === b.options.scale;
}
