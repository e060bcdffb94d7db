import { stringify } from 'csv-stringify/sync';
import { type ColumnType, QueryError } from 'tenon-orm';
import type { Stored } from 'tenon-orm/driver';
import { badOptions, toHex } from 'tenon-orm/internal';
import type { Field } from './fields.js';
import type { Item } from './narrow.js';
import { choicesOf } from './values/convert.js';

/** The form of the file that `search.export` writes. Its headings are the labels of the fields. */
export interface ExportOptions {
  /** 'csv' unless given. In CSV and TSV, a cell that a spreadsheet would run as a formula gets a `'` before it. */
  readonly format?: 'csv' | 'tsv' | 'jsonl';
  /** For CSV: what stands between cells in place of a comma, such as ';'. */
  readonly separator?: string;
  /** For CSV and TSV: starts with a byte-order mark, without which Excel misreads letters beyond ASCII. */
  readonly bom?: boolean;
}

/** Writes the start of a file, and then some of its rows. */
interface Format {
  head(fields: readonly Field[]): string;
  rows(rows: readonly (readonly unknown[])[], fields: readonly Field[]): string;
}

const ROWS_IN_A_PIECE = 500;
const NUMERIC: readonly string[] = ['integer', 'bigint', 'double', 'decimal'];
/** What makes a spreadsheet run a cell, also in its full-width forms, and after spaces that some of them drop. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
/** After an empty first cell a separator starts the line, so it cannot be one that starts a formula. */
const SEPARATOR = /^[^"'\r\n\p{L}\p{N}=+\-@＝＋－＠]$/u;

export function formatOf(options: ExportOptions): Format {
  const [problem] = badOptions(options, { format: ['csv', 'tsv', 'jsonl'], separator: 'text', bom: 'boolean' });
  if (problem) throw new QueryError(`export: ${problem}`);
  const { format = 'csv', separator, bom = false } = options;
  if (separator !== undefined && (format !== 'csv' || !SEPARATOR.test(separator)))
    throw new QueryError(
      "export: A separator is for the format 'csv', and is one character that is no quote, letter, digit or sign of a formula, such as ';'.",
    );
  if (format === 'jsonl' && bom)
    throw new QueryError('export: JSON Lines cannot start with a byte-order mark. Remove { bom }.');
  return format === 'jsonl' ? JSON_LINES : delimited(format === 'tsv' ? '\t' : (separator ?? ','), bom);
}

/** The first piece waits for the first rows, so that a query that fails has sent nothing. */
export async function* exportRows(
  items: AsyncIterable<Item>,
  fields: readonly Field[],
  format: Format,
): AsyncGenerator<string, void, undefined> {
  const writers = fields.map(({ name, type, isList }) => {
    const write = plainValue(type);
    return (item: Item): unknown =>
      isList ? ((item[name] as unknown[] | null)?.map(write) ?? null) : write(item[name]);
  });
  let head = format.head(fields);
  let rows: unknown[][] = [];
  for await (const item of items) {
    if (rows.push(writers.map((write) => write(item))) < ROWS_IN_A_PIECE) continue;
    yield head + format.rows(rows, fields);
    [head, rows] = ['', []];
  }
  const rest = head + format.rows(rows, fields);
  if (rest !== '') yield rest;
}

/** Turns a property's value into one that JSON can hold, spelt as a request would spell it. */
function plainValue(type: ColumnType): (value: unknown) => unknown {
  const names = type.members && new Map(choicesOf(type).map(({ name }, i) => [(type.members as Stored[])[i], name]));
  const member = type.element && plainValue(type.element);
  return (value) => {
    if (value === null) return null;
    if (names) return names.get(type.encode(value));
    if (member && !type.isCustom) return (value as unknown[]).map(member);
    const stored = type.plain ? (value as Stored) : type.encode(value);
    if (type.kind === 'json') return JSON.parse(stored as string);
    if (type.kind === 'timestamp') return new Date(stored as number).toISOString();
    if (stored instanceof Uint8Array) return toHex(stored);
    return typeof stored === 'bigint' || (typeof stored === 'number' && !Number.isFinite(stored))
      ? String(stored)
      : stored;
  };
}

const JSON_LINES: Format = {
  head: () => '',
  rows: (rows, fields) =>
    rows
      .map((row) => `${JSON.stringify(Object.fromEntries(fields.map(({ label }, i) => [label, row[i]])))}\n`)
      .join(''),
};

function delimited(delimiter: string, bom: boolean): Format {
  // A spreadsheet may split at another separator than ours, and so find a formula in the middle of a cell.
  const write = (records: string[][]): string =>
    stringify(records, {
      delimiter,
      record_delimiter: 'windows',
      quoted_match: /[,;\t\r\n]/,
      quoted_empty: records[0]?.length === 1,
    });
  return {
    head: (fields) => (bom ? '\ufeff' : '') + write([fields.map(({ label }) => asText(label))]),
    rows: (rows, fields) => write(rows.map((row) => row.map((value, i) => cellOf(value, fields[i])))),
  };
}

function cellOf(value: unknown, { type, isList }: Field): string {
  if (value === null) return '';
  const spell = (one: unknown): string =>
    type.kind === 'json' || type.kind === 'array' ? JSON.stringify(one) : String(one);
  if (isList)
    return asText(
      (value as unknown[])
        .filter((one) => one !== null)
        .map(spell)
        .join(', '),
    );
  const text = spell(value);
  return NUMERIC.includes(type.kind) && /^-\d[\d.e+-]*$/.test(text) ? text : asText(text);
}

function asText(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}
