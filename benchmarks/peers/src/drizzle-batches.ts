// What Drizzle's code for the two engines has in common.
import { type SQL, sql } from 'drizzle-orm';

/** Rows in one statement. It keeps the widest table under either engine's limit on parameters. */
export const BATCH = 1000;

export type Edited = { id: number; title: string; version: number };

/** Placeholders that pass for the values, so that one function builds a query either way. */
export function placeholdersFor<Values>(names: readonly string[]): Values {
  return Object.fromEntries(names.map((name) => [name, sql.placeholder(name)])) as Values;
}

export function setKeys(rows: readonly { id?: number }[], keys: readonly { id?: number }[]): void {
  for (const [i, row] of rows.entries()) row.id = keys[i].id;
}

/** A list to update from. Drizzle's guide uses CASE, whose time grows with the square of the batch. */
export function valuesOf(books: readonly Edited[]): SQL {
  const rows = books.map(({ title, id, version }) => sql`(${title}, ${id}, ${version})`);
  return sql`(values ${sql.join(rows, sql`, `)}) as v`;
}
