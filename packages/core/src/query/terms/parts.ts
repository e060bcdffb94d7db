import { QueryError } from '../../errors/errors.js';
import { suggest } from '../../errors/wording.js';
import { call, normal, value } from '../../sql/nodes.js';
import type { DatePart, SqlNode } from '../../sql/tree.js';
import { BASIC } from '../../types/resolve-type.js';
import { typeOf } from './conversions.js';
import { encodeOperand, nameOf } from './operands.js';
import { checkOptions } from './options.js';

// The parts of a value that has some: a date's fields, and what lies inside JSON.

const OF_DATE: readonly DatePart[] = ['year', 'quarter', 'month', 'day', 'dayOfWeek', 'dayOfYear'];
const OF_TIME: readonly DatePart[] = ['hour', 'minute', 'second'];

export function datePart(node: SqlNode, part: DatePart, options: { readonly timeZone?: string } = {}): SqlNode {
  const { timeZone } = checkOptions(options, ['timeZone']);
  const { kind } = typeOf(node);
  const parts =
    kind === 'timestamp' ? [...OF_DATE, ...OF_TIME] : kind === 'date' ? OF_DATE : kind === 'time' ? OF_TIME : [];
  if (!parts.includes(part)) {
    throw new QueryError(
      `${nameOf(node)}, of type '${kind}', has no part ${JSON.stringify(part)}. ${suggest(String(part), parts)}`,
    );
  }
  if (kind !== 'timestamp' && timeZone !== undefined)
    throw new QueryError(`A ${kind} has no time zone. Leave the option out.`);
  const zone =
    kind === 'timestamp' ? [value(checkZone(timeZone === undefined ? 'UTC' : timeZone), BASIC.text, true)] : [];
  return call('date part', [normal(node), ...zone], BASIC.integer, { detail: part });
}

/** Only a region's name means the same everywhere: to PostgreSQL, '+02:00' lies west of Greenwich. */
function checkZone(timeZone: string): string {
  if (timeZone === 'UTC') return timeZone;
  try {
    if (timeZone.includes('/') && new Intl.DateTimeFormat('en', { timeZone })) return timeZone;
  } catch {
    // Reported below.
  }
  throw new QueryError("The time zone is unknown. Name a region, such as 'Europe/Berlin', or 'UTC'.");
}

export function jsonPath(node: SqlNode, keys: readonly unknown[]): SqlNode {
  if (typeOf(node).kind !== 'json')
    throw new QueryError(`Only JSON has paths, and ${nameOf(node)} has the type '${node.type?.kind}'.`);
  // A number is an index, which counts from the end if negative. A string is a key.
  const steps = keys.map((key) =>
    typeof key === 'number' && (key | 0) === key ? key : encodeOperand(BASIC.text, key, 'a JSON path'),
  );
  const [root, earlier] = node.kind === 'call' && node.name === 'json path' ? node.args : [node];
  const path = [...(earlier?.kind === 'value' ? JSON.parse(earlier.value as string) : []), ...steps];
  return call('json path', [root, value(JSON.stringify(path), BASIC.json)], BASIC.json, { nullable: true });
}
