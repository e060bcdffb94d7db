import type { DatabaseIndex, IndexTerm } from '../model/schema.js';
import {
  closing,
  type EngineName,
  isName,
  isWord,
  splitAtCommas,
  type Token,
  textOf,
  tokenize,
  withoutBrackets,
} from './tokens.js';

type Parts = Pick<DatabaseIndex, 'clause' | 'terms' | 'where' | 'nullsEqual' | 'isDeferred' | 'isOpaque'>;

/**
 * Reads what follows the table in CREATE INDEX, or a PRIMARY KEY or UNIQUE clause. `columnNamed` gives the column that a
 * name means, if any.
 */
export function readIndexClause(
  clause: string,
  engine: EngineName,
  columnNamed: (name: string) => string | undefined,
): Parts {
  const tokens = tokenize(clause, engine);
  const open = tokens.findIndex(({ text }) => text === '(');
  const close = closing(tokens, open);
  const whereAt = tokens.findIndex((token, i) => i > close && isWord(token, 'where'));
  const words = [...tokens.slice(0, open), ...tokens.slice(close + 1, whereAt < 0 ? undefined : whereAt)]
    .map(({ value }) => value)
    .join(' ');
  const items = splitAtCommas(tokens.slice(open + 1, close));
  const isUnusual =
    /\b(?:using (?!btree)|include|exclude)/.test(words) || (engine === 'postgres' && items.some(hasOptions));
  return {
    clause,
    terms: items.map((item) => readTerm(item, columnNamed)),
    where: whereAt < 0 ? undefined : textOf(withoutBrackets(tokens.slice(whereAt + 1))),
    nullsEqual: words.includes('nulls not distinct'),
    isDeferred: words.includes('initially deferred'),
    isOpaque: isUnusual,
  };
}

function readTerm(item: readonly Token[], columnNamed: (name: string) => string | undefined): IndexTerm {
  const last = item.at(-1);
  const hasSuffix = item.length > 1 && isWord(last, 'asc', 'desc', 'autoincrement');
  const tokens = withoutBrackets(hasSuffix ? item.slice(0, -1) : item);
  const [first] = tokens;
  // SQLite takes a string for a name here.
  const name = first.kind === 'string' ? first.text.slice(1, -1) : isName(first) ? first.value : undefined;
  const column = tokens.length === 1 && name !== undefined ? columnNamed(name) : undefined;
  return { sql: textOf(tokens), column, descending: hasSuffix && isWord(last, 'desc') };
}

/** Whether a collation, an operator class or a place for nulls follows the column, the call or the brackets. */
function hasOptions(item: readonly Token[]): boolean {
  const open = item.findIndex(({ text }) => text === '(');
  const isCall = open >= 0 && item.slice(0, open).every((token, i) => (i % 2 ? token.text === '.' : isName(token)));
  return item.slice(isCall ? closing(item, open) + 1 : 1).some((token) => !isWord(token, 'asc', 'desc'));
}
