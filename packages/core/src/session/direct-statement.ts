import type { Outcome, RawRow } from '../driver/driver.js';
import { DataError, QueryError } from '../errors/errors.js';
import { suggest } from '../errors/wording.js';
import { describeState } from '../instances/entity-state.js';
import { decoderOf } from '../mapper/decode-shape.js';
import { isA, isRelated } from '../metadata/hierarchy.js';
import type { EntityModel } from '../metadata/model.js';
import { entityModel } from '../query/build/build-context.js';
import { declaredShape } from '../query/build/sources.js';
import { statementNode } from '../query/terms/sql-tag.js';
import { Visibility } from '../query/visibility.js';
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
    const { columns } = entity.table;
    const wanted = columns.filter((column) => !column.isLazy && isRelated(entity, column.entity as EntityModel));
    const spread = (row: RawRow): RawRow => columns.map((column) => row[wanted.indexOf(column)] ?? null);
    // Raw SQL has passed no filter.
    const unfiltered = loader.seeing(Visibility.ALL);
    return async () => {
      const rows = columnsNamed(
        await transaction.run(statement),
        wanted.map(({ name }) => name),
      );
      const states = unfiltered.track(entity, rows.map(spread));
      const stranger = states.find(({ model }) => !isA(model, entity));
      if (stranger)
        throw new DataError(
          `The statement gave ${describeState(stranger)}, which is no ${entity.name}. Filter by the discriminator.`,
        );
      return states.map((state) => state.entity);
    };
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
