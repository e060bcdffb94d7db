import { adviceOnOption } from './habits.js';

/** Says what sort of thing a value is without showing it, since values may be secret. */
export function sortOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (isPlainObject(value)) return 'a plain object';
  return `an instance of ${value.constructor?.name || 'a class'}`;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  // Comparing with Object.prototype would refuse objects from another realm, such as a test sandbox.
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A sentence that offers the name nearest to a mistyped one, or else lists them all. */
export function suggest(wrong: string, names: Iterable<string>): string {
  const known = [...names];
  if (known.length === 0) return 'There are none.';
  const typed = wrong.slice(0, 100).toLowerCase();
  const distances = known.map((name) => editDistance(typed, name.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.max(2, typed.length / 3)
    ? `Did you mean ${known[distances.indexOf(least)]}?`
    : `Use one of: ${known.join(', ')}.`;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length];
}

/** One sentence for each option that is not known. A mistyped option must not pass as if it were absent. */
export function unknownOptions(options: object, known: readonly string[]): string[] {
  return Object.keys(options)
    .filter((name) => !known.includes(name))
    .map((name) => `"${name}" is not an option. ${adviceOnOption(name, known) ?? suggest(name, known)}`);
}

/** What a driver adds to the engine's own message about a missing table or column. */
export const NO_SUCH_NAME =
  ' Create the schema first, with createSchema(orm) or tenon migrate up, or correct the name in the mapping.';
