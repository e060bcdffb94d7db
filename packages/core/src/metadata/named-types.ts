import type { ColumnType } from '../types/column-type.js';
import type { RowCallback } from './declarations.js';

/** A type that has a name in the database. An engine without such types stores the base type. */
export type NamedType = EnumType | DomainType;

export interface QualifiedName {
  readonly name: string;
  readonly schema: string | undefined;
}

export interface EnumType extends QualifiedName {
  readonly kind: 'enum';
  readonly members: readonly string[];
}

export interface DomainType extends QualifiedName {
  readonly kind: 'domain';
  readonly base: ColumnType;
  /** Takes an expression for the value, in place of a row. */
  readonly check: RowCallback | undefined;
}

export function isSameName(a: QualifiedName, b: QualifiedName): boolean {
  return a.name === b.name && a.schema === b.schema;
}

/** The name of the constraint that holds a domain's check. PostgreSQL gives an unnamed one the same. */
export function checkNameOf({ name }: DomainType): string {
  return `${name}_check`;
}
