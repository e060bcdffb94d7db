import { type NamingStrategy, snakeCase } from 'tenon-orm';

/** Chinook on SQLite: `InvoiceLine.InvoiceLineId`. */
export const pascalCaseNames = chinookNames((...words) =>
  words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(''),
);

/** Chinook on PostgreSQL: `invoice_line.invoice_line_id`. */
export const snakeCaseNames = chinookNames((...words) => words.map(snakeCase).join('_'));

/** Both editions choose the same words, and differ only in how they join them. */
function chinookNames(join: (...words: string[]) => string): NamingStrategy {
  return {
    table: (className) => join(className),
    column: (property, table) => (property === 'id' ? join(table, 'id') : join(property)),
    foreignKey: (relation, key) => (relation === 'reportsTo' ? join(relation) : join(relation, key)),
    linkTable: (table, _relation, targetTable) => join(table, targetTable),
    linkColumn: (table, key) => join(table, key),
  };
}
