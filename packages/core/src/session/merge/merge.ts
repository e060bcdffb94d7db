import { QueryError, ValidationError } from '../../errors/errors.js';
import { isPlainObject, sortOf } from '../../errors/wording.js';
import { type EntityState, type Instance, stateOf } from '../../instances/entity-state.js';
import { entitiesIn, readRelation, writeRelation } from '../../instances/relation-properties.js';
import type { EntityModel, FieldModel, RelationModel } from '../../metadata/model.js';
import { type IncludeTree, NOTHING_INCLUDED } from '../../query/include.js';
import { ensure } from '../../unit-of-work/ensure.js';
import { isSameCell } from '../../unit-of-work/row-change.js';
import { loadIncludes } from '../loading/load-relations.js';
import type { RowLoader } from '../loading/row-loader.js';
import { applyDrafts } from './apply-drafts.js';
import { refuseOutdatedEntities } from './check-versions.js';
import { type Draft, type Mention, Merging, pathTo } from './draft.js';
import { draftRelation } from './draft-relations.js';
import { checkNames, draftValues } from './draft-values.js';
import { findRows } from './find-rows.js';
import { Identifier, type Keyed, readKey } from './identify.js';
import { isInstance, isRecord } from './read-data.js';

/** The root, or one relation with all that the data gives for it. Each costs at most one statement. */
interface Step {
  readonly entity: EntityModel;
  readonly relation: RelationModel | undefined;
  /** Absent for a to-one that is not included: the data only points to its rows. */
  readonly include: IncludeTree | undefined;
  /** The stored entities whose relation is to be loaded. */
  readonly owners: Set<EntityState>;
  readonly lists: List[];
}

interface List {
  readonly owner: Draft | undefined;
  readonly path: string;
  readonly mentions: readonly Mention[];
}

/** Reads and checks the whole graph, level by level, and only then edits the entities. */
export async function merge(
  loader: RowLoader,
  entity: EntityModel,
  data: unknown,
  include: IncludeTree,
): Promise<Instance> {
  if (!isRecord(data) || (isInstance(data) && !(data instanceof entity.class)))
    throw new QueryError(`merge takes the data of one ${entity.name}, but got ${sortOf(data)}. Pass a plain object.`);
  // A value that a lagging replica still shows would count as unchanged, and never be written.
  loader.transaction.mayReadReplica = false;
  const merging = new Merging(loader, entity);
  const lists = [{ owner: undefined, path: '', mentions: [{ given: data, path: '' }] }];
  const steps: Step[] = [{ entity, relation: undefined, include, owners: new Set(), lists }];
  // The list grows as it is walked. It follows the include, so data that leads back to itself still ends.
  for (const step of steps) if (step.include) steps.push(...(await takeStep(merging, step)));
  // These come last, so that they can point to what the rest of the data makes.
  for (const step of steps) if (!step.include) await takeStep(merging, step);
  await refuseOutdatedEntities(merging);

  if (merging.issues.length > 0) throw new ValidationError(merging.issues);
  if (merging.missing) throw merging.missing;
  const [root] = merging.drafts;
  applyDrafts(merging, root);
  return root.entity;
}

async function takeStep(merging: Merging, step: Step): Promise<Step[]> {
  const { entity, relation, include, owners } = step;
  const { loader } = merging;
  if (!include) for (const { mentions } of step.lists) for (const one of mentions) checkNames(merging, entity, one);
  const lists = step.lists
    .map((list) => ({ ...list, keyed: list.mentions.map((mention) => readKey(merging, entity, mention)) }))
    .filter(({ owner, keyed }) => include || !pointsAsBefore(owner as Draft, relation as RelationModel, keyed[0]));
  const keys = lists.flatMap(({ keyed }) => keyed.flatMap((one) => one?.key ?? []));
  const identifier = new Identifier(merging, entity, await findRows(loader, entity, keys, relation, [...owners]));
  const found = lists.map(({ keyed }) => keyed.map((one) => one && identifier.draftOf(one, !include)));

  const next = new Map<RelationModel, Step>();
  const stepFor = (onward: RelationModel): Step =>
    ensure(next, onward, () => ({
      entity: onward.target,
      relation: onward,
      include: include?.get(onward),
      owners: new Set(),
      lists: [],
    }));
  if (include) {
    // The result has its includes loaded, also where the data says nothing.
    const reached = new Set([...found.flat().map((draft) => draft?.state), ...heldBy(step)]);
    const states = [...reached].filter((state): state is EntityState => state?.status === 'stored');
    await loadLazyColumns(loader, step, states);
    for (const onward of include.keys())
      if ('target' in onward) for (const state of states) stepFor(onward).owners.add(state);
  }

  const visited = new Set<unknown>();
  for (const [i, { owner, path, mentions }] of lists.entries()) {
    const members = mentions.flatMap((mention, j) => (found[i][j] ? { ...mention, draft: found[i][j] } : []));
    for (const member of include ? members : []) {
      if (!member.draft.state) startEmpty(member.draft, include as IncludeTree);
      if (visited.size === visited.add(member.given).size) continue;
      for (const [onward, value] of draftValues(merging, member.draft, member))
        if (include?.has(onward) || isPointer(onward, member.given))
          addList(merging, stepFor(onward), member.draft, pathTo(member.path, onward.property), value);
    }
    if (relation && owner && members.length === mentions.length)
      draftRelation(merging, relation, { owner, path, members }, !!include);
  }
  return [...next.values()];
}

