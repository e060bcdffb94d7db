import { DataError, QueryError } from '../../errors/errors.js';
import { messageOf } from '../../errors/wording.js';
import type { Dialect, Statement } from '../../sql/dialect.js';
import type { OrderTerm } from '../../sql/tree.js';
import { toHex } from '../../types/bytes.js';
import { nameOf } from '../terms/operands.js';

// A cursor is `values.seal`. The values are as the engine returned them, so no digit or microsecond is lost.
// The seal ties them to one statement and its parameters. It is no secret, so the values are checked as well.

export function encodeCursor(values: readonly unknown[], statement: Statement): string {
  const payload = Buffer.from(JSON.stringify(values.map(spell))).toString('base64url');
  return `${payload}.${seal(payload, statement)}`;
}

export function decodeCursor(
  cursor: unknown,
  statement: Statement,
  terms: readonly OrderTerm[],
  dialect: Dialect,
): unknown[] {
  try {
    const [payload] = (cursor as string).split('.', 1);
    const values =
      cursor === `${payload}.${seal(payload, statement)}`
        ? JSON.parse(Buffer.from(payload, 'base64url').toString()).map(revive)
        : [];
    if (values.length === terms.length) {
      checkSortValues(values, terms, dialect);
      return values;
    }
  } catch {
    // Whatever went wrong, the advice is the same.
  }
  throw new QueryError(
    'The cursor is damaged, or belongs to a query with another filter, order or selection. Start again from the first page.',
  );
}

/** Throws unless each value fits the type of its term. Such a value need not be selected, so nothing else reads it. */
export function checkSortValues(values: readonly unknown[], terms: readonly OrderTerm[], dialect: Dialect): void {
  for (const [i, { node }] of terms.entries()) {
    try {
      if (values[i] !== null && node.type) dialect.reader(node.type)(values[i]);
    } catch (error) {
      throw new DataError(
        `A cursor cannot hold this value of ${nameOf(node)}. ${messageOf(error)} Mend the row, or use page().`,
      );
    }
  }
}

export function isSameValues(one: readonly unknown[], other: readonly unknown[]): boolean {
  return one.every((raw, i) => spell(raw) === spell(other[i]));
}

function seal(payload: string, { sql, parameters }: Statement): string {
  // Loaded here, since importing it would slow down the start of every program.
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha256')
    .update(JSON.stringify([payload, sql, parameters.map(spell)]))
    .digest('base64url')
    .slice(0, 16);
}

function spell(raw: unknown): string | null {
  if (raw === null) return null;
  return raw instanceof Uint8Array ? `x${toHex(raw)}` : `${(typeof raw)[0]}${raw}`;
}

function revive(spelt: string | null): unknown {
  if (spelt === null) return null;
  const text = spelt.slice(1);
  if (spelt[0] === 's' && !text.includes('\0')) return text;
  if (spelt[0] === 'n' && !Number.isNaN(Number(text))) return Number(text);
  return spelt[0] === 'x' ? Buffer.from(text, 'hex') : BigInt.asIntN(64, BigInt(text));
}
