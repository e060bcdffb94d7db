import type { DatabaseConstraint, DatabaseSchema, DatabaseTable } from '../model/schema.js';
import { lowerAscii } from '../sql/tokens.js';

const LONGEST_NAME = 63;

/**
 * Gives another name to each new constraint whose generated one is taken. That happens where one that stays was generated
 * for another position, or before a rename.
 */
export function withFreeNames(found: DatabaseSchema, target: DatabaseSchema): DatabaseSchema {
  const constraintsOf = (table: DatabaseTable): DatabaseConstraint[] => [
    ...table.indexes,
    ...table.checks,
    ...table.foreignKeys,
  ];
  const scoped = ({ schema = '' }: DatabaseTable, name: string): string => lowerAscii(`${schema}\0${name}`);
  const old = new Set(found.tables.flatMap(constraintsOf));
  const isFixed = (constraint: DatabaseConstraint): boolean => old.has(constraint) || constraint.isNamed;
  const taken = new Set(
    target.tables.flatMap((table) =>
      [table, ...constraintsOf(table).filter(isFixed)].map(({ name }) => scoped(table, name)),
    ),
  );

  const tables = target.tables.map((table) => {
    if (constraintsOf(table).every(isFixed)) return table;
    const free = <T extends DatabaseConstraint>(constraint: T): T => {
      if (isFixed(constraint)) return constraint;
      let { name } = constraint;
      for (let n = 2; taken.has(scoped(table, name)); n++) name = numbered(constraint.name, n);
      taken.add(scoped(table, name));
      return { ...constraint, name };
    };
    const { indexes, checks, foreignKeys } = table;
    return { ...table, indexes: indexes.map(free), checks: checks.map(free), foreignKeys: foreignKeys.map(free) };
  });
  return { ...target, tables };
}

function numbered(name: string, n: number): string {
  const stem = [...name];
  while (Buffer.byteLength(`${stem.join('')}${n}`) > LONGEST_NAME) stem.pop();
  return `${stem.join('')}${n}`;
}
