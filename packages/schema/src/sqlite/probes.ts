import { DatabaseError } from 'tenon-orm';
import { quoteText } from 'tenon-orm/driver';
import type { Probes } from '../engine.js';
import { quoteName } from '../model/names.js';
import { isName, lowerAscii, textOf, tokenize, unquote, withoutBrackets } from '../sql/tokens.js';
import { affinityOf } from './read-type.js';

const TRUTHS: Record<string, string | undefined> = { true: '1', false: '0' };

// Two expressions are the same if they compile to the same program. A probe that is no EXPLAIN is its own answer.
export const probes: Probes = {
  // The comparison brings out a collation. On the table itself, any test for null of a required column would be a constant.
  row(table, expressions) {
    const name = quoteName(table);
    const list = expressions.map((sql) => `(${sql}\n) < random()`).join(', ');
    return `explain with ${name} as materialized (select * from main.${name} not indexed) select ${list} from ${name}`;
  },
  value(expression, { type }) {
    const tokens = withoutBrackets(tokenize(expression, 'sqlite'));
    const text = textOf(tokens);
    if (/^datetime ?\( ?'now' ?\)$/i.test(text)) return 'explain select current_timestamp';
    const isString = tokens.length === 1 && text.startsWith("'");
    const content = isString ? unquote(text) : (TRUTHS[lowerAscii(text)] ?? text);
    const isNumber = /^[+-]?\d+(?:\.\d+)?$/.test(content);
    if (isNumber && affinityOf(type) === 'number')
      return `number ${content.replace(/^\+|\.0+$|(?<=\.\d*[1-9])0+$/g, '')}`;
    return `explain select ${isNumber && affinityOf(type) === 'text' ? quoteText(content) : text}`;
  },
  type: (sql) => `type ${lowerAscii(sql).replace(/\s+/g, '')}`,
  // SQLite keeps a view as it was written.
  view: (select) =>
    `view ${JSON.stringify(tokenize(select, 'sqlite').map((token) => (isName(token) ? lowerAscii(token.value) : token.text)))}`,
  async ask(send, list) {
    const answers: (string | null)[] = [];
    for (const probe of list) {
      try {
        const program = probe.startsWith('explain ') ? await send(probe) : [{ probe }];
        // A program shows bytes only up to the first zero.
        const blobs = probe.match(/\bx'[\da-f]*'/gi)?.map(lowerAscii) ?? [];
        // It shows a double to 16 digits, and two can differ in the next.
        const doubles = (probe.match(/\d*\.\d+/g) ?? []).map(Number).filter((n) => Number(n.toPrecision(16)) !== n);
        answers.push([...program.map((row) => Object.values(row).join('\0')), ...blobs, ...doubles].join('\n'));
      } catch (error) {
        if (!(error instanceof DatabaseError)) throw error;
        answers.push(null);
      }
    }
    return answers;
  },
};
