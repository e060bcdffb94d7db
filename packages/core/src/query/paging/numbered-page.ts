import { QueryError } from '../../errors/errors.js';
import { sortOf, unknownOptions } from '../../errors/wording.js';
import type { BuiltSelect } from '../build/build-select.js';
import { counting, withTiesBroken } from '../build/derived-selects.js';
import type { Reading } from '../runner.js';
import { checkCount } from '../terms/operands.js';

/** Which page `page` reads. Both are whole numbers, so convert those of a query string first. */
export interface PageRequest {
  /** Counts from 1. */
  readonly page: number;
  /** The most results on the page: 1 or more. */
  readonly pageSize: number;
}

/** What `page` gives: one page of results, and how many there are in all. */
export interface Page<R> {
  /** In the query's order. Empty for a page past the last one. */
  readonly items: R[];
  /** The number of results on all the pages. */
  readonly total: number;
  /** How many pages have any result, and so 0 where `total` is. */
  readonly pages: number;
}

export async function readPage(built: BuiltSelect, reading: Reading, request: PageRequest): Promise<Page<unknown>> {
  const limit = checkPaging(built, request, 'page');
  // No table is this long, so a page that starts further on is as empty as one that starts here.
  const offset = Math.min((checkCount('page', request.page, 1) - 1) * limit, Number.MAX_SAFE_INTEGER);
  const rows = await reading.rows({ ...built.select, orderBy: withTiesBroken(built), limit, offset });
  // A page that is not full is the last one, and so tells the total by itself.
  const isLast = rows.length < limit && (rows.length > 0 || offset === 0);
  const total = isLast
    ? offset + rows.length
    : Number((await reading.rows(counting({ ...built.select, lock: undefined })))[0][0]);
  return { items: await reading.results(rows), total, pages: Math.ceil(total / limit) };
}

/** Returns the page size. */
export function checkPaging(
  { select }: BuiltSelect,
  request: { readonly pageSize: number },
  position: 'page' | 'after',
): number {
  if (typeof request !== 'object' || request === null)
    throw new QueryError(`A page is asked for with { ${position}, pageSize }, but got ${sortOf(request)}.`);
  const [problem] = unknownOptions(request, [position, 'pageSize']);
  if (problem) throw new QueryError(problem);
  if (select.limit !== undefined || select.offset !== undefined) {
    throw new QueryError('A page sets its own limit and offset. Remove those, or page through from(thatQuery).');
  }
  return checkCount('pageSize', request.pageSize, 1);
}
