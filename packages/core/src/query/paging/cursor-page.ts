import type { RawRow } from '../../driver/driver.js';
import { QueryError } from '../../errors/errors.js';
import { compileSelect } from '../../sql/compile.js';
import type { Dialect } from '../../sql/dialect.js';
import { holds, isWindow } from '../../sql/inspect.js';
import { logic, normal, outputOf } from '../../sql/nodes.js';
import type { OrderTerm, Select } from '../../sql/tree.js';
import type { BuiltSelect } from '../build/build-select.js';
import { withTiesBroken } from '../build/derived-selects.js';
import type { Reading } from '../runner.js';
import { decodeCursor, encodeCursor } from './cursor.js';
import { type Stretch, stretchesAfter } from './keyset.js';
import { checkPaging } from './numbered-page.js';

export interface CursorRequest {
  /** The `next` of the page before. Left out, or null, for the first page. */
  readonly after?: string | null;
  readonly pageSize: number;
}

export interface CursorPage<R> {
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
  const next = rows.length > size ? encodeCursor(rows[size - 1].slice(-orderBy.length), statement) : null;
  return { items: await reading.results(rows.slice(0, size)), next };
}

/** The select in a total order, with the values of that order as its last columns, and open to a WHERE on them. */
function withSortValues(built: BuiltSelect): Select & { readonly orderBy: readonly OrderTerm[] } {
  if (!built.identity()) {
    throw new QueryError(
      'A cursor needs rows that can be told apart, and those of unionAll, recursive or raw SQL may be alike. Add distinct() or groupBy, or use page().',
    );
  }
  const { select } = built;
  const terms = withTiesBroken(built).map((term) =>
    term.node.type?.options.storedAs === 'any' ? { ...term, node: normal(term.node) } : term,
  );
  if (
    terms.length === 0 ||
    terms.some(({ node }) => holds(node, (part) => part.kind === 'call' && part.name === 'random'))
  ) {
    throw new QueryError(
      'A cursor needs an order that lasts from one page to the next. Random order has none, and nor has a single total.',
    );
  }
  const columns = [...select.columns, ...terms.map(({ node }) => node)];
  if (!built.isAggregated && !columns.some((column) => holds(column, isWindow)))
    return { ...select, columns, orderBy: terms };

  // A WHERE would change what the aggregates and windows see, so it goes outside them.
  const from = { body: { ...select, with: undefined, columns, orderBy: undefined } };
  const outputs = columns.map((column, i) => outputOf(from, i, column));
  return {
    with: select.with,
    columns: outputs,
    from,
    orderBy: terms.map((term, i) => ({ ...term, node: outputs[select.columns.length + i] })),
  };
}
