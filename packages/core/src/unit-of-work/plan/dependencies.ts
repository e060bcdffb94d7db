import type { ColumnModel, ForeignKeyModel, TableModel, UniqueModel } from '../../metadata/model.js';
import type { Stored } from '../../types/column-type.js';
import { identityOf } from '../../types/identity.js';
import { ensure } from '../ensure.js';
import { type Cell, Generated } from '../row-change.js';
import { type Dependency, touches, type Write } from './write.js';

/**
 * Every constraint says the same thing of two writes: one gives up or provides a value that the other
 * takes. This finds those pairs, for foreign keys and unique values alike.
 */
export function findDependencies(writes: readonly Write[], canDeferUniques: boolean): Dependency[] {
  const found: Dependency[] = [];
  const byTable = new Map<TableModel, Write[]>();
  for (const write of writes) {
    ensure(byTable, write.table, () => []).push(write);
    if (write.previous) found.push({ from: write.previous, to: write, reason: 'same row', constraint: undefined });
  }
  const values = new Values();
  for (const [table, own] of byTable) {
    for (const foreignKey of table.foreignKeys) {
      const parents = byTable.get(foreignKey.target);
      if (parents) addForeignKey(found, foreignKey, own, parents, values);
    }
    for (const unique of table.uniques) {
      if (own.length > 1 && !(unique.deferrable && canDeferUniques)) addUnique(found, unique, own, values);
    }
  }
  return found;
}

function addForeignKey(
  found: Dependency[],
  constraint: ForeignKeyModel,
  children: Write[],
  parents: Write[],
  values: Values,
): void {
  const { columns, target, onDelete } = constraint;
  const inserted = values.index(
    parents.filter(({ kind }) => kind === 'insert'),
    'after',
    target.key,
  );
  const deleted = values.index(
    parents.filter(({ kind }) => kind === 'delete'),
    'before',
    target.key,
  );
  for (const child of children) {
    if (!touches(child, columns) || child.waived?.includes(constraint)) continue;

    const needed = inserted.size > 0 && child.kind !== 'delete' && inserted.get(values.at(child.after, columns));
    // A row can point to itself in its own INSERT, unless it has to learn its key first.
    if (needed && (needed !== child || holdsGenerated(child, columns))) {
      found.push({ from: needed, to: child, reason: 'to needs the parent', constraint });
    }

    const left = deleted.size > 0 && child.kind !== 'insert' && deleted.get(values.at(child.before, columns));
    if (!left || left === child || (child.kind === 'delete' && onDelete === 'set null')) continue;
    // A row that the database deletes lets go of its other parents only when its cause is deleted.
    const from = child.cause && onDelete !== 'cascade' ? child.cause : child;
    if (from === child || from !== (left.cause ?? left))
      found.push({ from, to: left, reason: 'from lets go of the parent', constraint });
  }
}

function addUnique(found: Dependency[], constraint: UniqueModel, writes: Write[], values: Values): void {
  const { columns } = constraint;
  const takers = writes.filter((write) => write.kind !== 'delete' && touches(write, columns));
  if (takers.length === 0) return;
  const freed = values.index(
    writes.filter((write) => write.kind !== 'insert' && touches(write, columns)),
    'before',
    columns,
  );
  if (freed.size === 0) return;
  for (const taker of takers) {
    const freer = freed.get(values.at(taker.after, columns));
    if (freer && freer.change !== taker.change)
      found.push({ from: freer.cause ?? freer, to: taker, reason: 'from frees the value', constraint });
  }
}

export function holdsGenerated({ after }: Write, columns: readonly ColumnModel[]): boolean {
  return columns.some(({ index }) => after[index] instanceof Generated);
}

/** Makes Map keys of cells, some of which are not known yet. */
class Values {
  #numbers: Map<Generated, number> | undefined;

  /** Null where any cell is, since a null neither collides nor points anywhere. */
  at(row: readonly Cell[], columns: readonly ColumnModel[]): unknown {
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
