import type { DatabaseColumn } from 'tenon-orm/schema';
import type { ToOne } from '../plan/relations.js';
import type { Source } from '../read/sources.js';
import { writeColumn } from './columns.js';
import { writeConstraints } from './constraints.js';
import { EntityFile, type Plan } from './entity-file.js';
import { writeOtherSides, writeToOne } from './relations.js';
import { call, docComment, literal } from './source-text.js';

/** The text of an entity's file: its key, its columns, the relations that it holds, and then their other sides. */
export function writeEntity(plan: Plan, entity: Source): string {
  const file = new EntityFile(plan, entity);
  const { decorators, indexing, unmapped } = writeConstraints(file);
  const { key, columns } = entity;
  const commentOn = (columns: readonly DatabaseColumn[]): string =>
    docComment(columns.flatMap((column) => plan.comments.get(column) ?? []).join('\n'), '  ');
  const writeRelation = (one: ToOne): string => commentOn(one.isAlone ? one.columns : []) + writeToOne(file, one);
  const write = (column: DatabaseColumn): string => {
    const holder = file.holderOf(column);
    return holder ? writeRelation(holder) : commentOn([column]) + writeColumn(file, column, indexing.get(column));
  };
  const position = ({ columns: [first] }: Pick<Source, 'columns'>): number => columns.indexOf(first);
  const others = file.toOnes.filter((one) => !one.isAlone || !key.includes(one.columns[0]));
  const groups = [
    [...new Set(key.map(write)), ...columns.filter((one) => !key.includes(one) && !file.holderOf(one)).map(write)],
    [...others.toSorted((a, b) => position(a) - position(b)).map(writeRelation), ...writeOtherSides(file)],
  ];
  const body = groups.flatMap((members) => (members.length > 0 ? spaced(members) : [])).join('\n\n');
  const remark = docComment([plan.comments.get(entity) ?? '', remarkOn(entity)].join('\n'));
  const head = [remark + writeDecorator(file, unmapped), ...decorators];
  return [...file.importLines(), '', ...head, `export class ${file.className} {`, body, '}', ''].join('\n');
}

function writeDecorator(file: EntityFile, unmapped: readonly string[]): string {
  const { entity, isReadOnly, plan } = file;
  const name = `@${file.use('Entity')}`;
  const options = {
    schema: entity.schema && literal(entity.schema),
    table: literal(entity.name),
    readOnly: isReadOnly || undefined,
    hasTriggers: (!isReadOnly && plan.triggered.has(entity)) || undefined,
    unmapped: unmapped.length > 0 ? `[${[...new Set(unmapped)].map(literal).join(', ')}]` : undefined,
  };
  const isPlain = Object.values(options).filter(Boolean).length === 1;
  return isPlain ? call(name, [options.table]) : call(name, [], options);
}

function remarkOn({ kind, key }: Source): string {
  if (kind !== 'table') return `A ${kind}.`;
  return key.length === 0 ? 'The table has no key to tell its rows apart by.' : '';
}

/** A member of several lines has an empty one on each side. */
function spaced(members: readonly string[]): string {
  const isTall = (i: number): boolean => members[i].includes('\n');
  return members.map((member, i) => (i > 0 && (isTall(i) || isTall(i - 1)) ? `\n${member}` : member)).join('\n');
}
