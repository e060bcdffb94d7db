import { type ColumnModel, quoteTable, type Stored } from 'tenon-orm/driver';
import { textLiteral } from './schema-dialect.js';

/** Gives null for a column without a sequence of its own, or with one that this role may not use. */
export const DRAW_KEYS = `select string_agg(nextval(s)::text, ',') from (select s from (select pg_get_serial_sequence($1, $2)::regclass as s) as named where has_sequence_privilege(s, 'usage, update') offset 0) as q, generate_series(1, $3)`;

/** The greatest of the keys that a program gave to a generated column, if a sequence could ever reach it. */
export function greatestAssigned({ fallback }: ColumnModel, keys: readonly Stored[]): string | undefined {
  if (fallback?.kind !== 'sequence') return undefined;
  const greatest = (keys as (number | bigint)[]).reduce((most, key) => (BigInt(key) > most ? key : most), 0);
  return greatest > 0 ? String(greatest) : undefined;
}

/**
 * A condition that is always true, and moves the column's sequence past the key in `placeholder`, as SQLite does with
 * its counter. It leaves alone a sequence that counts in other steps, or that this role may not change.
 */
export function advancing({ table, name }: ColumnModel, placeholder: string): string {
  const sequence = `pg_get_serial_sequence(${textLiteral(quoteTable(table))}, ${textLiteral(name)})::regclass`;
  const key = `${placeholder}::bigint`;
  const mayMove = `seqincrement = 1 and ${key} between seqstart and seqmax and has_sequence_privilege(seqrelid, 'update') and has_sequence_privilege(seqrelid, 'usage, select')`;
  // A sequence that has given no value yet tells its place only by giving one.
  const isBehind = `${key} > coalesce(pg_sequence_last_value(seqrelid), nextval(seqrelid))`;
  return `(select count(case when ${mayMove} then case when ${isBehind} then setval(seqrelid, ${key}) end end) from pg_sequence where seqrelid = ${sequence}) >= 0`;
}
