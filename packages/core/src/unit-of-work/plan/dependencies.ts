import type { ColumnModel, ForeignKeyModel, IndexRule, TableModel, UniqueModel } from '../../metadata/model.js';
import type { Stored } from '../../types/column-type.js';
import { identityOf } from '../../types/identity.js';
import { ensure } from '../ensure.js';
import { type Cell, Generated, LikelyNull, type RowChange } from '../row-change.js';
import { type Shape, type StepRow, touches } from './shapes.js';
import { columnsUnder, type Dependency, isWaived, ruleOf, statementOf, type Write } from './write.js';

/** Only one row really holds a value. The bound keeps a rule that is a guess from linking every pair of rows. */
const MOST_HOLDERS = 16;

/** Whether no row can depend on another, whatever their values. The rows of a group have one shape. */
export function isTableOrderEnough(groups: readonly (readonly RowChange[])[], canDeferUniques: boolean): boolean {
  const anyOf = (table: TableModel, test: (shape: Shape) => boolean): boolean =>
    groups.some((rows) => rows[0].table === table && test(rows[0]));
  return groups.every((rows) => {
    const [shape] = rows;
    if (shape.cause) return false;
    for (const foreignKey of shape.table.foreignKeys) {
      if (isServedByTableOrder(foreignKey) || !touches(shape, foreignKey.columns)) continue;
      if (anyOf(foreignKey.target, (parent) => touches(parent, foreignKey.targetKey.columns))) return false;
    }
    for (const unique of shape.table.uniques) {
      if (isDeferred(unique, canDeferUniques) || !takes(shape, unique)) continue;
      if (anyOf(shape.table, (other) => frees(other, unique) && (other !== shape || rows.length > 1))) return false;
    }
    return true;
  });
}

function isServedByTableOrder({ table, target, targetKey }: ForeignKeyModel): boolean {
  return target.rank < table.rank && targetKey.columns === target.key;
}

function isDeferred({ deferrable }: UniqueModel, canDeferUniques: boolean): boolean {
  return deferrable && canDeferUniques;
}

function takes(shape: Shape, unique: UniqueModel): boolean {
  return shape.kind !== 'delete' && touches(shape, columnsUnder(unique));
}

function frees(shape: Shape, unique: UniqueModel): boolean {
  return shape.kind !== 'insert' && touches(shape, columnsUnder(unique));
}

/**
 * Every constraint says the same thing of two writes: one gives up or provides a value that the other
 * takes. This finds those pairs, for foreign keys and unique values alike.
 */
export function findDependencies(writes: readonly Write[], canDeferUniques: boolean): Dependency[] {
  const found: Dependency[] = [];
  const byTable = new Map<TableModel, Write[]>();
  let last: Write[] | undefined;
  writes.forEach((write) => {
    if (last?.[0].table !== write.table) last = ensure(byTable, write.table, () => []);
    last.push(write);
    if (write.previous) found.push({ from: write.previous, to: write, reason: 'same row', constraint: undefined });
  });
  const values = new Values();
  const parentsFirst: ForeignKeyModel[] = [];
  const add = (foreignKey: ForeignKeyModel): void =>
    addForeignKey(found, foreignKey, byTable.get(foreignKey.table) ?? [], byTable.get(foreignKey.target) ?? [], values);
  for (const [table, own] of byTable) {
    for (const foreignKey of table.foreignKeys) {
      if (!byTable.has(foreignKey.target)) continue;
      if (isServedByTableOrder(foreignKey)) parentsFirst.push(foreignKey);
      else add(foreignKey);
    }
    for (const unique of table.uniques) {
      if (own.length > 1 && !isDeferred(unique, canDeferUniques)) addUnique(found, unique, own, values);
    }
  }
  // The order of tables serves these already, unless something else takes rows out of that order.
  if (found.length > 0 || writes.some(({ cause }) => cause)) parentsFirst.forEach(add);
  return found;
}

