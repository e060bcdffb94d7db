import type { Storage } from '../../support/engines.js';
import { type Blueprint, columnsTo, keyNames, parentName } from './blueprint.js';
import { type Item, pairName, type World } from './world.js';

type Row = Record<string, unknown>;

export interface Contents {
  /** Comparable with `outlineOf`. */
  readonly outline: Outline;
  /** By tag. */
  readonly rows: ReadonlyMap<string, Row>;
}

interface Outline {
  readonly items: readonly object[];
  readonly pairs: readonly string[];
}

const byTag = (a: { tag: string }, b: { tag: string }) => (a.tag < b.tag ? -1 : 1);

/** The numbers that a program chooses stand for composite keys too, so that these share parts. */
export const keyValues = (key: number, isComposite: boolean) =>
  isComposite ? { zone: key % 2, id: key >> 1 } : { id: key };

export const outlineOfItem = ({ deleted, ...item }: Item) => ({ ...item, isDeleted: deleted !== null });

export function outlineOf({ items, pairs }: World): Outline {
  return { items: [...items.values()].map(outlineOfItem).sort(byTag), pairs: [...pairs].sort() };
}

/** Reads every table through the bare driver. */
export async function readRows(storage: Storage, { tables, references, pairings }: Blueprint): Promise<Contents> {
  const stored: Row[][] = [];
  for (const [i, table] of tables.entries()) stored.push(await readTable(storage, `t${i}`, table));

  const tagAt = (row: Row, table: number, prefix: string) => {
    const key = columnsTo(tables[table], prefix).map((column) => row[column]);
    if (key.every((part) => part === null)) return null;
    const found = stored[table].find((other) => keyNames(tables[table]).every((name, i) => other[name] === key[i]));
    return (found?.tag as string) ?? `no row with the key ${key}`;
  };

  const items = stored.flatMap((rows, table) =>
    rows.map((row) => ({
      tag: row.tag as string,
      table,
      kind: row.type ?? 'a',
      key: { assigned: row.id, composite: Number(row.id) * 2 + Number(row.zone) }[tables[table].key as string],
      amount: row.amount,
      extra: row.extra ?? (row.extra_a != null && row.extra_b != null ? 'both kinds' : row[`extra_${row.type}`]),
      notes: typeof row.notes === 'string' ? JSON.parse(row.notes) : row.notes,
      slot: row.slot,
      parents: Object.fromEntries(
        references.flatMap(({ from, to }, i) => (from === table ? [[i, tagAt(row, to, parentName(i))]] : [])),
      ),
      isDeleted: row.deleted_at != null,
    })),
  );
  const pairs: string[] = [];
  for (const [i, { from, to }] of pairings.entries())
    for (const row of await storage.rows(`select * from pairs${i}`))
      pairs.push(pairName(i, `${tagAt(row, from, 'owner')}`, `${tagAt(row, to, 'member')}`));

  return {
    outline: { items: items.sort(byTag), pairs: pairs.sort() },
    rows: new Map(stored.flat().map((row) => [row.tag as string, row])),
  };
}

function readTable(storage: Storage, name: string, table: Blueprint['tables'][number]): Promise<Row[]> {
  if (table.inheritance !== 'joined') return storage.rows(`select * from ${name}`);
  // Full joins, so that a part which outlives its row shows up.
  const key = keyNames(table).join();
  return storage.rows(`select * from ${name} full join ${name}a using (${key}) full join ${name}b using (${key})`);
}
