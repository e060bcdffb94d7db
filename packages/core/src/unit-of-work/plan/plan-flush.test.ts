import { describe, expect, test } from 'vitest';
import { Column, PrimaryKey } from '../../decorators/columns.js';
import { Entity } from '../../decorators/entity.js';
import { ManyToOne } from '../../decorators/relations.js';
import { SessionError } from '../../errors/errors.js';
import { buildModel } from '../../metadata/build/build-model.js';
import type { ForeignKeyModel, TableModel } from '../../metadata/model.js';
import type { ManyToOneOptions } from '../../metadata/options.js';
import { readIndex } from '../../query/ddl-expressions.js';
import { type Cell, Generated, type RowChange } from '../row-change.js';
import { planFlush } from './plan-flush.js';
import type { Step } from './shapes.js';

type Row = readonly Cell[];

interface Rules {
  readonly isSlotNullable?: boolean;
  readonly parent?: ManyToOneOptions;
  readonly friend?: ManyToOneOptions;
}

/** A table of rows [id, slot, parent, friend]. The slot is unique, and the last two point into the table. */
function nodeTable({ isSlotNullable = false, parent = { nullable: true }, friend = { nullable: true } }: Rules = {}) {
  class Node {}
  const declare = (property: string, decorator: unknown) => (decorator as PropertyDecorator)(Node.prototype, property);
  declare('id', PrimaryKey('integer'));
  declare('slot', Column('integer', { unique: true, nullable: isSlotNullable }));
  declare(
    'parent',
    ManyToOne(() => Node, parent),
  );
  declare(
    'friend',
    ManyToOne(() => Node, friend),
  );
  (Entity('node') as ClassDecorator)(Node);
  return buildModel([Node], {}, { review: () => [], readIndex, hasSchemas: true, ignoresCase: false }).tables[0];
}

function insert(table: TableModel, after: Row): RowChange {
  const columns = table.columns.filter(({ index }) => index > 0 || !(after[0] instanceof Generated));
  return { kind: 'insert', table, before: [], after, columns, match: [] };
}

function update(table: TableModel, before: Row, after: Row, rewritten: number[] = []): RowChange {
  const columns = table.columns.filter(({ index }) => before[index] !== after[index] || rewritten.includes(index));
  return { kind: 'update', table, before, after, columns, match: table.key };
}

function remove(table: TableModel, before: Row, cause?: RowChange): RowChange {
  return { kind: 'delete', table, before, after: [], columns: [], match: table.key, cause };
}

const plan = (changes: RowChange[]): Step[] => planFlush(changes, { canDeferUniques: false });

/** Each step as its kind, its columns if it is an update, and the keys of its rows. */
function outline(changes: RowChange[]): string[] {
  return plan(changes).map(({ kind, columns, writes }) => {
    const keys = writes
      .map(({ before, after }) => before[0] ?? after[0])
      .map((key) => (key instanceof Generated ? '?' : key));
    return [kind, ...(kind === 'update' ? columns.map(({ label }) => label) : []), keys.join()].join(' ');
  });
}

