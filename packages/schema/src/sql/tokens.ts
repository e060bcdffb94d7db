export type EngineName = 'sqlite' | 'postgres';

export interface Token {
  /** A `name` is quoted. A `word` is a keyword, or a name without quotes. */
  readonly kind: 'comment' | 'string' | 'name' | 'number' | 'word' | 'symbol';
  readonly text: string;
  /** A word in lower case, a name without its quotes, and anything else as it stands. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

const KINDS = ['comment', 'string', 'name', 'number', 'word', 'symbol'] as const;
const LETTER = String.raw`A-Za-z_\u0080-\uffff`;

// What is never closed runs to the end, where the engine will refuse it.
function pattern(strings: string, names: string): RegExp {
  const parts = [
    String.raw`--[^\n]*|/\*`,
    `${strings}|(?:'[^']*(?:'|$))+`,
    `${names}(?:"[^"]*(?:"|$))+`,
    String.raw`0[xX][\da-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`,
    // Files that were joined have byte-order marks between their statements.
    String.raw`(?!\ufeff)[${LETTER}][${LETTER}\d$]*`,
    String.raw`::|[^ \t\n\r\f\v\ufeff]`,
  ];
  return new RegExp(parts.map((part) => `(${part})`).join('|'), 'g');
}

const PATTERNS: Record<EngineName, RegExp> = {
  sqlite: pattern("[xX]'[^']*'", '(?:`[^`]*(?:`|$))+|\\[[^\\]]*(?:\\]|$)|'),
  postgres: pattern(String.raw`[eE]'[^'\\]*(?:(?:\\[^]|'')[^'\\]*)*'?|\$(?:[${LETTER}][${LETTER}\d]*)?\$`, ''),
};

/** Splits SQL as the engine would, comments included. */
export function scan(sql: string, engine: EngineName): Token[] {
  const tokens: Token[] = [];
  const next = PATTERNS[engine];
  next.lastIndex = 0;
  for (let match = next.exec(sql); match; match = next.exec(sql)) {
    const kind = KINDS[match.findIndex((group, i) => i > 0 && group !== undefined) - 1];
    if (match[0] === '/*') next.lastIndex = endOfComment(sql, next.lastIndex, engine === 'postgres');
    if (kind === 'string' && match[0].startsWith('$')) {
      const close = sql.indexOf(match[0], next.lastIndex);
      next.lastIndex = close < 0 ? sql.length : close + match[0].length;
    }
    const text = sql.slice(match.index, next.lastIndex);
    const value = kind === 'word' ? lowerAscii(text) : kind === 'name' ? unquote(text) : text;
    tokens.push({ kind, text, value, start: match.index, end: next.lastIndex });
  }
  return tokens;
}

export function tokenize(sql: string, engine: EngineName): Token[] {
  return scan(sql, engine).filter(({ kind }) => kind !== 'comment');
}

/** Both engines fold the case of ASCII letters alone. */
export function lowerAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export function unquote(text: string): string {
  const [mark] = text;
  return mark === '[' ? text.slice(1, -1) : text.slice(1, -1).replaceAll(mark + mark, mark);
}

/** The tokens on one line, without the comments that were between them. */
export function textOf(tokens: readonly Token[]): string {
  return tokens.map(({ text, start }, i) => (i > 0 && start > tokens[i - 1].end ? ` ${text}` : text)).join('');
}

/** Leaves out the semicolon and the comments at the end, which would swallow what is written next. */
export function trimEnd(sql: string, engine: EngineName): string {
  return sql.slice(0, tokenize(sql, engine).findLast(({ text }) => text !== ';')?.end).trim();
}

export function isWord(token: Token | undefined, ...words: string[]): boolean {
  return token?.kind === 'word' && words.includes(token.value);
}

export function isName(token: Token | undefined): boolean {
  return token?.kind === 'word' || token?.kind === 'name';
}

/** The position of the bracket that closes the one at `open`. */
export function closing(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let i = open; i < tokens.length; i++) {
    depth += depthChange(tokens[i]);
    if (depth === 0) return i;
  }
  return tokens.length;
}

export function depthChange({ text }: Token): number {
  return text === '(' ? 1 : text === ')' ? -1 : 0;
}

export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChange(token);
    if (depth === 0 && token.text === ',') items.push([]);
    else items[items.length - 1].push(token);
  }
  return items;
}

export function withoutBrackets(tokens: readonly Token[]): readonly Token[] {
  const isWrapped = tokens[0]?.text === '(' && closing(tokens, 0) === tokens.length - 1;
  return isWrapped ? withoutBrackets(tokens.slice(1, -1)) : tokens;
}

/** Every name in the SQL, in lower case. Some may be keywords or functions, so it can list too many, but never too few. */
export function namesIn(sql: string, engine: EngineName): Set<string> {
  return new Set(tokenize(sql, engine).flatMap((token) => (isName(token) ? lowerAscii(token.value) : [])));
}

function endOfComment(sql: string, from: number, nests: boolean): number {
  const marks = nests ? /\/\*|\*\//g : /\*\//g;
  marks.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const mark = marks.exec(sql);
    if (!mark) return sql.length;
    depth += mark[0] === '/*' ? 1 : -1;
  }
  return marks.lastIndex;
}
