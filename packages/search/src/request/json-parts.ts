import { suggest } from 'tenon-orm/internal';
import { type Problems, quoted } from './problems.js';
import type { Written } from './request.js';

// Takes untrusted JSON apart, and keeps the path of each piece.

/** The parts of an object, by their proper names. */
export type Parts<Name extends string> = Partial<Record<Name, Written<unknown>>>;

/** For objects that were converted from another format: the path that their client would know. */
export const origins: WeakMap<object, string> = new WeakMap();
/** The same for each member of a converted list, where one of the client's may have become several. */
export const memberOrigins: WeakMap<object, readonly string[]> = new WeakMap();

export function isObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Names match in any letter case. One that is not known is a problem, so that no typing slip widens a search. */
export function partsOf<Name extends string>(
  object: Record<string, unknown>,
  path: string,
  names: readonly Name[],
  problems: Problems,
): Parts<Name> {
  const keys = Object.keys(object);
  problems.limit('maxListLength', keys.length, { path });
  const parts: Parts<Name> = {};
  for (const key of keys) {
    const name = names.find((known) => known.toLowerCase() === key.slice(0, 100).trim().toLowerCase());
    const at = { path: path ? `${path}.${key.slice(0, 100)}` : key.slice(0, 100) };
    if (!name) problems.add(at, `${quoted(key)} has no meaning here. ${suggest(key, names)}`);
    else if (parts[name]) problems.add(at, `"${name}" is given twice. Keep one.`);
    else if (object[key] !== undefined) parts[name] = { ...at, given: object[key] };
  }
  return parts;
}

export function textIn(
  { given, ...at }: Written<unknown>,
  what: string,
  problems: Problems,
): Written<string> | undefined {
  if (typeof given !== 'string') return problems.add(at, `Expected ${what}, as text.`);
  problems.countText(given, at);
  return { ...at, given };
}

/** The members of an array, or a lone value as the only one. */
export function membersIn(written: Written<unknown>, problems: Problems): Written<unknown>[] {
  const { given, path } = written;
  if (!Array.isArray(given)) return [written];
  problems.limit('maxListLength', given.length, written);
  const known = memberOrigins.get(given);
  return Array.from(given, (member, i) => ({
    path: known?.[i] ?? `${origins.get(given) ?? path}[${i}]`,
    given: member,
  }));
}
