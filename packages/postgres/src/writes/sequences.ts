import { type ColumnModel, quoteTable } from 'tenon-orm/driver';
import { textLiteral } from 'tenon-orm/internal';

/** Gives null for a column without a sequence of its own, or with one that this role may not use. */
export const DRAW_KEYS = `select string_agg(nextval(s)::text, ',') from (select s from (select pg_get_serial_sequence($1, $2)::regclass as s) as named where has_sequence_privilege(s, 'usage, update') offset 0) as q, generate_series(1, $3)`;

/**
 * A condition that is always true, and moves the column's sequence past those of the `keys`, an array, that it could
 * reach, as SQLite does with its counter. It leaves alone a sequence that counts in other steps, or that this role
 * may not change.
 */
export function advancing({ table, name }: ColumnModel, keys: string): string {
  const sequence = `pg_get_serial_sequence(${textLiteral(quoteTable(table))}, ${textLiteral(name)})::regclass`;
  const greatest = `(select max(k) as top from unnest(${keys}) as k where k between seqstart and seqmax) as g`;
  const mayMove = `top is not null and seqincrement = 1 and has_sequence_privilege(seqrelid, 'update') and has_sequence_privilege(seqrelid, 'usage, select')`;
  // A sequence that has given no value yet tells its place only by giving one.
  const isBehind = 'top > coalesce(pg_sequence_last_value(seqrelid), nextval(seqrelid))';
  return `(select count(case when ${mayMove} then case when ${isBehind} then setval(seqrelid, top) end end) from pg_sequence, lateral ${greatest} where seqrelid = ${sequence}) >= 0`;
}
