import { unquote } from 'tenon-orm/internal/schema';

// Recognises the few shapes of SQL that a mapping has words for. Whatever does not match stays SQL.

const QUOTED = /'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`/g;
const STRING = `'(?:[^']|'')*'`;
const NAME = String.raw`"(?:[^"]|"")+"|\x60[^\x60]+\x60|\[[^\]]+\]|[\p{L}_][\p{L}\p{N}_$]*`;
const CAST = String.raw`(?:::(?:[a-z_][\w ]*|"[^"]*")(?:\.(?:\w+|"[^"]*"))?)?`;
/** PostgreSQL shows the cast from varchar. */
const OPERAND = String.raw`\(?(?<name>${NAME})\)?(?:::text)?`;

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`, 'iu');

const CONSTANT = whole(String.raw`(?<string>${STRING})${CAST}|(?<bare>[+-]?\d+(?:\.\d+)?|true|false)`);
const FOLDING = whole(String.raw`(?<method>lower|upper) ?\(${OPERAND}\)`);
const NULL_TEST = whole(`${OPERAND} is (?<not>not )?null`);
const MEMBERS = `(?<list>${STRING}${CAST}(?: ?, ?${STRING}${CAST})*)`;
const IN_LIST = whole(String.raw`${OPERAND} in ?\( ?${MEMBERS} ?\)`);
const IN_ARRAY = whole(String.raw`${OPERAND} = any \(\(?array\[${MEMBERS}\](?:\)::text\[\])?\)`);
const ZERO_OR_ONE = whole(String.raw`${OPERAND} in ?\( ?(?:0 ?, ?1|1 ?, ?0) ?\)`);

export function withoutBrackets(sql: string): string {
  if (!sql.startsWith('(') || !sql.endsWith(')')) return sql;
  const inner = sql.slice(1, -1).trim();
  let depth = 0;
  for (const character of inner.replace(QUOTED, '')) {
    depth += character === '(' ? 1 : character === ')' ? -1 : 0;
    if (depth < 0) return sql;
  }
  return withoutBrackets(inner);
}

/** The text of a string, a number or a truth value. */
export function constantIn(sql: string): { text: string; isString: boolean } | undefined {
  const { string, bare } = CONSTANT.exec(withoutBrackets(sql))?.groups ?? {};
  if (string) return { text: unquote(string), isString: true };
  return bare ? { text: bare.toLowerCase(), isString: false } : undefined;
}

/** Reads `lower(email)`. */
export function foldingIn(sql: string): { column: string; method: string } | undefined {
  const parts = FOLDING.exec(sql)?.groups;
  return parts && { column: nameOf(parts.name), method: parts.method.toLowerCase() };
}

/** Reads `deleted_at is null`. */
export function nullTestIn(sql: string): { column: string; method: string } | undefined {
  const parts = NULL_TEST.exec(sql)?.groups;
  return parts && { column: nameOf(parts.name), method: parts.not ? 'isNotNull' : 'isNull' };
}

/** Reads `state in ('open', 'shut')`, also as PostgreSQL prints it. */
export function membersIn(sql: string): { column: string; members: string[] } | undefined {
  const parts = (IN_LIST.exec(sql) ?? IN_ARRAY.exec(sql))?.groups;
  const strings = parts?.list.match(QUOTED)?.filter((one) => one.startsWith("'")) ?? [];
  return parts && { column: nameOf(parts.name), members: [...new Set(strings.map(unquote))] };
}

/** Reads `active in (0, 1)`, and gives the column. */
export function flagIn(sql: string): string | undefined {
  const parts = ZERO_OR_ONE.exec(sql)?.groups;
  return parts && nameOf(parts.name);
}

function nameOf(sql: string): string {
  return /^["`[]/.test(sql) ? unquote(sql) : sql;
}
