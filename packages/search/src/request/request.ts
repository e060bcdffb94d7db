export const COMPARISONS = [
  'eq',
  'ne',
  'gt',
  'gte',
  'lt',
  'lte',
  'between',
  'in',
  'notIn',
  'isNull',
  'isNotNull',
  'like',
  'contains',
  'startsWith',
  'endsWith',
] as const;

/** The `op` of a condition. Each means what the method of that name does in a query. */
export type Comparison = (typeof COMPARISONS)[number];

/** A comparison, whose `op` is 'eq' unless given; a group of conditions; or text such as `year >= 1970`. */
export type SearchCondition =
  | { readonly and: readonly SearchCondition[] }
  | { readonly or: readonly SearchCondition[] }
  | { readonly not: SearchCondition }
  | { readonly field: string; readonly op?: Comparison; readonly value?: unknown; readonly ignoreCase?: boolean }
  | string;

/** What a client may send. A search takes `unknown`, and checks it; this type is for code that writes requests. */
export interface SearchRequest {
  /** Names of fields, or text such as 'title, year'. Unless given, all that can be selected. */
  readonly select?: readonly string[] | string;
  /** It holds beside the conditions of the base query, so it can only take rows away. */
  readonly where?: SearchCondition;
  /** One term, matched against all the searchable fields. */
  readonly search?: string;
  /** Fields with directions, or text such as 'year desc, title'. The base query's order breaks the ties. */
  readonly orderBy?: readonly ({ readonly field: string; readonly direction?: 'asc' | 'desc' } | string)[] | string;
  /** Counts from 1, which is the default. */
  readonly page?: number;
  /** Up to the search's `maxPageSize`. Unless given, the search's own `pageSize`. */
  readonly pageSize?: number;
  /** Asks for a cursor page: null for the first, and then the `next` of the one before. */
  readonly after?: string | null;
}

// Every way in is read into the form below. It is well-formed, but its fields and values are not yet checked.

export interface Position {
  readonly path: string;
  readonly position?: number;
}

/** Something that the client wrote, and where. */
export interface Written<T> extends Position {
  readonly given: T;
}

export type Scalar = string | number | boolean | null | bigint | Date;

export interface Test {
  readonly kind: 'test';
  readonly field: Written<string>;
  readonly op: Written<Comparison>;
  readonly values: readonly Written<Scalar>[];
  readonly ignoreCase: boolean | undefined;
}

export type Tree<Leaf> =
  | Leaf
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Tree<Leaf>[] }
  | { readonly kind: 'not'; readonly part: Tree<Leaf> };

export interface Sort {
  readonly field: Written<string>;
  readonly isDescending: boolean;
}

export interface ReadRequest {
  select: Written<string>[] | undefined;
  /** All must hold. */
  readonly where: Tree<Test>[];
  search: Written<string> | undefined;
  readonly orderBy: Sort[];
  page: number | undefined;
  pageSize: number | undefined;
  after: string | null | undefined;
}

/** Stands in for a condition that could not be read. Its problem ends the request before anything runs. */
export const UNREAD: Tree<Test> = { kind: 'or', parts: [] };

const SYMBOLS: Readonly<Record<string, Comparison>> = {
  '=': 'eq',
  '==': 'eq',
  '!=': 'ne',
  '<>': 'ne',
  '≠': 'ne',
  '>': 'gt',
  '>=': 'gte',
  '≥': 'gte',
  '<': 'lt',
  '<=': 'lte',
  '≤': 'lte',
};

const SPELLINGS = new Map([
  ...Object.entries(SYMBOLS),
  ...COMPARISONS.map((name) => [name.toLowerCase(), name] as const),
]);

/** A comparison by its name or its symbol, in any letter case, with or without spaces. */
export function comparisonNamed(text: string): Comparison | undefined {
  return SPELLINGS.get(text.replace(/[\s_]/g, '').toLowerCase());
}

/** How many values a comparison takes. */
export function arityOf(op: Comparison): 0 | 1 | 2 | 'list' {
  if (op === 'isNull' || op === 'isNotNull') return 0;
  return op === 'between' ? 2 : op === 'in' || op === 'notIn' ? 'list' : 1;
}
