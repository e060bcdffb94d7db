import { depthChange, type EngineName, isWord, type Token } from './tokens.js';

/** Groups tokens, without comments, into statements. A semicolon in brackets, or in a body, ends none. */
export function splitStatements(tokens: readonly Token[], engine: EngineName): Token[][] {
  const statements: Token[][] = [];
  let current: Token[] = [];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChange(token);
    if (token.text !== ';' || depth > 0 || isInBody(current, engine)) current.push(token);
    else {
      statements.push(current);
      current = [];
    }
  }
  return [...statements, current].filter(({ length }) => length > 0);
}

export function controlsTransaction([first, second, third]: readonly Token[]): boolean {
  if (isWord(first, 'rollback')) return !isWord(second, 'to') && !isWord(third, 'to');
  return (
    isWord(first, 'begin', 'start', 'commit', 'end', 'abort') ||
    (isWord(first, 'prepare') && isWord(second, 'transaction'))
  );
}

export function copiesFromClient(tokens: readonly Token[]): boolean {
  return (
    isWord(tokens[0], 'copy') && tokens.some((token, i) => isWord(token, 'from') && isWord(tokens[i + 1], 'stdin'))
  );
}

/** Explains the first word that holds what only looks like a space, as SQL copied from a web page does. */
export function falseSpaceIn(tokens: readonly Token[]): string | undefined {
  const SPACE = /[\s\u200b]/;
  const word = tokens.find(({ kind, text }) => kind === 'word' && SPACE.test(text))?.text;
  if (word === undefined) return undefined;
  const shown = word.replace(
    SPACE,
    (space) => `<U+${space.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}>`,
  );
  return `"${shown}" holds a special space, which SQL takes for a letter. Replace it with a plain one.`;
}

/** The END of a CASE follows a value, and that of a body follows a semicolon. */
function isInBody(tokens: readonly Token[], engine: EngineName): boolean {
  if (!isWord(tokens[0], 'create')) return false;
  const hasBody =
    engine === 'sqlite'
      ? isWord(tokens[isWord(tokens[1], 'temp', 'temporary') ? 2 : 1], 'trigger')
      : tokens.some((token, i) => isWord(token, 'begin') && isWord(tokens[i + 1], 'atomic'));
  const before = tokens.at(-2);
  return hasBody && !(isWord(tokens.at(-1), 'end') && (before?.text === ';' || isWord(before, 'atomic')));
}
