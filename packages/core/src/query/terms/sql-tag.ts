import { QueryError } from '../../errors/errors.js';
import { messageOf, sortOf } from '../../errors/wording.js';
import { quote } from '../../sql/identifiers.js';
import { call, fragment, value } from '../../sql/nodes.js';
import type { FragmentNode, SqlNode } from '../../sql/tree.js';
import type { ColumnType, TypeOptions, TypeSpec, ValueOf } from '../../types/column-type.js';
import { BASIC, resolveType } from '../../types/resolve-type.js';
import { Expression } from './expression.js';
import { encodeOperand, nodeOf, typeOfValue } from './operands.js';
import { Subquery, Term } from './term.js';

/** The columns of raw SQL, by name, with the type to read each as. */
export type DeclaredColumns = Readonly<Record<string, TypeSpec>>;

/** Raw SQL promises nothing about nulls. */
export type DeclaredRow<C> = { -readonly [K in keyof C]: ValueOf<C[K]> | null };

/** SQL with bound values, made by the {@link sql} tag. */
export class Sql extends Term {
  /** @internal */
  constructor(parts: FragmentNode['parts']) {
    super(fragment(parts), true);
  }

  /** Declares the type of its value, so that it can be selected, compared and computed with. */
  as<S extends TypeSpec>(type: S, options?: TypeOptions): Expression<ValueOf<S> | null> {
    return new Expression(fragment(statementNode(this).parts, declaredType(type, options)));
  }
}

/** The type of {@link sql}: a template tag, with two functions that make fragments. */
export interface SqlTag {
  (text: TemplateStringsArray, ...values: readonly unknown[]): Sql;
  /** A quoted name, such as a table's. Several names are joined with dots. */
  identifier(...names: readonly string[]): Sql;
  /** Values or fragments in a row, with commas between them unless `separator` is given. */
  join(items: readonly unknown[], separator?: Sql): Sql;
}

/**
 * Raw SQL, for `session.execute` or inside a query. Each `${value}` is bound, and never becomes text.
 * Expressions, subqueries and other fragments can stand in it too.
 *
 * @example
 * session.query(Book).where((b) => sql`length(${b.title}) > ${least}`);
 */
export const sql: SqlTag = Object.assign(tag, { identifier, join });

function tag(text: TemplateStringsArray, ...values: readonly unknown[]): Sql {
  if (!Array.isArray(text) || !Array.isArray(text.raw)) {
    throw new QueryError('Use sql as a tag, as in sql`select 1`. It takes no string, which could hold a value.');
  }
  const parts: (string | SqlNode)[] = [];
  for (const [i, piece] of text.entries()) {
    if (i > 0) parts.push(partOf(values[i - 1], `place ${i} of sql\`…\``));
    parts.push(piece ?? text.raw[i]);
  }
  // A comment at the end would swallow whatever follows the fragment.
  if (text.raw.some((piece) => piece.includes('--'))) parts.push('\n');
  return new Sql(parts);
}

function identifier(...names: readonly string[]): Sql {
  if (names.length === 0) throw new QueryError('sql.identifier takes at least one name.');
  return new Sql([names.map((name) => quote(checkIdentifier(name))).join('.')]);
}

function join(items: readonly unknown[], separator: Sql = sql`, `): Sql {
  const between = Term.take(separator);
  if (!Array.isArray(items) || !between)
    throw new QueryError('sql.join takes an array, and a separator written as sql`…`.');
  const nodes = items.map((item, i) => partOf(item, `item ${i + 1} of sql.join`));
  return new Sql(nodes.flatMap((node, i) => (i === 0 ? [node] : [between, node])));
}

function partOf(given: unknown, subject: string): SqlNode {
  if (given instanceof Subquery)
    return { kind: 'subquery', select: given.asSubquery().select, type: undefined, nullable: true };
  const node = given === null ? value(null, BASIC.text) : nodeOf(given);
  if (node) return asRawOperand(node);
  const type = typeOfValue(given);
  if (type) return value(encodeOperand(type, given, subject), type, true);
  throw new QueryError(
    `The value for ${subject} is ${sortOf(given)}. Bind a string, number, bigint, boolean, Date, Uint8Array or null; use sql.join for a list, and literal(value, type) for any other type.`,
  );
}

/** An engine may compute decimals in a form of its own. Raw SQL gets them as a decimal column would give them. */
function asRawOperand(node: SqlNode): SqlNode {
  const isComputed = node.type?.kind === 'decimal' && node.type.options.precision === undefined;
  const isGiven = node.kind === 'fragment' || node.kind === 'column' || (node.kind === 'call' && node.name === 'typed');
  return isComputed && !isGiven ? call('typed', [node], resolveType('decimal', { precision: 1000 })) : node;
}

export function checkIdentifier(name: unknown): string {
  if (typeof name === 'string' && name !== '' && !name.includes('\0')) return name;
  throw new QueryError('A name in SQL is a string that is not empty, with no NUL character.');
}

export function declaredType(spec: TypeSpec, options?: TypeOptions): ColumnType {
  try {
    return resolveType(spec, options);
  } catch (error) {
    throw new QueryError(messageOf(error));
  }
}

/** The node of a whole statement that the program wrote. */
export function statementNode(statement: unknown): FragmentNode {
  const node = statement instanceof Sql ? Term.take(statement) : undefined;
  if (node?.kind === 'fragment') return node;
  throw new QueryError(
    `Expected sql\`…\`, but got ${sortOf(statement)}. Write the statement with the sql tag, which binds its values.`,
  );
}
