import type { Outcome, RawRow } from '../../driver/driver.js';
import { DataError, QueryError } from '../../errors/errors.js';
import { suggest } from '../../errors/wording.js';
import { decoderOf } from '../../mapper/decode-shape.js';
import { readColumn } from '../../mapper/read-column.js';
import { discriminatorsOf, isRelated } from '../../metadata/hierarchy.js';
import type { ColumnModel, EntityModel } from '../../metadata/model.js';
import { describeKey } from '../../metadata/row-keys.js';
import { declaredShape } from '../../query/build/sources.js';
import { entityModel } from '../../query/entity-model.js';
import { statementNode } from '../../query/terms/sql-tag.js';
import { Visibility } from '../../query/visibility.js';
import { compileFragment } from '../../sql/compile.js';
import type { Dialect, Statement } from '../../sql/dialect.js';
import type { Stored } from '../../types/column-type.js';
import type { RowLoader } from '../loading/row-loader.js';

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

  if (typeof result === 'function') return prepareEntities(loader, statement, entityModel(runtime.model, result));
  const decode = decoderOf(declaredShape({ raw: node }, result), 0, dialect, () => ({}));
  return async () => columnsNamed(await transaction.run(statement), Object.keys(result as object)).map(decode);
}

function prepareEntities(loader: RowLoader, statement: Statement, entity: EntityModel): () => Promise<unknown[]> {
  const { columns, discriminator } = entity.table;
  const implied = discriminator?.isVirtual ? discriminator : undefined;
  if (implied && entity.family.length > 1) {
    throw new QueryError(
      `${entity.name} has subclasses and no discriminator, so raw rows do not tell their class. Select the keys, and load them with a query.`,
    );
  }
  const wanted = columns.filter(
    (column) => !column.isLazy && column !== implied && isRelated(entity, column.entity as EntityModel),
  );
  const spread = (row: RawRow): RawRow =>
    columns.map((column) => (column === implied ? entity.discriminatorValue : (row[wanted.indexOf(column)] ?? null)));
  // Raw SQL has passed no filter.
  const unfiltered = loader.seeing(Visibility.ALL);
  return async () => {
    const names = wanted.map(({ name }) => name);
    const rows = columnsNamed(await loader.transaction.run(statement), names).map(spread);
    if (discriminator && entity.base)
      for (const row of rows) checkClass(entity, discriminator, row, loader.runtime.database.dialect);
    return unfiltered.track(entity, rows).map((state) => state.entity);
  };
}

/** A row of another class lacks its own columns here, and so must not reach the identity map. */
function checkClass(entity: EntityModel, discriminator: ColumnModel, raw: RawRow, dialect: Dialect): void {
  const read = (column: ColumnModel): Stored => readColumn(dialect, column, raw[column.index]);
  if (discriminatorsOf(entity).includes(read(discriminator))) return;
  const { lookups, key } = entity.table;
  throw new DataError(
    `The statement gave ${describeKey(lookups[0], key.map(read))}, which is no ${entity.name}. Filter by the column "${discriminator.name}".`,
  );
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
