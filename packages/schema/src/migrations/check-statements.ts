import { MigrationError } from 'tenon-orm';
import { controlsTransaction, copiesFromClient, falseSpaceIn } from '../sql/statements.js';
import { type EngineName, isWord, tokenize } from '../sql/tokens.js';
import type { Migration } from './migration.js';

/** A COMMIT in the middle would store one half of a migration whose other half fails. A COPY has no rows to read. */
export function checkStatements(
  { file, isTransactional }: Migration,
  statements: readonly { readonly sql: string }[],
  engine: EngineName,
): void {
  let falseSpace: string | undefined;
  for (const { sql } of statements) {
    const tokens = tokenize(sql, engine);
    falseSpace ??= falseSpaceIn(tokens);
    if (copiesFromClient(tokens))
      throw new MigrationError(
        `${file.path} cannot run "${sql}", since only psql sends the rows that follow. Write them as INSERT, as "pg_dump --inserts" does.`,
      );
    if (!isTransactional || !controlsTransaction(tokens)) continue;
    // A body whose start went unrecognised leaves its END as a statement.
    if (falseSpace && isWord(tokens[0], 'end')) throw new MigrationError(`${file.path}: ${falseSpace}`);
    const optOut = file.language === 'sql' ? '-- tenon:transaction off' : 'export const transaction = false';
    throw new MigrationError(
      `${file.path} has a transaction already, so it cannot run "${sql}". Remove that, or add the line "${optOut}".`,
    );
  }
}
