import type { ColumnModel, TableModel } from 'tenon-orm/driver';
import { type ForeignKeyModel, homeOf, type Model } from 'tenon-orm/internal';
import { quoted, word } from './mermaid-names.js';

/** The tables of a model and their foreign keys, as Mermaid text. Sorted by name, so that it is fit to keep in git. */
export function erDiagram(model: Model): string {
  const tables = model.tables.toSorted((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
  const lines = [...tables.flatMap(boxOf), ...new Set(tables.flatMap(linksOf))];
  return ['erDiagram', ...lines.map((line) => `  ${line}`)].join('\n');
}

function boxOf(table: TableModel): string[] {
  const stored = table.columns.filter((column) => column.table === table && !column.isVirtual);
  // Classes in a single table can share a column.
  const columns = new Map(stored.map((column) => [column.name, column]));
  return [`${nameOf(table)} {`, ...[...columns.values()].map((column) => `  ${attributeOf(column, table)}`), '}'];
}

function attributeOf(column: ColumnModel, table: TableModel): string {
  const { name, type } = column;
  const isAmong = (columns: readonly ColumnModel[]): boolean => columns.some((one) => one.name === name);
  const keys = [
    isAmong(table.key) && 'PK',
    foreignKeysOf(table).some(({ columns }) => isAmong(columns)) && 'FK',
    !isAmong(table.key) && isUnique([column], table) && 'UK',
  ].filter(Boolean);
  const remarks = [word(name) !== name && name, mayBeNull(column) && 'nullable'].filter(Boolean);
  const typeName = type.element ? `${word(type.element.kind)}[]` : word(type.kind);
  return [typeName, word(name), keys.join(', '), remarks.length > 0 && quoted(remarks.join(', '))]
    .filter(Boolean)
    .join(' ');
}

function linksOf(table: TableModel): string[] {
  return foreignKeysOf(table).map(({ columns, target, targetKey, parent }) => {
    const referenced = targetKey.columns === target.key ? parent.home : homeOf(target, targetKey.columns);
    const parents = columns.some(mayBeNull) ? '|o' : '||';
    // A solid line says that the child's own key holds its parent's.
    const line = columns.every(({ name }) => table.key.some((one) => one.name === name)) ? '--' : '..';
    const children = isUnique(columns, table) ? 'o|' : 'o{';
    const label = quoted(columns.map(({ name }) => name).join(', '));
    return `${nameOf(referenced)} ${parents}${line}${children} ${nameOf(table)} : ${label}`;
  });
}

/** A hierarchy keeps its foreign keys in one list, though each belongs to the table that has its columns. */
function foreignKeysOf(table: TableModel): ForeignKeyModel[] {
  const whole = table.partOf ?? table;
  const shared = whole.foreignKeys.filter(({ columns }) => homeOf(whole, columns) === table);
  return table.partOf ? [...table.foreignKeys, ...shared] : shared;
}

function isUnique(columns: readonly ColumnModel[], table: TableModel): boolean {
  const given = new Set(columns.map(({ index }) => index));
  return (table.partOf ?? table).uniques.some(
    (unique) => !unique.rule && unique.columns.length > 0 && unique.columns.every(({ index }) => given.has(index)),
  );
}

/** In a single table, the rows of other classes leave a subclass's column empty. */
function mayBeNull({ nullable, entity, table }: ColumnModel): boolean {
  return nullable || (entity !== undefined && entity !== table.entity);
}

function nameOf({ schema, name }: TableModel): string {
  return quoted(schema === undefined ? name : `${schema}.${name}`);
}
