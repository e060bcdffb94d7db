import { closing, isWord, splitAtCommas, textOf, tokenize } from './tokens.js';

// On PostgreSQL, which expands the stars of a view once, when it is made.

export function hasStar(select: string): boolean {
  return tokenize(select, 'postgres').some(({ text }, i, all) => text === '*' && all[i - 1]?.text !== '(');
}

/** Sorts the columns of a plain SELECT, as the server prints it. Where a column's place has a meaning, they stay. */
export function withSortedColumns(select: string): string {
  const tokens = tokenize(select, 'postgres');
  if (!isWord(tokens[0], 'select') || tokens.some((token) => isWord(token, 'union', 'intersect', 'except')))
    return select;
  let end = 1;
  while (end < tokens.length && !isWord(tokens[end], 'from'))
    end = tokens[end].text === '(' ? closing(tokens, end) + 1 : end + 1;
  const start = isWord(tokens[1], 'distinct') ? (isWord(tokens[2], 'on') ? closing(tokens, 3) + 1 : 2) : 1;
  const columns = splitAtCommas(tokens.slice(start, end)).map(textOf).sort();
  return `${textOf(tokens.slice(0, start))} ${columns.join(', ')} ${textOf(tokens.slice(end))}`;
}
