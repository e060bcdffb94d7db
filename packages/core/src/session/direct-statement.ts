import { QueryError } from '../errors/errors.js';
import { statementNode } from '../query/sql-tag.js';
import { compileFragment } from '../sql/compile.js';
import type { Dialect, Statement } from '../sql/dialect.js';

const LEADING_NOISE = /^(?:[\s;]|--[^\n]*|\/\*.*?\*\/)+/s;
const TRANSACTION_CONTROL = /^(?:begin|start|commit|end|rollback|abort|savepoint|release|prepare\s+transaction)\b/i;

/** Compiles the program's own SQL. It may not begin or end a transaction behind the session's back. */
export function directStatement(given: unknown, dialect: Dialect): Statement {
  const statement = compileFragment(statementNode(given), dialect);
  if (!TRANSACTION_CONTROL.test(statement.sql.replace(LEADING_NOISE, ''))) return statement;
  throw new QueryError('execute cannot begin or end a transaction. Use flush(), commit(), rollback() or savepoint().');
}
