import { QueryError } from '../errors/errors.js';
import { sortOf } from '../errors/wording.js';
import { quote } from '../sql/identifiers.js';
import { fragment, value } from '../sql/nodes.js';
import type { FragmentNode, SqlNode } from '../sql/tree.js';
import type { ColumnType } from '../types/column-type.js';
import { BASIC } from '../types/resolve-type.js';
import { mustBeUsed } from './build-context.js';
import { encodeOperand, Term } from './operands.js';

/** SQL with bound values, made by the {@link sql} tag. */
export class Sql extends Term {
  declare private readonly isSql: true;

  /** @internal */
  constructor(parts: FragmentNode['parts']) {
    super(fragment(parts));
    mustBeUsed(this);
  }
}

/**
 * Raw SQL, for `session.execute` or inside a query. Each `${value}` is bound, and never becomes text.
 * Properties of a row, conditions and other fragments can stand in it too.
 *
 * @example
 * session.query(Book).where((b) => sql`length(${b.title}) > ${least}`);
 */
export function sql(text: TemplateStringsArray, ...values: readonly unknown[]): Sql {
  if (!Array.isArray(text) || !Array.isArray(text.raw)) {
    throw new QueryError('Use sql as a tag, as in sql`select 1`. It takes no string, which could hold a value.');
  }
  const parts: (string | SqlNode)[] = [];
  for (const [i, piece] of text.entries()) {
    if (i > 0) parts.push(Term.take(values[i - 1]) ?? boundValue(values[i - 1], `place ${i} of sql\`…\``));
    parts.push(piece ?? text.raw[i]);
  }
  // A comment at the end would swallow whatever follows the fragment.
  if (text.raw.some((piece) => piece.includes('--'))) parts.push('\n');
  return new Sql(parts);
}

/** A quoted name, such as a table's. Several names are joined with dots. */
sql.identifier = (...names: readonly string[]): Sql => {
  if (names.length === 0 || names.some((name) => typeof name !== 'string' || name === '' || name.includes('\0'))) {
    throw new QueryError('sql.identifier takes names: strings that are not empty, with no NUL character.');
  }
  return new Sql([names.map(quote).join('.')]);
};

/** Values or fragments in a row, with commas between them unless `separator` is given. */
sql.join = (items: readonly unknown[], separator: Sql = sql`, `): Sql => {
  const between = Term.take(separator);
  if (!Array.isArray(items) || !between)
    throw new QueryError('sql.join takes an array, and a separator written as sql`…`.');
  const nodes = items.map((item, i) => Term.take(item) ?? boundValue(item, `item ${i + 1} of sql.join`));
  return new Sql(nodes.flatMap((node, i) => (i === 0 ? [node] : [between, node])));
};

function boundValue(given: unknown, subject: string): SqlNode {
  if (given === null) return value(null, BASIC.text);
  const type = typeOfValue(given);
  if (type) return value(encodeOperand(type, given, subject), type, true);
  throw new QueryError(
    `The value for ${subject} is ${sortOf(given)}. Bind a string, number, bigint, boolean, Date, Uint8Array or null; use sql.join for a list, and JSON.stringify for JSON.`,
  );
}

/** The type of a value that has no column to take one from. */
export function typeOfValue(given: unknown): ColumnType | undefined {
  if (typeof given === 'string') return BASIC.text;
  if (typeof given === 'number') return Number.isSafeInteger(given) ? BASIC.integer : BASIC.double;
  if (typeof given === 'bigint') return BASIC.bigint;
  if (typeof given === 'boolean') return BASIC.boolean;
  if (given instanceof Date) return BASIC.timestamp;
  return given instanceof Uint8Array ? BASIC.bytes : undefined;
}

/** The node of a whole statement that the program wrote. */
export function statementNode(statement: unknown): FragmentNode {
  const node = statement instanceof Sql ? Term.take(statement) : undefined;
  if (node?.kind === 'fragment') return node;
  throw new QueryError(
    `Expected sql\`…\`, but got ${sortOf(statement)}. Write the statement with the sql tag, which binds its values.`,
  );
}
