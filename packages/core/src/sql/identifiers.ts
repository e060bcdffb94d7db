import type { TableModel } from '../metadata/model.js';

/** A name in double quotes, with its own doubled. It makes any name safe in SQL, and keeps its case. */
export function quote(name: string): string {
  return name.includes('"') ? `"${name.replaceAll('"', '""')}"` : `"${name}"`;
}

export function quoteAll(named: readonly { readonly name: string }[]): string {
  return named.map(({ name }) => quote(name)).join(', ');
}

/** A table's quoted name, after its quoted schema if it has one. */
export function quoteTable({ schema, name }: Pick<TableModel, 'schema' | 'name'>): string {
  return schema === undefined ? quote(name) : `${quote(schema)}.${quote(name)}`;
}

/** A string as a standard SQL literal, for statements that take no parameters. */
export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** A string for an engine in which a setting decides whether a backslash escapes: it means the same either way. */
export function textLiteral(text: string): string {
  return `${text.includes('\\') ? 'E' : ''}'${text.replace(/['\\]/g, '$&$&')}'`;
}
