import { lowerAscii } from '../sql/tokens.js';
import type { DatabaseSchema, QualifiedName } from './schema.js';

/** Gives the names of a mapping as introspection gives them, so that two names of one thing are equal. */
export interface Spelling {
  table(name: QualifiedName): QualifiedName;
  type(name: QualifiedName): QualifiedName;
  column(table: QualifiedName, column: string): string;
}

const copy = ({ name, schema }: QualifiedName): QualifiedName => ({ name, schema });

/** For an engine that ignores the case of names. */
export function anyCase({ tables, views }: DatabaseSchema): Spelling {
  const found = new Map([...tables, ...views].map((table) => [lowerAscii(table.name), table]));
  return {
    table: (table) => copy(found.get(lowerAscii(table.name)) ?? table),
    type: copy,
    column: (table, column) =>
      found.get(lowerAscii(table.name))?.columns.find(({ name }) => lowerAscii(name) === lowerAscii(column))?.name ??
      column,
  };
}