/** Nothing refers to a new entity, so what is included of that is known to be empty. */
function startEmpty({ entity }: Draft, include: IncludeTree): void {
  for (const relation of include.keys())
    if ('target' in relation && relation.keyHolder !== 'self' && readRelation(entity, relation) === undefined)
      writeRelation(entity, relation, relation.many ? [] : null, true);
}

/** Whether a relation counts though it is not included. On an entity, the far side of a one-to-one may be mere fill. */
function isPointer({ many, keyHolder }: RelationModel, given: unknown): boolean {
  return keyHolder === 'self' || (!many && !isInstance(given));
}

function addList(merging: Merging, step: Step, owner: Draft, path: string, value: unknown): void {
  const relation = step.relation as RelationModel;
  const via = { owner, relation };
  if (relation.many) {
    if (typeof value !== 'object' || value === null || isPlainObject(value) || !(Symbol.iterator in value)) {
      merging.complain(path, `Expected an array, but got ${sortOf(value)}.`);
      return;
    }
    const members = value instanceof Map ? value.values() : (value as Iterable<unknown>);
    step.lists.push({
      owner,
      path,
      mentions: Array.from(members, (given, i) => ({ given, path: `${path}[${i}]`, via })),
    });
    return;
  }
  step.lists.push({ owner, path, mentions: value === null ? [] : [{ given: value, path, via }] });
  // Only the loaded relation tells whether null stands for a target that the session cannot see.
  const mayHide = relation.foreignKey.mayDangle || merging.loader.visibility.hidesSome(relation.target);
  if (owner.state?.status === 'stored' && (relation.keyHolder !== 'self' || (value === null && mayHide)))
    step.owners.add(owner.state);
}

/** A foreign key that stays as it is needs no target, which may well be hidden. */
function pointsAsBefore({ state, entity, values }: Draft, relation: RelationModel, keyed: Keyed | undefined): boolean {
  if (!keyed || state?.status !== 'stored' || relation.keyHolder !== 'self') return false;
  if (readRelation(entity, relation) !== state.related?.[relation.index]) return false;
  const { columns, targetKey } = relation.foreignKey;
  return columns.every((column, i) => {
    const stored = state.row[column.index];
    const scalar = values.has(column as FieldModel) ? values.get(column as FieldModel) : stored;
    return isSameCell(column, stored, keyed.cells.get(targetKey.columns[i])) && isSameCell(column, stored, scalar);
  });
}

function heldBy({ relation, owners }: Step): (EntityState | undefined)[] {
  if (!relation) return [];
  return [...owners].flatMap(({ entity }) => entitiesIn(relation, readRelation(entity, relation)).map(stateOf));
}

/** Those that are included, and the read-only ones that the data gives, which have to be compared. */
async function loadLazyColumns(
  loader: RowLoader,
  { entity, include, lists }: Step,
  states: EntityState[],
): Promise<void> {
  const isGiven = ({ property }: FieldModel): boolean =>
    lists.some(({ mentions }) => mentions.some(({ given }) => isRecord(given) && Object.hasOwn(given, property)));
  const fields = [...new Set(entity.family.flatMap((one) => [...one.fields.values()]))].filter(
    (field) =>
      field.isLazy && (include?.has(field) || ((field.isReadOnly || entity.table.isReadOnly) && isGiven(field))),
  );
  const requests = fields.map((field) => ({
    states: states.filter(({ model }) => model.columns.includes(field)),
    include: new Map([[field, NOTHING_INCLUDED]]),
  }));
  await loadIncludes(loader, requests);
}
