import type { Outcome, RawRow } from '../driver/driver.js';
import { DataError, QueryError } from '../errors/errors.js';
import { suggest } from '../errors/wording.js';
import { decoderOf } from '../mapper/decode-shape.js';
import { entityModel } from '../query/build/build-context.js';
import { declaredShape } from '../query/build/sources.js';
import { statementNode } from '../query/terms/sql-tag.js';
import { compileFragment } from '../sql/compile.js';
import type { RowLoader } from './row-loader.js';

const LEADING_NOISE = /^(?:[\s;]|--[^\n]*|\/\*.*?\*\/)+/s;
const TRANSACTION_CONTROL = /^(?:begin|start|commit|end|rollback|abort|savepoint|release|prepare\s+transaction)\b/i;

/**
 * Checks the program's own SQL, and returns the function that runs it. `result` is an entity, the
 * declared columns, or undefined for rows as the driver gives them.
 */
export function prepareDirect(loader: RowLoader, given: unknown, result: unknown): () => Promise<unknown[]> {
  const { runtime, transaction } = loader;
  const { dialect } = runtime.database;
  const node = statementNode(given);
  const statement = compileFragment(node, dialect);
  if (TRANSACTION_CONTROL.test(statement.sql.replace(LEADING_NOISE, ''))) {
    throw new QueryError(
      'execute cannot begin or end a transaction. Use flush(), commit(), rollback() or savepoint().',
    );
  }
  if (result === undefined) return () => transaction.execute(statement);

  if (typeof result === 'function') {
    const entity = entityModel(runtime.model, result);
    const names = entity.table.columns.map(({ name }) => name);
    return async () =>
      loader.track(entity, columnsNamed(await transaction.run(statement), names)).map((state) => state.entity);
  }
  const decode = decoderOf(declaredShape({ raw: node }, result), 0, dialect, () => ({}));
  return async () => columnsNamed(await transaction.run(statement), Object.keys(result as object)).map(decode);
}

/** The rows with just these columns, in this order. Case need not match, as engines fold names differently. */
function columnsNamed({ names, rows }: Outcome, wanted: readonly string[]): RawRow[] {
  const positions = wanted.map((name) => {
    const fold = (text: string): string => (names.includes(name) ? text : text.toLowerCase());
    const found = names.flatMap((candidate, i) => (fold(candidate) === fold(name) ? [i] : []));
    if (found.length === 1) return found[0];
    const problem =
      found.length === 0
        ? `no column "${name}". ${suggest(name, names)}`
        : `several columns "${name}". Give each its own name with AS.`;
    throw new DataError(`The statement ran, but its rows have ${problem}`);
  });
  return rows.map((row) => positions.map((position) => row[position]));
}
