import { SearchError, type SearchProblem } from 'tenon-orm';
import type { Position } from './request.js';

/** Bounds on the size of a request, though not on its time. To pass one is a SearchError. */
export interface SearchLimits {
  /** How deep conditions may nest. 32 unless given, and at most 200. */
  readonly maxDepth: number;
  /** Comparisons and groups, in all. 500 unless given. */
  readonly maxConditions: number;
  /** The members of any one list. 1,000 unless given. */
  readonly maxListLength: number;
  /** The characters of any one text, a whole `where` too. 8,000 unless given. */
  readonly maxTextLength: number;
  /** The characters of a request that comes as text, and of all the texts in any request. A million unless given. */
  readonly maxRequestLength: number;
  /** The rows of a page, 1,000 unless given. A request for more is refused, and not cut down. */
  readonly maxPageSize: number;
}

const DEFAULT_LIMITS: SearchLimits = {
  maxDepth: 32,
  maxConditions: 500,
  maxListLength: 1000,
  maxTextLength: 8000,
  maxRequestLength: 1_000_000,
  maxPageSize: 1000,
};

export const LIMIT_KINDS = Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, 'count'])) as Record<
  keyof SearchLimits,
  'count'
>;

export function limitsOf(given: Partial<SearchLimits> | undefined): SearchLimits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof SearchLimits)[]) limits[name] = given?.[name] ?? limits[name];
  return limits;
}

const TOO_MUCH: Record<keyof SearchLimits, (limit: number) => string> = {
  maxDepth: (limit) => `Conditions nest more than ${limit} deep. Use fewer brackets.`,
  maxConditions: (limit) => `There are more than ${limit} conditions. Use fewer, or a list with "in".`,
  maxListLength: (limit) => `The list has more than ${limit} members. Send a shorter one.`,
  maxTextLength: (limit) => `The text has more than ${limit} characters. Send a shorter one.`,
  maxRequestLength: (limit) => `The request has more than ${limit} characters. Send a shorter one.`,
  maxPageSize: (limit) => `A page has at most ${limit} rows. Ask for fewer.`,
};

/** More than a person could mend at once. Each one can cost a search for the nearest name. */
const MOST_PROBLEMS = 1000;

/** Gathers what is wrong with one request. Passing a limit ends the reading at once. */
export class Problems {
  readonly limits: SearchLimits;
  readonly #found: SearchProblem[] = [];
  #conditions = 0;
  #characters = 0;

  constructor(limits: SearchLimits) {
    this.limits = limits;
  }

  add({ path, position }: Position, message: string): undefined {
    this.#found.push(position === undefined ? { path, message } : { path, position, message });
    if (this.#found.length === MOST_PROBLEMS) this.throwIfAny();
    return undefined;
  }

  throwIfAny(): void {
    if (this.#found.length > 0) throw new SearchError(this.#found);
  }

  limit(name: keyof SearchLimits, amount: number, at: Position): void {
    if (amount <= this.limits[name]) return;
    this.add(at, TOO_MUCH[name](this.limits[name]));
    this.throwIfAny();
  }

  countConditions(count: number, at: Position): void {
    this.#conditions += count;
    this.limit('maxConditions', this.#conditions, at);
  }

  /** A value that is no text counts as one character. */
  countText(value: unknown, at: Position): void {
    const length = typeof value === 'string' ? value.length : 1;
    this.limit('maxTextLength', length, at);
    this.#characters += length;
    this.limit('maxRequestLength', this.#characters, at);
  }
}

/** A client's own text, short enough to repeat in a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
