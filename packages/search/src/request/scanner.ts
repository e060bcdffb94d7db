import type { Position, Written } from './request.js';

/** For each opening quote, those that close it. Autocorrection often curls only one of a pair. */
const QUOTES: Readonly<Record<string, string>> = {
  '"': '"',
  "'": "'",
  '“': '”“"',
  '”': '”"',
  '„': '“”"',
  '‘': "’'",
  '’': "’'",
  '‚': "‘’'",
  '«': '»',
  '»': '«',
};

const SPACE = /[\s\u200b]*/y;
const NAME = /[^\s\u200b(),=!<>≠≤≥"'“”„‘’«»]+/y;

/** The text cannot be read on from here. */
export class Unreadable extends Error {
  constructor(
    readonly at: Position,
    message: string,
  ) {
    super(message);
  }
}

/** Walks through a text, once. What a word is depends on where it stands, so the reader asks for each kind. */
export class Scanner {
  readonly #text: string;
  readonly #path: string;
  #index = 0;

  constructor(text: string, path: string) {
    this.#text = text;
    this.#path = path;
  }

  /** Where the next word starts. */
  get here(): Required<Position> {
    this.#match(SPACE);
    return { path: this.#path, position: this.#index };
  }

  get isAtEnd(): boolean {
    return this.here.position === this.#text.length;
  }

  /** Takes what a sticky pattern matches at the next word. */
  take(pattern: RegExp): string | undefined {
    return this.isAtEnd ? undefined : this.#match(pattern);
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.here.position;
    return pattern.test(this.#text);
  }

  /** A field's name, bare or in quotes. */
  name(): Written<string> {
    const at = this.here;
    const given = this.quoted() ?? this.take(NAME);
    if (given === undefined) throw this.expected('the name of a field');
    return { ...at, given };
  }

  /** The text between quotes, in which a doubled quote stands for one. */
  quoted(): string | undefined {
    const at = this.here;
    const text = this.#text;
    const opening = text[at.position];
    if (!Object.hasOwn(QUOTES, opening)) return undefined;

    let found = '';
    for (let i = at.position + 1; i < text.length; i++) {
      // An apostrophe within a word looks the same as a closing curly quote.
      const isApostrophe = text[i] === '’' && /^\p{L}’\p{L}$/u.test(text.slice(i - 1, i + 2));
      if (QUOTES[opening].includes(text[i]) && !isApostrophe && text[i] !== text[++i]) {
        this.#index = i;
        return found;
      }
      found += text[i];
    }
    this.#index = text.length;
    throw new Unreadable(at, `This quote is never closed. End it with ${QUOTES[opening][0]}.`);
  }

  expected(what: string): Unreadable {
    const at = this.here;
    const found = this.isAtEnd
      ? 'the text ends'
      : `found ${JSON.stringify(/^\S{1,20}/.exec(this.#text.slice(at.position, at.position + 20))?.[0])}`;
    return new Unreadable(at, `Expected ${what}, but ${found}.`);
  }

  /** Passes words, and whole brackets, up to what `stop` matches or the bracket that closes. */
  skipTo(stop: RegExp): void {
    for (let depth = 0; !this.isAtEnd && (depth > 0 || !(this.sees(stop) || this.sees(/\)/y))); ) {
      try {
        const token = this.quoted() === undefined ? this.take(/[^\s(),]+|./sy) : undefined;
        if (token === '(' || token === ')') depth += token === '(' ? 1 : -1;
      } catch {
        // The text has one problem here already.
      }
    }
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#index;
    const found = pattern.exec(this.#text)?.[0];
    if (found !== undefined) this.#index += found.length;
    return found;
  }
}

/** A pattern for words that must stand alone, in any letter case. */
export function keyword(source: string): RegExp {
  return new RegExp(`(?:${source})(?![\\p{L}\\p{N}_.])`, 'iuy');
}
