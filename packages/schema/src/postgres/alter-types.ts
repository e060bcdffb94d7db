import { quote } from 'tenon-orm/driver';
import { textLiteral } from 'tenon-orm/internal';
import { constraintClause } from '../ddl.js';
import { compare, type Pair, without } from '../diff/changes.js';
import { type Step, steps } from '../diff/step.js';
import { byName, isSameList, quoteName } from '../model/names.js';
import type { DatabaseDomain, DatabaseEnum, DatabaseSchema, DatabaseType } from '../model/schema.js';

interface TypeSteps {
  /** Before the columns change, and after. */
  readonly before: readonly Step[];
  readonly after: readonly Step[];
  /** The types that cannot be altered, and so are replaced by new ones under their names. */
  readonly remade: ReadonlyMap<string, DatabaseType>;
}

export function alterTypes(from: DatabaseSchema, to: DatabaseSchema): TypeSteps {
  const { dropped, added, kept } = compare(from.types, to.types);
  const all = byName(to.types);
  // A domain may be over an enum, or over another domain.
  const depthOf = (type: DatabaseType | undefined): number =>
    type?.kind === 'domain' && type.base.namedType ? 1 + depthOf(all.get(quoteName(type.base.namedType))) : 0;
  const before = steps(added.toSorted((a, b) => depthOf(a) - depthOf(b)).map(createType));
  const after = steps(dropped.map(dropType));
  const remade = new Map<string, DatabaseType>();
  for (const pair of kept.filter((one) => one.from !== one.to)) {
    if (isOfKind(pair, 'enum') && canGrow(pair, to) && !isConvertedTo(pair.to, from, to))
      before.push(...addMembers(pair));
    else if (isOfKind(pair, 'domain') && pair.from.base === pair.to.base) after.push(...exchangeChecks(pair));
    else {
      const old = { ...pair.from, name: `tenon_old_type_${remade.size + 1}` };
      remade.set(quoteName(pair.to), pair.to);
      before.push(
        {
          sql: `alter type ${quoteName(pair.from)} rename to ${quote(old.name)}`,
          notes: ['The type is replaced. That fails if a row holds a value that the new one lacks.'],
        },
        { sql: createType(pair.to) },
      );
      after.push({ sql: dropType(old) });
    }
  }
  return { before, after, remade };
}

function createType(type: DatabaseType): string {
  if (type.kind === 'enum')
    return `create type ${quoteName(type)} as enum (${type.members.map(textLiteral).join(', ')})`;
  const { base, checks } = type;
  const rules = [...(base.default ? [`default ${base.default}`] : []), ...(base.nullable ? [] : ['not null'])];
  return ['create domain', quoteName(type), 'as', base.type, ...rules, ...checks.map(constraintClause)].join(' ');
}

function dropType(type: DatabaseType): string {
  return `drop ${type.kind === 'enum' ? 'type' : 'domain'} ${quoteName(type)}`;
}

function isOfKind<K extends DatabaseType['kind']>(
  pair: Pair<DatabaseType>,
  kind: K,
): pair is Pair<Extract<DatabaseType, { kind: K }>> {
  return pair.from.kind === kind && pair.to.kind === kind;
}

// A member that is added cannot be used until its transaction has ended: by a conversion, a default or a constraint.

function isConvertedTo(type: DatabaseEnum, from: DatabaseSchema, to: DatabaseSchema): boolean {
  return compare(from.tables, to.tables)
    .kept.flatMap((pair) => compare(pair.from.columns, pair.to.columns).kept)
    .some((pair) => pair.from.type !== pair.to.type && pair.to.type.startsWith(quoteName(type)));
}

function canGrow({ from, to }: Pair<DatabaseEnum>, { tables, views }: DatabaseSchema): boolean {
  if (
    !isSameList(
      from.members,
      to.members.filter((member) => from.members.includes(member)),
    )
  )
    return false;
  const expressions = [
    ...views.map(({ select }) => select),
    ...tables.flatMap(({ columns, indexes, checks }) => [
      ...columns.flatMap((column) => [column.default, column.generated?.expression]),
      ...[...indexes, ...checks].map(({ clause }) => clause),
    ]),
  ].join('\n');
  // An array of them is one literal, in which each has double quotes.
  const spellings = (member: string): string[] => [textLiteral(member), `"${member}"`];
  return !without(to.members, from.members)
    .flatMap(spellings)
    .some((literal) => expressions.includes(literal));
}

function addMembers({ from, to }: Pair<DatabaseEnum>): Step[] {
  return without(to.members, from.members).map((member) => {
    const next = to.members.slice(to.members.indexOf(member)).find((other) => from.members.includes(other));
    const place = next === undefined ? '' : ` before ${textLiteral(next)}`;
    return { sql: `alter type ${quoteName(to)} add value ${textLiteral(member)}${place}` };
  });
}

function exchangeChecks({ from, to }: Pair<DatabaseDomain>): Step[] {
  const alter = `alter domain ${quoteName(to)}`;
  const notes = ['Locks each table that uses the domain against writes while its rows are checked.'];
  return [
    ...from.checks.map(({ name }) => ({ sql: `${alter} drop constraint ${quote(name)}` })),
    ...to.checks.map((check) => ({ sql: `${alter} add ${constraintClause(check)}`, notes })),
  ];
}
