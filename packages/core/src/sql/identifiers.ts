import type { TableModel } from '../metadata/model.js';

export function quote(name: string): string {
  return name.includes('"') ? `"${name.replaceAll('"', '""')}"` : `"${name}"`;
}

export function quoteAll(named: readonly { readonly name: string }[]): string {
  return named.map(({ name }) => quote(name)).join(', ');
}

export function quoteTable({ schema, name }: TableModel): string {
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
