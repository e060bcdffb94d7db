import { messageOf } from '../../errors/wording.js';
import type { ColumnModel, Model, NamedType, TableModel } from '../../metadata/model.js';
import { isSameName, labelOf } from '../../metadata/model.js';
import { domainCondition } from '../../query/ddl-expressions.js';

/** Checks that each native enum and domain of a table has one definition in the whole model. */
export function reviewNamedTypes(table: TableModel, { tables }: Model): string[] {
  return table.columns.flatMap((column) => {
    const problem = column.namedType && column.property && problemOf(column, column.namedType, tables);
    return problem ? `${labelOf(column)}: ${problem}` : [];
  });
}

function problemOf(column: ColumnModel, type: NamedType, tables: readonly TableModel[]): string | undefined {
  const own = definitionOf(type);
  if (own instanceof Error) return `In the check of its domain: ${messageOf(own)}`;
  // Each table is a type too.
  const namesake = tables.find((table) => isSameName(table, type));
  if (namesake) return `The type "${type.name}" has the name of the table of ${namesake.label}. Give it another.`;

  const first = tables
    .flatMap(({ columns }) => columns)
    .find(({ namedType, property }) => property && namedType && isSameName(namedType, type));
  const other = first?.namedType && definitionOf(first.namedType);
  if (!first || first === column || other instanceof Error || other === own) return undefined;
  return `${labelOf(first)} defines the type "${type.name}" differently. Give both the same column type and options, or give each type its own name.`;
}

/** Equal for two types that the same statement would create. */
function definitionOf(type: NamedType): string | Error {
  if (type.kind === 'enum') return JSON.stringify(type.members);
  try {
    const { kind, options, element } = type.base;
    return JSON.stringify({ kind, options, element, check: domainCondition(type, 'value') }, (key, value) => {
      // How the program holds a value is no part of the type.
      if (key === 'plain' || key === 'isCustom' || key === 'members' || key === 'storedAs') return undefined;
      return typeof value === 'bigint' ? String(value) : value;
    });
  } catch (error) {
    return error as Error;
  }
}