function addForeignKey(
  found: Dependency[],
  constraint: ForeignKeyModel,
  children: Write[],
  parents: Write[],
  values: Values,
): void {
  const { columns, target, targetKey, onDelete } = constraint;
  // An update can change a unique column that rows point to, though never a key.
  const movers = parents.filter((parent) => touches(parent, targetKey.columns));
  const inserted = values.index(
    movers.filter(({ kind }) => kind !== 'delete'),
    'after',
    targetKey.columns,
  );
  const deleted = values.index(
    movers.filter(({ kind }) => kind !== 'insert'),
    'before',
    targetKey.columns,
  );
  // A row that is spread over tables is there in full only after several statements.
  const isAtomic = constraint.parent.home === target;

  const needsParent = (child: Write, reason = 'to needs the parent' as const): void => {
    const key = values.at(child.after, columns);
    const needed = inserted.get(key);
    // A row can point to itself in its own INSERT, unless it has to learn its key first.
    if (!needed || (needed === child && !holdsGenerated(child, columns) && (isAtomic || child.kind !== 'insert')))
      return;
    if (!isWaived(child, constraint, reason)) {
      found.push({ from: needed, to: child, reason, constraint });
      return;
    }
    // An ON DELETE rule is never deferred, and would take the row for a child of the parent that is replaced.
    const replaced = onDelete !== 'no action' && deleted.get(key);
    if (replaced) found.push({ from: statementOf(replaced), to: child, reason, constraint });
  };
  const letsGo = (child: Write, reason = 'from lets go of the parent' as const): void => {
    const left = deleted.get(values.at(child.before, columns));
    if (!left || (child.kind === 'delete' && onDelete === 'set null') || isWaived(child, constraint, reason)) return;
    // A row that the database deletes lets go of its other parents only when its cause is deleted.
    // In a cycle that is left to a cascade, deleting any row deletes the cause too, so the cause has to go first.
    const from = onDelete === 'cascade' && !child.waived ? child : statementOf(child);
    const statement = statementOf(left);
    const isOneCascade = from === statement && from !== child;
    // The database may check this key before it cascades. A write that waits for itself gives each row its own delete.
    if (isOneCascade && child !== left && !child.waived) found.push({ from, to: from, reason, constraint });
    if ((from === left && isAtomic) || isOneCascade) return;
    found.push({ from, to: left, reason, constraint });
    if (statement !== left && statement !== from && !from.cause)
      found.push({ from, to: statement, reason, constraint });
  };
  for (const child of children) {
    if (!touches(child, columns)) continue;
    if (inserted.size > 0 && child.kind !== 'delete') needsParent(child);
    if (deleted.size > 0 && child.kind !== 'insert') letsGo(child);
  }
}

function addUnique(found: Dependency[], constraint: UniqueModel, writes: Write[], values: Values): void {
  const [columns, rule] = [columnsUnder(constraint), ruleOf(constraint)];
  const takers = writes.filter((write) => takes(write, constraint));
  if (takers.length === 0) return;
  // Where a rule is evaluated more widely than the database does it, several rows seem to hold one value.
  const freed = new Map<unknown, Write[]>();
  for (const freer of writes)
    if (frees(freer, constraint)) ensure(freed, values.at(freer.before, columns, rule), () => []).push(freer);
  freed.delete(null);
  for (const taker of freed.size > 0 ? takers : []) {
    if (isWaived(taker, constraint, 'from frees the value')) continue;
    for (const freer of freed.get(values.at(taker.after, columns, rule))?.slice(0, MOST_HOLDERS) ?? [])
      if (freer.change !== taker.change)
        found.push({ from: statementOf(freer), to: taker, reason: 'from frees the value', constraint });
  }
}

export function holdsGenerated({ after }: StepRow, columns: readonly ColumnModel[]): boolean {
  return columns.some(({ index }) => after[index] instanceof Generated);
}

/** Makes Map keys of cells, some of which are not known yet. */
class Values {
  #numbers: Map<Generated, number> | undefined;

  /** Null where any cell is, since a null neither collides nor points anywhere. */
  at(row: readonly Cell[], columns: readonly ColumnModel[], rule?: IndexRule): unknown {
    if (rule) {
      const entry = rule.entryOf(row.map((cell) => (cell instanceof LikelyNull ? null : cell))) as Cell[] | null;
      return entry && identityOf([entry.map((cell) => this.#spell(cell))]);
    }
    const first = row[columns[0].index];
    if (columns.length === 1 && (typeof first !== 'object' || first instanceof Generated)) return first;
    const cells = columns.map(({ index }) => this.#spell(row[index]));
    return cells.includes(null) ? null : identityOf(cells);
  }

  index(writes: readonly Write[], side: 'before' | 'after', columns: readonly ColumnModel[]): Map<unknown, Write> {
    const index = new Map<unknown, Write>();
    for (const write of writes) index.set(this.at(write[side], columns), write);
    index.delete(null);
    return index;
  }

  #spell(cell: Cell): Stored {
    if (!(cell instanceof Generated)) return cell;
    this.#numbers ??= new Map();
    const numbers = this.#numbers;
    // No column holds a nested list, so this equals no real value.
    return [[ensure(numbers, cell, () => numbers.size)]];
  }
}
