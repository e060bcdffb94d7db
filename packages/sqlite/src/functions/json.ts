import { canonicalDecimal, canonicalJson, type TypeName } from 'tenon-orm/driver';
import { BASIC } from 'tenon-orm/internal';
import { format, parse } from './decimals.js';

/** As `canonicalJson`, but a number that a double would round keeps its digits, as it does on PostgreSQL. */
export function exactJson(text: string): string {
  if (!/[\d.]{16}/.test(text)) return canonicalJson(text);
  // Such a number passes through as a string that starts with NUL, which no stored string holds.
  const marked = text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/gi, (token) => {
    if (token[0] === '"' || !Number.isFinite(Number(token))) return token;
    const exact = canonicalDecimal(token, 0);
    return exact === canonicalDecimal(String(Number(token)), 0) ? token : `"\\u0000${exact}"`;
  });
  return canonicalJson(marked).replace(/"(?:[^"\\]|\\.)*"/g, (token) =>
    token.startsWith('"\\u0000') ? token.slice(7, -1) : token,
  );
}

/** A number is taken from the text itself, since parsing would round it. */
export function jsonValue(json: unknown, kind: TypeName): unknown {
  const value = BASIC.json.decode(String(json));
  if (kind === 'text') return typeof value === 'string' ? value : null;
  if (kind === 'boolean') return typeof value === 'boolean' ? BigInt(value) : null;
  if (typeof value !== 'number') return null;
  return kind === 'decimal' ? format(parse(String(json))) : value;
}
