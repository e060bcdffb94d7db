import { closing, isWord, type Token, unquote } from '../sql/tokens.js';

/** Steps through the tokens of a statement that SQLite has accepted, and so need not be checked. */
export class TokenReader {
  readonly #tokens: readonly Token[];
  position = 0;

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens;
  }

  get next(): Token | undefined {
    return this.#tokens[this.position];
  }

  sees(...words: string[]): boolean {
    return words.every((word, i) => isWord(this.#tokens[this.position + i], word));
  }

  /** Moves past these words, if they come next. */
  takes(...words: string[]): boolean {
    const sees = this.sees(...words);
    if (sees) this.position += words.length;
    return sees;
  }

  take(): Token {
    return this.#tokens[this.position++];
  }

  name(): string {
    return nameIn(this.take());
  }

  /** What is in the brackets that come next, if any do. */
  bracketed(): readonly Token[] {
    if (this.next?.text !== '(') return [];
    const start = this.position + 1;
    this.position = closing(this.#tokens, this.position) + 1;
    return this.#tokens.slice(start, this.position - 1);
  }

  since(position: number): readonly Token[] {
    return this.#tokens.slice(position, this.position);
  }
}

/** SQLite takes a string for a name too. */
export function nameIn({ kind, text }: Token): string {
  return kind === 'word' ? text : unquote(text);
}