describe('the flush planner', () => {
  test('rows of one shape share a step, inserts in the order given and the rest by key', () => {
    const t = nodeTable();
    const moved = (id: number) => update(t, [id, id, null, null], [id, id + 100, null, null]);
    const added = (id: number) => insert(t, [id, id, null, null]);
    const gone = (id: number) => remove(t, [id, id, null, null]);
    expect(outline([gone(6), moved(10), added(8), moved(2), gone(5), added(7)])).toEqual([
      'insert 8,7',
      'update slot 2,10',
      'delete 5,6',
    ]);
  });

  test('a tree is inserted from its root and deleted from its leaves, a step for each level', () => {
    const t = nodeTable();
    const rows = [
      [4, 4, 2, null],
      [3, 3, 1, null],
      [2, 2, 1, null],
      [1, 1, null, null],
    ];
    expect(outline(rows.map((row) => insert(t, row)))).toEqual(['insert 1', 'insert 3,2', 'insert 4']);
    expect(outline(rows.map((row) => remove(t, row)))).toEqual(['delete 3,4', 'delete 2', 'delete 1']);
  });

  test('a row points to itself in its insert, unless its key is generated', () => {
    const t = nodeTable();
    const key = new Generated();
    expect(outline([insert(t, [1, 1, 1, null])])).toEqual(['insert 1']);
    expect(outline([insert(t, [key, 1, key, null])])).toEqual(['insert ?', 'update parent ?']);
  });

  test('a unique value is given up before it is taken', () => {
    const t = nodeTable();
    const shifted = [1, 2, 3].map((id) => update(t, [id, id, null, null], [id, id + 1, null, null]));
    expect(outline(shifted)).toEqual(['update slot 3', 'update slot 2', 'update slot 1']);
    expect(outline([insert(t, [2, 7, null, null]), remove(t, [1, 7, null, null])])).toEqual(['delete 1', 'insert 2']);
  });

  test('a swap goes through null, and is refused by name where it cannot', () => {
    const swap = (t: TableModel) => [1, 2].map((id) => update(t, [id, id, null, null], [id, 3 - id, null, null]));
    expect(outline(swap(nodeTable({ isSlotNullable: true })))).toEqual(['update slot 1,2', 'update slot 1,2']);
    expect(() => plan(swap(nodeTable()))).toThrow(/Node\(id: \d\) takes the unique Node.slot of Node\(id: \d\)/);
  });

  test('a cycle through a deferrable key needs no extra statement', () => {
    const t = nodeTable({ parent: { deferrable: true } });
    expect(outline([insert(t, [1, 1, 2, null]), insert(t, [2, 2, 1, null])])).toEqual(['insert 1,2']);
  });

  test('a child lets go of a replaced parent before a cascade can take it, though the key is deferrable', () => {
    const t = nodeTable({ parent: { nullable: true, deferrable: true, onDelete: 'cascade' } });
    const [parent, child] = [
      [1, 1, null, null],
      [2, 2, 1, null],
    ];
    expect(outline([update(t, child, child, [2]), remove(t, parent), insert(t, parent)])).toEqual([
      'update parent 2',
      'delete 1',
      'insert 1',
      'update parent 2',
    ]);
  });

  test('a row that the database deletes has no step, and frees its value through its cause', () => {
    const t = nodeTable({ parent: { nullable: true, onDelete: 'cascade' } });
    const root = remove(t, [1, 1, null, null]);
    expect(outline([insert(t, [3, 2, null, null]), root, remove(t, [2, 2, 1, null], root)])).toEqual([
      'delete 1',
      'insert 3',
    ]);
  });

  test('a ring of 50,000 rows is planned without recursion', () => {
    const ring = Array.from({ length: 50_000 }, (_, i) => [i, i, (i + 1) % 50_000, null]);
    const nullable = nodeTable();
    expect(plan(ring.map((row) => insert(nullable, row))).map(({ kind }) => kind)).toEqual(['insert', 'update']);
    const cascading = nodeTable({ parent: { onDelete: 'cascade' } });
    expect(outline(ring.map((row) => remove(cascading, row)))).toHaveLength(1);
  });

  test('the changes are left as they were', () => {
    const t = nodeTable();
    const changes = [1, 2].map((id) => Object.freeze(insert(t, Object.freeze([id, id, 3 - id, null]))));
    expect(outline(changes)).toEqual(['insert 1,2', 'update parent 1,2']);
    expect(outline(changes)).toEqual(['insert 1,2', 'update parent 1,2']);
  });
});

/** A database of one table, which checks its constraints after every row. */
class TinyDatabase {
  readonly rows: Map<Cell, Cell[]>;
  readonly #table: TableModel;

  constructor(table: TableModel, rows: readonly Row[]) {
    this.#table = table;
    this.rows = new Map(rows.map((row) => [row[0], [...row]]));
  }

  /** No engine promises the order within a statement, so `isReversed` tries another. */
  run(steps: readonly Step[], isReversed: boolean): void {
    for (const { kind, columns, writes } of steps) {
      for (const { before, after } of isReversed ? writes.toReversed() : writes) {
        if (kind === 'insert' && this.rows.has(after[0])) throw new Error('The key is taken.');
        const row = kind === 'insert' ? [after[0], null, null, null] : this.rows.get(before[0]);
        if (!row) throw new Error(`The row to ${kind} is gone.`);
        for (const { index } of columns) {
          if (after[index] instanceof Generated && !this.rows.has(after[index]))
            throw new Error('The key is not known yet.');
          row[index] = after[index];
        }
        if (kind === 'delete') this.#delete(row[0]);
        else this.rows.set(row[0], row);
        this.#check(false);
      }
    }
    this.#check(true);
  }

