import { SessionError } from '../../errors/errors.js';
import type { ColumnModel } from '../../metadata/model.js';
import { labelOf } from '../../metadata/model.js';
import { describeRow } from '../../metadata/row-keys.js';
import { type Cell, Generated } from '../row-change.js';
import { holdsGenerated } from './dependencies.js';
import { cycleIn, knots } from './graph.js';
import { columnsUnder, type Dependency, isWaived, ruleOf, statementOf, type Write } from './write.js';

/** Removes a dependency, at the price of the extra write that it returns, if any. */
type Cure = () => Write | undefined;

/** The ways out of a cycle, from the cheapest. Each returns nothing where it does not apply. */
const REMEDIES: readonly ((dependency: Dependency) => Cure | undefined)[] = [
  waive,
  insertWithNull,
  clearFirst,
  insertWithPlaceholder,
  updateInTwo,
  leaveToCascade,
  doubt,
];

/**
 * Loosens every knot of dependencies by one constraint, and returns the extra writes.
 * Treating all of a constraint's rows alike keeps them in the same few statements.
 */
export function breakCycles(dependencies: readonly Dependency[]): Write[] {
  const extra: Write[] = [];
  for (const knot of knots<Write, Dependency>(dependencies)) {
    const remedy = REMEDIES.find((candidate) => knot.some(candidate));
    const chosen = remedy && knot.find(remedy);
    if (!remedy || !chosen) throw unbreakable(cycleIn<Write, Dependency>(knot));
    for (const dependency of knot) {
      if (dependency.constraint !== chosen.constraint || dependency.reason !== chosen.reason) continue;
      const write = remedy(dependency)?.();
      if (write) extra.push(write);
    }
  }
  return extra;
}

/** The database checks the foreign key only at COMMIT. */
function waive(dependency: Dependency): Cure | undefined {
  const { from, to, reason, constraint } = dependency;
  if (reason === 'same row' || reason === 'from frees the value' || !constraint.deferrable) return undefined;
  const child = reason === 'to needs the parent' ? to : from;
  const canWait =
    reason === 'to needs the parent' ? !holdsGenerated(to, constraint.columns) : constraint.onDelete === 'no action';
  if (!canWait || child.table !== constraint.table || isWaived(child, constraint, reason)) return undefined;
  return () => waiveFor(child, dependency);
}

/**
 * Deleting one row of the cycle makes the database delete the others. Their versions go unchecked, so this comes
 * last.
 */
function leaveToCascade(dependency: Dependency): Cure | undefined {
  const { from, to, reason, constraint } = dependency;
  if (reason !== 'from lets go of the parent' || from.kind !== 'delete' || constraint.onDelete !== 'cascade')
    return undefined;
  if (from.table !== constraint.table || isWaived(from, constraint, reason)) return undefined;
  return () => {
    const cause = statementOf(to);
    // One delete of the cycle has to stay a statement.
    if (!from.cause && cause !== from) from.cause = cause;
    return waiveFor(from, dependency);
  };
}

/** The two rows may not collide at all. The database knows, and says so if they do. */
function doubt(dependency: Dependency): Cure | undefined {
  const { to, reason, constraint } = dependency;
  if (reason !== 'from frees the value' || ruleOf(constraint)?.isExact !== false) return undefined;
  return () => waiveFor(to, dependency);
}

function waiveFor(write: Write, dependency: Dependency): undefined {
  write.waived = [...(write.waived ?? []), dependency];
}

// insert … (parent_id) values (null); later: update … set parent_id = ?
function insertWithNull({ to, reason, constraint }: Dependency): Cure | undefined {
  if (reason !== 'to needs the parent' || to.kind !== 'insert' || constraint.clearable.length === 0) return undefined;
  return () => insertWith(to, constraint.clearable, () => null);
}

// As above, with a key that no row has. The constraint is deferred, so nobody sees it.
function insertWithPlaceholder({ to, reason, constraint }: Dependency): Cure | undefined {
  if (reason !== 'to needs the parent' || to.kind !== 'insert' || !constraint.deferrable) return undefined;
  const unknown = constraint.columns.filter(({ index }) => to.after[index] instanceof Generated);
  if (unknown.length === 0 || unknown.some((column) => to.table.key.includes(column))) return undefined;
  // Each row gets its own, since the column may be unique.
  const key = -1 - to.position;
  return () => insertWith(to, unknown, ({ type }) => (type.kind === 'bigint' ? BigInt(key) : key));
}

