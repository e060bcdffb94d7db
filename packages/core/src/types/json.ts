import { isPlainObject, sortOf } from '../errors/wording.js';
import { BadValue, type ColumnType, columnType, type TypeOptions } from './column-type.js';
import { checkText } from './text.js';

export function jsonType(options: TypeOptions): ColumnType {
  return columnType('json', options, {
    encode(value: unknown): string {
      checkJson(value, []);
      return JSON.stringify(value);
    },
    decode: parseJson,
    same: (next: string, current: string): boolean =>
      next === current || canonicalJson(next) === canonicalJson(current),
  });
}

/** The one spelling of a JSON text: keys in order, and no white space. */
export function canonicalJson(text: string): string {
  return spell(parseJson(text));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The parser's own message quotes the text.
    throw new BadValue('The text is not valid JSON.');
  }
}

function spell(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(spell).join()}]`;
  if (!isPlainObject(value)) return JSON.stringify(value);
  const members = Object.keys(value)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${spell(value[key])}`);
  return `{${members.join()}}`;
}

/** Refuses whatever JSON.stringify would turn into something else. */
function checkJson(value: unknown, ancestors: unknown[]): void {
  if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return;
  if (typeof value === 'string') return void checkText(value);
  if (ancestors.includes(value)) throw new BadValue('JSON cannot hold a value that contains itself.');
  ancestors.push(value);
  if (Array.isArray(value)) {
    for (const member of value) checkJson(member, ancestors);
  } else if (isPlainObject(value)) {
    for (const key of Object.keys(value)) {
      // An undefined property reads back as undefined, so it loses nothing.
      if (value[checkText(key)] !== undefined) checkJson(value[key], ancestors);
    }
  } else {
    const found = typeof value === 'number' ? value : sortOf(value);
    throw new BadValue(`JSON cannot hold ${found}, and would read back something else. Convert it, or use defineType.`);
  }
  ancestors.pop();
}
