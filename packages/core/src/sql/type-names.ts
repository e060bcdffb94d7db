import type { NamedType } from '../metadata/model.js';
import { quote } from './identifiers.js';

export function quoteType({ schema, name }: NamedType): string {
  return (schema === undefined ? [name] : [schema, name]).map(quote).join('.');
}
