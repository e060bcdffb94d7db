import { quote } from 'tenon-orm/driver';
import { isUndoing, type Pair } from '../diff/changes.js';
import type { DatabaseColumn, DatabaseType } from '../model/schema.js';
import { isNumber } from '../model/types.js';
import { isName, tokenize } from '../sql/tokens.js';

// What happens to the values of a column that gets another type.

/** The last cast is left to the engine where the type has a length: an explicit one would cut text without a word. */
export function conversion({ from, to }: Pair<DatabaseColumn>, types: readonly DatabaseType[]): string {
  const value = quote(to.name);
  const [a, b] = [from.reading, to.reading];
  const text = a.isArray && b.isArray ? 'text[]' : 'text';
  const isTime = ({ kind }: typeof a): boolean => kind === 'date' || kind === 'timestamp';
  if (isNumber(a) && isNumber(b)) return '';
  const base = baseOf(to.type, types);
  const hasLength = b.options.length !== undefined || /char.*\(|^(?:national |n)?char(?:acter)? *(?:\[|$)/i.test(base);
  // Bytes become hexadecimal and a text becomes its UTF-8, so neither is the way back of the other.
  if (isUndoing({ from, to }) && !a.isArray && !b.isArray) {
    if (from.type === 'bytea' && b.kind === 'text')
      return ` using convert_from(${value}, 'UTF8')${hasLength ? '' : `::${to.type}`}`;
    if (a.kind === 'text' && b.kind === 'bytes')
      return ` using case when ${value}::text ~ '^[\\\\]x([0-9a-f]{2})*$' then ${value}::text::bytea else convert_to(${value}::text, 'UTF8') end`;
  }
  if (hasLength) return ` using ${value}::${b.isArray ? 'text[]' : 'text'}`;
  if (/^(?:var)?bit\b/i.test(base)) return ` using ${value}::${text}::varbit${to.type.endsWith('[]') ? '[]' : ''}`;
  // A cast would read backslashes as escapes.
  if (a.kind === 'text' && !a.isArray && to.type === 'bytea') return ` using convert_to(${value}::text, 'UTF8')`;
  if (a.kind === 'boolean' && isNumber(b)) return ` using ${value}::integer`;
  if (isNumber(a) && b.kind === 'boolean') return ` using ${value} <> 0`;
  const isDirect = (isTime(a) && isTime(b) && a.isArray === b.isArray) || to.type === text;
  return ` using ${value}${isDirect || from.type === text ? '' : `::${text}`}::${to.type}`;
}

/** For the two types to which every cast cuts text: the condition that a value comes through whole. */
export function staysWhole(
  { name, type, reading }: DatabaseColumn,
  types: readonly DatabaseType[],
): string | undefined {
  const cutting = /^(?:pg_catalog\.)?("?name"?|"char") *(?:\[|$)/i.exec(baseOf(type, types))?.[1];
  if (!cutting) return undefined;
  const [value, list] = reading.isArray ? [`${quote(name)}::text::text[]`, '[]'] : [`${quote(name)}::text`, ''];
  return `${value}::${cutting}${list}::text${list} = ${value} collate "C"`;
}

/** The type beneath any domains, which `sqlType` may name as people write them. */
function baseOf(type: string, types: readonly DatabaseType[]): string {
  const [name, schema] = tokenize(type, 'postgres')
    .filter(isName)
    .map(({ value }) => value)
    .reverse();
  const named = types.filter((one) => one.name === name);
  const found = named.find((one) => one.schema === schema) ?? named.find((one) => one.schema === undefined);
  // A domain may have the name of the built-in type that it is over.
  return found?.kind === 'domain'
    ? baseOf(
        found.base.type,
        types.filter((one) => one !== found),
      )
    : type;
}
