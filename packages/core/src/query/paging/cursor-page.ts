import type { RawRow } from '../../driver/driver.js';
import { QueryError } from '../../errors/errors.js';
import { compileSelect } from '../../sql/compile.js';
import type { Dialect } from '../../sql/dialect.js';
import { logic } from '../../sql/nodes.js';
import type { BuiltSelect } from '../build/build-select.js';
import type { Reading } from '../runner.js';
import { checkSortValues, decodeCursor, encodeCursor, isSameValues } from './cursor.js';
import { type Stretch, stretchesAfter } from './keyset.js';
import { checkPaging } from './numbered-page.js';
import { withSortValues } from './sort-values.js';

/** Which page `cursorPage` reads. A cursor fits only the query that gave it. */
export interface CursorRequest {
  /** The `next` of the page before. Left out, or null, for the first page. */
  readonly after?: string | null;
  /** The most results on the page: 1 or more. */
  readonly pageSize: number;
}

/** What `cursorPage` gives. It has no total, which would cost a count. */
export interface CursorPage<R> {
  /** In the query's order. Fewer than `pageSize` only on the last page. */
  readonly items: R[];
  /** An opaque cursor for the page after this one, or null on the last page. */
  readonly next: string | null;
}

export async function readCursorPage(
  built: BuiltSelect,
  reading: Reading,
  dialect: Dialect,
  request: CursorRequest,
): Promise<CursorPage<unknown>> {
  const size = checkPaging(built, request, 'after');
  const select = withSortValues(built);
  const { orderBy } = select;
  const statement = compileSelect(select, dialect);
  const after = request.after ?? undefined;
  const stretches: Stretch[] =
    after === undefined
      ? [{ where: logic('and', []), orderBy }]
      : stretchesAfter(orderBy, decodeCursor(after, statement, orderBy, dialect));

  // One row more than the page tells whether another page follows.
  let rows: RawRow[] = [];
  for (const { where, orderBy: order } of stretches) {
    if (rows.length > size) break;
    const condition = select.where ? logic('and', [select.where, where]) : after === undefined ? undefined : where;
    rows = rows.concat(
      await reading.rows({ ...select, where: condition, orderBy: order, limit: size + 1 - rows.length }),
    );
  }
  if (rows.length <= size) return { items: await reading.results(rows), next: null };

  const [last, following] = rows.slice(size - 1).map((row) => row.slice(-orderBy.length));
  checkSortValues(last, orderBy, dialect);
  const next = encodeCursor(last, statement);
  // The next page would start after both of these rows, and so lose the second.
  if (isSameValues(last, following)) {
    throw new QueryError(
      'Two results have the same sort values and the same key, so a cursor cannot stand between them. Order by something that tells them apart, add distinct(), or use page().',
    );
  }
  return { items: await reading.results(rows.slice(0, size)), next };
}
