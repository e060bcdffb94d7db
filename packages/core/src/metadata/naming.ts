/** Gives the names that decorators leave out. A name written in a decorator is used as it stands. */
export interface NamingStrategy {
  /** `InvoiceLine` becomes `invoice_line`. */
  table(className: string): string;
  /** `unitPrice` becomes `unit_price`. */
  column(property: string, table: string): string;
  /** The relation `author`, to an entity with the key `id`, becomes `author_id`. */
  foreignKey(relation: string, keyProperty: string, table: string): string;
  /** The relation `tags` of the table `book` becomes `book_tags`. */
  linkTable(table: string, relation: string, targetTable: string): string;
  /** The key `id` of the table `book` becomes `book_id`. */
  linkColumn(table: string, keyProperty: string): string;
}

/** `unitPrice` becomes `unit_price`, and `HTMLPage` becomes `html_page`. */
export function snakeCase(name: string): string {
  return name.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '_').toLowerCase();
}

export const DEFAULT_NAMING: NamingStrategy = {
  table: snakeCase,
  column: snakeCase,
  foreignKey: (relation, keyProperty) => `${snakeCase(relation)}_${snakeCase(keyProperty)}`,
  linkTable: (table, relation) => `${table}_${snakeCase(relation)}`,
  linkColumn: (table, keyProperty) => `${table}_${snakeCase(keyProperty)}`,
};
