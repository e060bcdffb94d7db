import { MigrationError } from 'tenon-orm';
import { splitStatements } from '../sql/statements.js';
import { type EngineName, scan, type Token } from '../sql/tokens.js';
import type { MigrationFile } from './folder.js';
import { type Direction, FORMAT, type Migration, type SqlStatement } from './migration.js';

const DIRECTIVE = /^--+\s*tenon\s*:\s*(.*?)\s*$/is;
const FOREIGN_MARKER = /^--+\s*(?:\+goose\s+|\+migrate\s+|migrate:\s*)?down(?:\s+migration)?[\s:-]*$/i;

/** Without markers, all of a file is its way up. */
export function readSqlFile(file: MigrationFile, engine: EngineName): Migration {
  const lineAt = lineFinder(file.source);
  const sections: Record<Direction, Token[]> = { up: [], down: [] };
  let current: Direction = 'up';
  let isTransactional = true;

  for (const token of scan(file.source, engine)) {
    const refuse = (problem: string): MigrationError =>
      new MigrationError(`${file.path}, line ${lineAt(token.start)}: ${problem}`);
    if (token.kind !== 'comment') {
      sections[current].push(token);
      continue;
    }
    if (token.text.startsWith('/*') && !token.text.endsWith('*/')) throw refuse('The comment is never closed. Add */.');
    if (FOREIGN_MARKER.test(token.text) && current === 'up')
      throw refuse(
        `What follows "${token.text}" would run on the way up. Write "-- tenon:down" there, or reword the comment.`,
      );
    const directive = DIRECTIVE.exec(token.text)?.[1].toLowerCase().replace(/\s+/g, ' ');
    if (directive === undefined) continue;
    if (directive === 'up' || directive === 'down') {
      if (sections[directive].length > 0)
        throw refuse(`Statements of the way ${directive} stand before this marker. Move it above them.`);
      current = directive;
    } else if (directive === 'transaction off') isTransactional = false;
    else if (!/^format \d+$/.test(directive))
      throw refuse(
        `"${token.text}" is unknown. Tenon knows tenon:up, tenon:down, tenon:transaction off and tenon:format.`,
      );
    else if (Number(directive.slice(7)) > FORMAT)
      throw refuse(`A later release of Tenon wrote this ${directive}. Upgrade tenon-orm.`);
  }

  const bodyOf = (direction: Direction): SqlStatement[] | undefined => {
    const statements = splitStatements(sections[direction], engine).map((tokens) => ({
      sql: file.source.slice(tokens[0].start, tokens[tokens.length - 1].end),
      line: lineAt(tokens[0].start),
    }));
    return statements.length > 0 ? statements : undefined;
  };
  return { file, isTransactional, up: bodyOf('up'), down: bodyOf('down') };
}

/** Counts on from the place that it was last asked about, so that a long file is read once. */
function lineFinder(text: string): (position: number) => number {
  let [at, line] = [0, 1];
  return (position) => {
    if (position < at) [at, line] = [0, 1];
    for (; at < position; at++) if (text[at] === '\n') line++;
    return line;
  };
}