  #delete(key: Cell): void {
    const deleted = new Set([key]);
    for (const parent of deleted) {
      for (const [{ onDelete }, index, row] of this.#pointers()) {
        if (row[index] === parent && onDelete === 'cascade') deleted.add(row[0]);
      }
    }
    for (const gone of deleted) this.rows.delete(gone);
    for (const [{ onDelete }, index, row] of this.#pointers()) {
      if (!deleted.has(row[index])) continue;
      if (onDelete === 'set null') row[index] = null;
      else if (onDelete === 'restrict') throw new Error('The delete is restricted.');
    }
  }

  #check(isCommit: boolean): void {
    const rows = [...this.rows.values()];
    const slots = rows.map((row) => row[1]).filter((slot) => slot !== null);
    if (new Set(slots).size < slots.length) throw new Error('Two rows share a slot.');
    for (const { nullable, index } of this.#table.columns)
      if (!nullable && rows.some((row) => row[index] === null)) throw new Error('A required column is null.');
    for (const [{ deferrable }, index, row] of this.#pointers())
      if (row[index] !== null && !this.rows.has(row[index]) && (isCommit || !deferrable))
        throw new Error('A key dangles.');
  }

  #pointers(): [ForeignKeyModel, number, Cell[]][] {
    return this.#table.foreignKeys.flatMap((key) =>
      [...this.rows.values()].map((row): [ForeignKeyModel, number, Cell[]] => [key, key.columns[0].index, row]),
    );
  }
}

/** Two valid states of a table with random rules, and the changes that lead from one to the other. */
function randomCase(seed: number) {
  let state = seed;
  const below = (limit: number): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = <T>(choices: readonly T[]): T => choices[below(choices.length)];
  const keyRules = (): ManyToOneOptions => {
    const onDelete = pick(['no action', 'restrict', 'cascade', 'set null'] as const);
    return { onDelete, nullable: onDelete === 'set null' || below(4) > 0, deferrable: below(3) === 0 };
  };
  const table = nodeTable({ isSlotNullable: below(3) > 0, parent: keyRules(), friend: keyRules() });
  const fill = (keys: Cell[], former: readonly Row[]): Row[] => {
    const free: Cell[] = [1, 2, 3, 4, 5, 6, 7, 8];
    return keys.map((key) => {
      const old = former.find((row) => row[0] === key);
      const choose = (index: number, choices: Cell[]): Cell => {
        if (old && choices.includes(old[index]) && below(2) === 0) return old[index];
        return table.columns[index].nullable && below(3) === 0 ? null : pick(choices);
      };
      const slot = choose(1, free);
      if (slot !== null) free.splice(free.indexOf(slot), 1);
      return [key, slot, choose(2, keys), choose(3, keys)];
    });
  };

  const oldKeys = [1, 2, 3, 4, 5].slice(below(4));
  const fates = new Map<Cell, string>(
    oldKeys.map((key) => [key, pick(['kept', 'kept', 'kept', 'removed', 'removed', 'replaced'])]),
  );
  const before = fill(oldKeys, []);
  const added = [6, 7, 8].slice(below(4)).map((key) => (below(2) === 0 ? key : new Generated()));
  const after = fill([...oldKeys.filter((key) => fates.get(key) !== 'removed'), ...added], before);

  const deletes = before.filter((row) => fates.get(row[0]) !== 'kept').map((row) => remove(table, row));
  for (const [i, child] of deletes.entries()) {
    const cascades = table.foreignKeys.filter(({ onDelete }) => onDelete === 'cascade');
    const parent = deletes
      .slice(0, i)
      .find((other) => cascades.some(({ columns }) => child.before[columns[0].index] === other.before[0]));
    if (parent && below(2) === 0) child.cause = parent.cause ?? parent;
  }
  const writes = after.map((row) => {
    const old = fates.get(row[0]) === 'kept' && before.find(([key]) => key === row[0]);
    const toNewParent = [2, 3].filter((index) => fates.get(row[index]) === 'replaced');
    return old ? update(table, old, row, toNewParent) : insert(table, row);
  });
  return { table, before, after, changes: [...writes.filter(({ columns }) => columns.length > 0), ...deletes] };
}

test('random changes give a plan that breaks no constraint and reaches the wanted rows, or a refusal', () => {
  const faults: string[] = [];
  let planned = 0;
  // The large seeds give rare knots of cascading keys.
  for (const seed of [...Array(6000).keys(), 26402, 44357]) {
    const { table, before, after, changes } = randomCase(Math.imul(seed, 2654435761));
    try {
      const steps = plan(changes);
      planned++;
      for (const isReversed of [false, true]) {
        const database = new TinyDatabase(table, before);
        database.run(steps, isReversed);
        const isThere = (row: Row) => row.every((cell, i) => database.rows.get(row[0])?.[i] === cell);
        if (database.rows.size !== after.length || !after.every(isThere)) throw new Error('The rows are wrong.');
      }
    } catch (error) {
      // Where every column can be null, some order always exists.
      const mayRefuse = table.columns.slice(1).some(({ nullable }) => !nullable);
      if (!(error instanceof SessionError && mayRefuse)) faults.push(`Seed ${seed}: ${(error as Error).message}`);
    }
  }
  expect(faults).toEqual([]);
  expect(planned).toBeGreaterThan(3500);
});
