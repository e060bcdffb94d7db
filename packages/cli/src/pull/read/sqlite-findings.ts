import { DatabaseError, type Session, type TypeName } from 'tenon-orm';
import type { DatabaseColumn } from 'tenon-orm/schema';
import { wordsOf } from '../words.js';
import { labelOf, type Source, type Warn } from './sources.js';
import { flagIn } from './sql-text.js';
import { firstToHold } from './sqlite-forms.js';
import { type Shape, shapesIn } from './sqlite-shapes.js';
import { checkedEnum, type Findings, TEXT, type Typing } from './typing.js';

const EXACT_DIGITS = 15;
const BY_STORAGE: readonly TypeName[] = ['integer', 'bigint', 'double', 'bytes', 'text'];
const TEXT_FIRST: readonly TypeName[] = ['text', ...BY_STORAGE];
const FLAG_NAME = /^(?:is|has|can)_|(?:^|_)(?:active|enabled|disabled|flag)$/;
const TIME_NAME = /(?:^|_)(?:at|time|timestamp|created|updated|modified)$/;

/** What a default will store, which tells as much as a row does. */
const DEFAULT_SHAPES: readonly [RegExp, Shape][] = [
  [/^\(?(?:current_timestamp|datetime ?\('now'[^)]*\))\)?$/i, 'sql instant'],
  [/^\(?(?:current_date|date ?\('now'[^)]*\))\)?$/i, 'date'],
  [/^\(strftime ?\('%Y-%m-%dT%H:%M:%fZ'[^)]*\)\)$/i, 'iso instant'],
  [/(?:unixepoch ?\(|strftime ?\('%s').*\* ?1000\b/i, 'millis'],
  [/unixepoch ?\(|strftime ?\('%s'/i, 'large'],
];

/** A declared type binds nothing in SQLite, so the values have their say. */
export async function sqliteFindings(session: Session, sources: readonly Source[], warn: Warn): Promise<Findings> {
  const typings = new Map<DatabaseColumn, Typing>();
  for (const source of sources) {
    const found = await shapesIn(session, source).catch((error) => {
      if (source.kind === 'table' || !(error instanceof DatabaseError)) throw error;
      warn(`${labelOf(source)}: The ${source.kind} could not be read, so check its types. ${error.message}`);
      return [];
    });
    for (const [i, column] of source.columns.entries()) {
      const shapes = new Set(found[i]);
      const coming = DEFAULT_SHAPES.find(([pattern]) => pattern.test(column.default ?? ''))?.[1];
      if (coming) shapes.add(coming);
      typings.set(
        column,
        typingOf(source, column, shapes, (message) => warn(`${labelOf(source, column)}: ${message}`)),
      );
    }
  }
  const firesOnWrite = (trigger: string): boolean => /\s(?:insert\s+on|update\s+o[nf])\b/i.test(trigger);
  const triggered = new Set(sources.filter(({ triggers }) => triggers?.some(firesOnWrite)));
  return { typings, triggered, comments: new Map() };
}

function typingOf(source: Source, column: DatabaseColumn, shapes: ReadonlySet<Shape>, warn: Warn): Typing {
  const listed = column.reading.isKnown ? checkedEnum(source, column) : undefined;
  if (listed) return listed;
  const guessed = guess(source, column, shapes);
  if (guessed) {
    warn(`It is mapped as '${guessed.kind}' for what it holds, which its declared type does not tell. Check that.`);
    return guessed;
  }
  const declared = column.reading.isKnown ? asDeclared(column, shapes, warn) : undefined;
  if (declared) return declared;

  // A column with no type stores what it is given, so numbers written back as text would stay text.
  const isForeign = !column.reading.isKnown && !/^(?:any)?$|blob/i.test(column.type);
  const stored = shapes.size === 0 ? TEXT : firstToHold(isForeign ? TEXT_FIRST : BY_STORAGE, shapes);
  if (!stored)
    warn("No one type reads all its values. It is mapped as 'text', so a row with a blob there fails to load.");
  else if (column.reading.isKnown)
    warn(`It holds values that are no ${column.type}, so it is mapped as '${stored.kind}'.`);
  else if (column.type !== '')
    warn(`Tenon does not know the type ${column.type}, so it is mapped as '${stored.kind}'.`);
  else if (shapes.size === 0) warn("It has no type, and no value to tell one by, so it is mapped as 'text'.");
  return stored ?? TEXT;
}

function asDeclared({ reading }: DatabaseColumn, shapes: ReadonlySet<Shape>, warn: Warn): Typing | undefined {
  const { kind, options } = reading;
  if (kind === 'decimal' && options.precision === undefined) return firstToHold(['double'], shapes);
  const typing = firstToHold(
    kind === 'integer' ? [kind, 'bigint'] : kind === 'date' ? [kind, 'timestamp'] : [kind],
    shapes,
  );
  if (!typing) return undefined;
  if (typing.kind === 'integer' || typing.kind === 'bigint') return { ...typing, isAnyWidth: true };
  if ((options.precision ?? 0) <= EXACT_DIGITS) return { ...typing, options: { ...options, ...typing.options } };
  warn(`SQLite keeps ${EXACT_DIGITS} digits of a decimal exactly, so that is its precision in the mapping.`);
  return { ...typing, options: { precision: EXACT_DIGITS, scale: Math.min(options.scale ?? 0, EXACT_DIGITS) } };
}

/** People keep times and booleans in TEXT and INTEGER. A number alone proves nothing, so its name has to agree. */
function guess(source: Source, column: DatabaseColumn, shapes: ReadonlySet<Shape>): Typing | undefined {
  const { name, reading } = column;
  const isKey = source.key.includes(column) || source.foreignKeys.some(({ columns }) => columns.includes(name));
  if (isKey || !['text', 'integer', 'bigint'].includes(reading.kind)) return undefined;
  if (source.checks.some(({ condition }) => flagIn(condition) === name)) return firstToHold(['boolean'], shapes);
  if (shapes.size === 0) return undefined;

  const words = wordsOf(name).join('_');
  const isAll = (...wanted: Shape[]): boolean => [...shapes].every((shape) => wanted.includes(shape));
  if (isAll('true or false') || FLAG_NAME.test(words)) return firstToHold(['boolean'], shapes);
  if (isAll('date')) return firstToHold(['date'], shapes);
  const typing = firstToHold(['timestamp'], shapes);
  const isCount = typing?.options.storedAs?.startsWith('epoch');
  return !isCount || (TIME_NAME.test(words) && (isAll('large', 'wide') || isAll('millis'))) ? typing : undefined;
}
