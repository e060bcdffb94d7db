import { plainName } from '../definition.js';

export const UNSIGNED_OFFSET = 'The offset has no sign. In a URL, + stands for a space, so write it as %2B.';

/** Advice, and the parameters of other APIs that call for it. */
const PARAMETERS: Readonly<Record<string, readonly string[]>> = {
  'To sort, use "orderBy".': ['sort', 'sortBy', 'order', 'ordering'],
  'For the number of rows, use "pageSize".': ['limit', 'take', 'size', 'perPage'],
  'For later rows, use "page" with "pageSize".': ['offset', 'skip'],
};

/** For a parameter of a URL that is neither a part of a request nor a field. */
export function adviceOnParameter(name: string): string | undefined {
  return Object.keys(PARAMETERS).find((advice) => PARAMETERS[advice].map(plainName).includes(plainName(name)));
}
