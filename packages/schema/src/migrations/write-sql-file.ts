import { MigrationError } from 'tenon-orm';
import type { Step } from '../diff/step.js';
import { type EngineName, scan } from '../sql/tokens.js';
import { type Direction, FORMAT } from './migration.js';

export const EMPTY_SQL_FILE = `-- tenon:format ${FORMAT}\n\n-- tenon:up\n\n\n-- tenon:down\n\n`;

export function writeSqlFile(
  steps: Record<Direction, readonly Step[]>,
  engine: EngineName,
  preface: readonly string[] = [],
): string {
  const section = (direction: Direction): string[] => [
    `-- tenon:${direction}`,
    ...steps[direction].map((step) => writeStep(step, engine)),
  ];
  const head = [`-- tenon:format ${FORMAT}`, ...preface.map(comment)].join('\n');
  return `${[head, ...section('up'), ...section('down')].join('\n\n')}\n`;
}

/** When the way up of a file that `writeSqlFile` wrote would fail, as sentences. */
export function warningsIn(text: string): string[] {
  const [up] = text.split(/^-- tenon:down$/m);
  return [...new Set(up.match(/(?<=^-- )Fails if .*/gm))];
}

function writeStep({ sql, notes = [], loss }: Step, engine: EngineName): string {
  const tokens = scan(sql, engine);
  if (tokens.some(({ kind, text }) => kind !== 'comment' && text.includes('\r')))
    throw new MigrationError(
      `A name or a text holds a carriage return, which a migration file cannot keep. Write it as a call, as in { defaultSql: "${engine === 'sqlite' ? 'char' : 'chr'}(13)" }. It is in: ${sql}`,
    );
  const end = tokens.at(-1)?.kind === 'comment' ? '\n;' : ';';
  return [...(loss ? [`LOSES DATA. ${loss}`] : []), ...notes]
    .map(comment)
    .concat(sql.replace(/\r\n?/g, '\n') + end)
    .join('\n');
}

/** A name in it may hold a line break, after which the rest would be SQL. */
function comment(text: string): string {
  return `-- ${text.replace(/[\r\n]+/g, ' ')}`;
}
