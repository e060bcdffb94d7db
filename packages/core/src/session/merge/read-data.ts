import { isDate } from 'node:util/types';
import { isPlainObject } from '../../errors/wording.js';
import { type Instance, stateOf } from '../../instances/entity-state.js';
import { holdsValueOf } from '../../instances/fields.js';
import { peek } from '../../instances/guards.js';
import { storedIn } from '../../instances/keys.js';
import { readRelation } from '../../instances/relation-properties.js';
import { isEntityClass } from '../../metadata/declarations.js';
import type { ColumnModel, EntityModel, ForeignKeyModel } from '../../metadata/model.js';
import { isField, propertiesOf } from '../../metadata/model.js';
import type { Stored } from '../../types/column-type.js';
import { encodeJsonForm } from '../../types/json-form.js';
import type { Cells } from './draft.js';

/** Whether it is an instance of any entity class, be it loaded or made by its constructor. */
export function isInstance(given: unknown): boolean {
  return typeof given === 'object' && given !== null && isEntityClass(Object.getPrototypeOf(given)?.constructor);
}

export function wasStored(given: unknown): boolean {
  return isInstance(given) && (stateOf(given as Instance)?.status ?? 'new') !== 'new';
}

/** Whether it has properties to merge, as plain data, a request's own class and an entity do. */
export function isRecord(given: unknown): given is Instance {
  if (isPlainObject(given) || isInstance(given)) return true;
  return typeof given === 'object' && given !== null && !isDate(given) && !(Symbol.iterator in given);
}

/** The properties that the data gives. Of an entity, those that are mapped and loaded. */
export function entriesOf(given: Instance, model: EntityModel): [string, unknown][] {
  const entries = isInstance(given)
    ? peek(() => {
        const outdated = outdatedIn(given);
        const current = propertiesOf(model).filter((property) => !outdated.includes(property));
        return current.map((property): [string, unknown] => [property, given[property]]);
      })
    : Object.entries(given);
  return entries.filter(([, value]) => value !== undefined);
}

/** A foreign key can be a relation and a scalar at once. The side that was edited speaks for both. */
function outdatedIn(entity: Instance): string[] {
  const state = stateOf(entity);
  if (!state || state.status === 'new') return [];
  return state.model.foreignKeys.flatMap(({ relation, columns }) => {
    const content = relation && readRelation(entity, relation);
    if (!relation || content === undefined) return [];
    const scalars = columns.filter((column) => !state.model.table.key.includes(column)).filter(isField);
    const kept = scalars.filter((field) => holdsValueOf(entity, field, state.row));
    if (content !== state.related?.[relation.index]) return kept.map(({ property }) => property);
    // It read as null because its session could not see the target.
    const isHidden = content === null && columns.every(({ index }) => state.row[index] !== null);
    return isHidden || kept.length < scalars.length ? [relation.property] : [];
  });
}

/** What the data tells of some columns, by their properties or through relations. Throws for a bad value. */
export function cellsIn(given: unknown, model: EntityModel, columns: readonly ColumnModel[], depth = 0): Cells {
  const cells: Cells = new Map();
  for (const column of columns) {
    const cell = isInstance(given)
      ? peek(() => storedInInstance(given as Instance, model, column))
      : isRecord(given)
        ? cellInRecord(given, model, column, depth)
        : columns.length === 1
          ? encodeJsonForm(column.type, given)
          : undefined;
    if (cell !== undefined && cell !== null) cells.set(column, cell);
  }
  return cells;
}

function storedInInstance(given: Instance, model: EntityModel, column: ColumnModel): Stored | undefined {
  return given instanceof (model.table.entity as EntityModel).class ? storedIn(given, model, column) : undefined;
}

/** No key is made of more levels of other keys. It ends the search in data that leads back to itself. */
const DEEPEST_KEY = 16;

function cellInRecord(given: Instance, model: EntityModel, column: ColumnModel, depth: number): Stored | undefined {
  const own = column.property
    ?.split('.')
    .reduce((holder: unknown, name) => (isRecord(holder) ? holder[name] : undefined), given);
  if (own !== undefined && own !== null) return encodeJsonForm(column.type, own);
  for (const foreignKey of depth < DEEPEST_KEY ? model.foreignKeys : []) {
    const target = foreignKey.relation && foreignKey.columns.includes(column) && given[foreignKey.relation.property];
    if (target === undefined || target === null || target === false) continue;
    const cell = heldBy(foreignKey, target, depth + 1).get(column);
    if (cell !== undefined) return cell;
  }
  return undefined;
}

/** The values that a foreign key would hold to point to what is given. */
function heldBy({ columns, parent, targetKey }: ForeignKeyModel, target: unknown, depth = 0): Cells {
  const found = cellsIn(target, parent, targetKey.columns, depth);
  return new Map([...found].map(([column, cell]) => [columns[targetKey.columns.indexOf(column)], cell]));
}
