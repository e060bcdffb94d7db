import { BadValue, type ColumnType, columnType, expected, type TypeOptions } from './column-type.js';

const UUID = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/i;

/** Refuses the text that one engine rejects and the other alters. */
export function checkText(value: unknown): string {
  if (typeof value !== 'string') throw expected('a string', value);
  if (value.includes('\0')) throw new BadValue('Text cannot hold a NUL character. Remove it, or store bytes.');
  if (!value.isWellFormed()) {
    throw new BadValue('The text holds half of a surrogate pair. Mend it with toWellFormed().');
  }
  return value;
}

export function textType(options: TypeOptions): ColumnType<string> {
  const most = options.length ?? Number.POSITIVE_INFINITY;
  return columnType('text', options, {
    encode: checkText,
    fit(text: string): void {
      // Engines count code points, and a string never has more of those than its length.
      if (text.length > most && [...text].length > most) {
        throw new BadValue(`The text has ${[...text].length} characters, and the column holds ${most}.`);
      }
    },
  });
}

export function uuidType(options: TypeOptions): ColumnType<string> {
  return columnType('uuid', options, {
    encode(value: unknown): string {
      if (typeof value !== 'string') throw expected('a UUID string', value);
      if (!UUID.test(value)) throw new BadValue('Expected a UUID, as 8-4-4-4-12 hexadecimal digits.');
      return value.toLowerCase();
    },
  });
}
