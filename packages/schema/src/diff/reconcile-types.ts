import { MappingError } from 'tenon-orm';
import type { TableModel } from 'tenon-orm/driver';
import { labelOf } from 'tenon-orm/internal';
import type { Catalogue } from '../engine.js';
import type { MappedColumn } from '../model/mapped.js';
import { byName, isSameList, quoteName } from '../model/names.js';
import type { DatabaseCheck, DatabaseDomain, DatabaseType } from '../model/schema.js';
import { compare } from './changes.js';
import { hasType, type Judging } from './reconcile-columns.js';

export function reconcileTypes(
  found: readonly DatabaseType[],
  wanted: readonly DatabaseType[],
  judging: Judging,
): DatabaseType[] {
  const types = byName(found);
  for (const type of wanted) {
    const old = types.get(quoteName(type));
    if (old?.kind === 'domain' && type.kind === 'domain')
      types.set(quoteName(type), reconcileDomain(old, type, judging));
    else if (old?.kind !== 'enum' || type.kind !== 'enum' || !isSameList(old.members, type.members))
      types.set(quoteName(type), type);
  }
  return [...types.values()];
}

export function rebasedDomains(found: readonly DatabaseType[], target: readonly DatabaseType[]): Set<string> {
  const pairs = compare(found, target).kept.filter(
    ({ from, to }) => from.kind === 'domain' && to.kind === 'domain' && from.base !== to.base,
  );
  return new Set(pairs.map(({ to }) => quoteName(to)));
}

/** A built-in type, such as money, would be taken in place of one of the same name, without a word. */
export function checkTypeNames(found: Catalogue, tables: readonly TableModel[]): void {
  const types = byName(found.types);
  const problems = tables
    .flatMap(({ columns }) => columns)
    .flatMap((column) => {
      const type = column.namedType;
      if (!type) return [];
      const name = quoteName(found.spelling.type(type));
      if (!found.takenTypeNames.has(name) && (types.get(name) ?? type).kind === type.kind) return [];
      return `${labelOf(column)}: The database has a type "${type.name}" that is no ${type.kind}. Give this one another name, or a schema.`;
    });
  if (problems.length > 0) throw new MappingError(problems);
}

function reconcileDomain(found: DatabaseDomain, wanted: DatabaseDomain, judging: Judging): DatabaseDomain {
  const whole = (checks: readonly DatabaseCheck[]): string[] => [
    checks.map(({ condition }) => `(${condition})`).join(' and ') || 'true',
  ];
  const isChecked = judging.meanings.onRow(
    { name: 'domain', columns: [found.base] },
    whole(found.checks),
    whole(wanted.checks),
  );
  if (!hasType(found.base, wanted.base as MappedColumn, judging))
    return { ...wanted, base: { ...wanted.base, nullable: found.base.nullable, default: found.base.default } };
  return isChecked ? found : { ...found, checks: wanted.checks };
}