// update … set position = null; later: the update or delete itself
function clearFirst({ from, reason, constraint }: Dependency): Cure | undefined {
  if (
    !constraint ||
    reason === 'to needs the parent' ||
    from.cause ||
    from.table !== (constraint.columns[0].table.partOf ?? constraint.columns[0].table)
  )
    return undefined;
  const columns =
    'clearable' in constraint
      ? constraint.clearable
      : (ruleOf(constraint)?.clearable ?? constraint.columns.filter(({ none }) => none === undefined))
          .filter(({ nullable, isReadOnly }) => nullable && !isReadOnly)
          .slice(0, 1);
  const onlyClears = from.kind === 'update' && from.columns.every(({ index }) => from.after[index] === null);
  if (columns.length === 0 || onlyClears || columns.some(({ index }) => from.before[index] === null)) return undefined;
  return () => {
    if (from.kind === 'update')
      from.columns = from.table.columns.filter((column) => columns.includes(column) || from.columns.includes(column));
    return updateFirst(from, columns, () => null);
  };
}

// One update waits for some of its columns, and is waited for because of others.
function updateInTwo({ from, reason, constraint }: Dependency): Cure | undefined {
  if (!constraint || reason === 'to needs the parent' || from.kind !== 'update') return undefined;
  // Columns that share a constraint move together, so that it never sees half of a change.
  const early = new Set(columnsUnder(constraint).filter((column) => from.columns.includes(column)));
  for (const column of early) {
    for (const columns of [...from.table.uniques, ...from.table.foreignKeys].map(columnsUnder)) {
      if (columns.includes(column)) for (const other of columns) if (from.columns.includes(other)) early.add(other);
    }
  }
  const late = from.columns.filter((column) => !early.has(column));
  if (late.every((column) => column === from.table.version)) return undefined;
  return () => {
    from.columns = late;
    return updateFirst(from, [...early], ({ index }) => from.after[index]);
  };
}

/** Makes `write` the update that follows an insert with stop-gap values. */
function insertWith(write: Write, columns: readonly ColumnModel[], stopGap: (column: ColumnModel) => Cell): Write {
  const insert: Write = { ...write, after: replaced(write.after, columns, stopGap) };
  Object.assign(write, { kind: 'update', before: insert.after, columns, match: write.table.key, previous: insert });
  return insert;
}

function updateFirst(write: Write, columns: readonly ColumnModel[], cellFor: (column: ColumnModel) => Cell): Write {
  const update: Write = { ...write, kind: 'update', columns, after: replaced(write.before, columns, cellFor) };
  write.before = update.after;
  write.previous = update;
  return update;
}

function replaced(
  row: readonly Cell[],
  columns: readonly ColumnModel[],
  cellFor: (column: ColumnModel) => Cell,
): Cell[] {
  const copy = [...row];
  for (const column of columns) copy[column.index] = cellFor(column);
  return copy;
}

function unbreakable(cycle: readonly Dependency[]): SessionError {
  const name = ({ change: { kind, table, before } }: Write): string =>
    kind === 'insert' ? `a new ${table.label}` : describeRow(table, before);
  const links = cycle.flatMap(({ from, to, reason, constraint }) => {
    if (!constraint) return [];
    const columns = [...new Set(constraint.columns.map(labelOf))].join(', ');
    if (reason === 'from frees the value') return `${name(to)} takes the unique ${columns} of ${name(from)}`;
    return reason === 'to needs the parent'
      ? `${name(to)} needs ${name(from)} for ${columns}`
      : `${name(to)} is removed, and ${name(from)} holds it in ${columns}`;
  });
  const shown = links.length > 6 ? [...links.slice(0, 6), `and ${links.length - 6} more`] : links;
  return new SessionError(
    `No order of statements can write this cycle of changes: ${shown.join('; ')}. Make one of these columns nullable or its constraint deferrable (SQLite cannot defer a unique one), or flush in steps through a free value. Nothing was written.`,
  );
}
