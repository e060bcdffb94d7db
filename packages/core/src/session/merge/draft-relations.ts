import { describeState, type Instance, stateOf } from '../../instances/entity-state.js';
import { holdsValueOf, readField } from '../../instances/fields.js';
import { entitiesIn, readRelation } from '../../instances/relation-properties.js';
import type { ColumnModel, FieldModel, ForeignKeyModel, RelationModel } from '../../metadata/model.js';
import { isField } from '../../metadata/model.js';
import { identityAt } from '../../metadata/row-keys.js';
import type { Stored } from '../../types/column-type.js';
import { identityOf } from '../../types/identity.js';
import { isSameCell } from '../../unit-of-work/row-change.js';
import { areAllHeld, cellOf, type Draft, type Merging, pathTo } from './draft.js';

/** What the data gives for one relation of one entity. */
export interface Content {
  readonly owner: Draft;
  readonly path: string;
  readonly members: readonly { readonly draft: Draft; readonly path: string }[];
}

/** Checks the content of a relation, and notes it in its owner's draft. */
export function draftRelation(merging: Merging, relation: RelationModel, content: Content, isIncluded: boolean): void {
  const { owner, path, members } = content;
  const drafts = members.map(({ draft }) => draft);
  const held = new Set(entitiesIn(relation, readRelation(owner.entity, relation)));
  const distinct = new Set<Draft>();
  for (const member of members) {
    if (distinct.has(member.draft)) merging.complain(member.path, 'An earlier member is the same row. Keep one.');
    distinct.add(member.draft);
  }
  const earlier = owner.relations.get(relation);
  if (earlier && (earlier.length !== drafts.length || !earlier.every((draft) => distinct.has(draft))))
    merging.complain(path, `The data gives this ${owner.model.name} twice, with different values. Make them agree.`);

  const isSame = areAllHeld(distinct, held);
  if (relation.keyHolder === 'self') {
    if (checkPointer(merging, relation, content)) owner.relations.set(relation, drafts);
    return;
  }
  if (!isSame && relation.isReadOnly)
    merging.complain(
      path,
      'The collection is read-only. Keep its members, and change the relation from its other side.',
    );
  else if (!isSame && !isIncluded)
    merging.complain(path, `It is stored in the row of ${relation.target.name}. Name it in { include } to change it.`);
  else if (relation.keyHolder === 'target')
    for (const { draft, path: at } of members) checkChild(merging, relation, owner, draft, at, held);
  if (relation.keyBy !== undefined) checkMapKeys(merging, relation.keyBy, content);
  owner.relations.set(relation, drafts);
}

/** Returns false where the relation is to be left as it is. */
function checkPointer(merging: Merging, relation: RelationModel, { owner, path, members }: Content): boolean {
  const { foreignKey } = relation;
  const { state } = owner;
  const target: Draft | undefined = members[0]?.draft;
  const isStored = state?.status === 'stored';
  const refuse = (message: string): boolean => merging.complain(path, message) ?? false;
  const parent = owner.parents.get(foreignKey);
  if (!target && !isStored) return !parent;
  if (parent)
    return parent !== target && refuse('It is not the entity that lists this one. Leave it out, or make them agree.');

  // A target that the session cannot see reads as null, and so comes back as null.
  const snapshot = state?.related?.[relation.index];
  if (!target && snapshot === null && identityAt(state?.row ?? [], foreignKey.columns) !== null) return true;
  if (!target && foreignKey.clearable.length === 0) return refuse('It is required, and cannot be null.');
  const clash = target
    ? disagreeing(foreignKey, owner, target)
    : foreignKey.clearable.find((column) => (owner.values.get(column as FieldModel) ?? null) !== null);
  if (clash) return refuse(`It disagrees with ${clash.label}. Give one of them, or make them agree.`);

  if (!isStored) return true;
  const moved = foreignKey.columns.filter(
    (column, i) =>
      !isSameCell(column, state.row[column.index], target ? cellOf(target, foreignKey.targetKey.columns[i]) : null),
  );
  if (moved.length > 0 && owner.model.table.isReadOnly) return refuse(`${owner.model.name} is read-only.`);
  if (target && moved.some((column) => owner.model.table.key.includes(column)))
    return refuse('It is part of the key, and the key of a stored entity cannot change.');
  return true;
}

function checkChild(
  merging: Merging,
  relation: RelationModel,
  owner: Draft,
  child: Draft,
  path: string,
  held: ReadonlySet<Instance>,
): void {
  const { foreignKey } = relation;
  const { state } = child;
  const listed =
    child.parents.get(foreignKey) ?? (foreignKey.relation && child.relations.get(foreignKey.relation)?.[0]);
  if ((listed && listed !== owner) || (state && hasOtherParent(foreignKey, child, owner, held))) {
    merging.complain(
      path,
      `${state?.status === 'stored' ? describeState(state) : 'It'} belongs to another ${relation.entity.name}, and merge never takes a child away. Move it in the program, if that is meant.`,
    );
    return;
  }
  const clash = disagreeing(foreignKey, child, owner);
  if (clash)
    merging.complain(
      pathTo(path, clash.label),
      `It is not the key of the ${owner.model.name} that lists it. Leave it out.`,
    );
  child.parents.set(foreignKey, owner);
}

/** A move that is still pending counts as much as a stored one. */
function hasOtherParent(foreignKey: ForeignKeyModel, child: Draft, owner: Draft, held: ReadonlySet<Instance>): boolean {
  const { relation, columns, targetKey } = foreignKey;
  const { entity } = child;
  const state = stateOf(entity);
  const assigned = relation && readRelation(entity, relation);
  if (assigned && assigned !== state?.related?.[(relation as RelationModel).index]) return assigned !== owner.entity;
  if (state?.status !== 'stored') return false;
  const isEdited = (column: ColumnModel): boolean => isField(column) && !holdsValueOf(entity, column, state.row);
  if (held.has(entity) && !columns.some(isEdited)) return false;
  const cells = columns.map((column) => (isEdited(column) ? propertyCell(entity, column) : state.row[column.index]));
  return (
    !cells.includes(null) &&
    columns.some((column, i) => !isSameCell(column, cells[i], cellOf(owner, targetKey.columns[i])))
  );
}

/** A column for which the data gives the child another value than its parent has. */
function disagreeing({ columns, targetKey }: ForeignKeyModel, child: Draft, parent: Draft): ColumnModel | undefined {
  return columns.find((column, i) => {
    const pointed = targetKey.columns[i];
    const given = child.values.get(column as FieldModel) ?? child.cells.get(column);
    if (given === undefined) return child.state?.status === 'stored' && child.values.has(column as FieldModel);
    const allowed = [cellOf(parent, pointed), parent.values.get(pointed as FieldModel)];
    return !allowed.some((cell) => isSameCell(column, given, cell));
  });
}

function checkMapKeys(merging: Merging, keyBy: string, { members }: Content): void {
  const taken = new Set<unknown>();
  for (const { draft, path } of members) {
    const field = draft.model.fields.get(keyBy);
    const cell = field && (draft.values.get(field) ?? propertyCell(draft.entity, field));
    if (cell === undefined || cell === null || taken.size < taken.add(identityOf([cell])).size) continue;
    merging.complain(
      pathTo(path, keyBy),
      'An earlier member has the same value, and a Map holds one for each. Keep one.',
    );
  }
}

function propertyCell(entity: Instance, column: ColumnModel): Stored {
  const value = readField(entity, column as FieldModel) ?? null;
  return value === null ? null : column.type.encode(value);
}
