import { ValidationError, type ValidationIssue } from '../../errors/errors.js';
import type { EntityState } from '../../instances/entity-state.js';
import { holdsValueOf } from '../../instances/fields.js';
import type { Mappers } from '../../mapper/mapper.js';
import { isField } from '../../metadata/model.js';
import type { Tracker } from '../tracker.js';
import type { FlushMemory } from './change-set.js';
import { addIssue, type ChangeSet, type Entry } from './change-set.js';
import { compareRelations, relationsDiffer } from './compare-relations.js';
import { Findings } from './findings.js';
import { Memberships, type Pair } from './memberships.js';
import { Removals } from './removals.js';
import { KEY_CHANGED, rowChanges } from './row-changes.js';
import { settleCells } from './settle-cells.js';
import { dropUnreached } from './unreached.js';

const NO_CHANGES: ChangeSet = {
  entries: [],
  removed: [],
  kept: [],
  models: [],
  links: [],
  rows: [],
  issues: [],
  touched: [],
  requestCount: 0,
  nulled: [],
  missing: undefined,
};

/** Compares every tracked entity with its snapshot, and says what a flush must write. It changes nothing. */
export function detectChanges(tracker: Tracker, mappers: Mappers, memory: FlushMemory): ChangeSet {
  const edited: EntityState[] = [];
  for (const rows of tracker.tables()) findEdited(rows.values(), mappers, edited);
  if (edited.length === 0 && !tracker.hasMarks) return NO_CHANGES;

  const findings = new Findings(tracker, memory);
  for (const state of edited) findings.enter(state);
  for (const state of tracker.saved) findings.enter(state);
  const touched = tracker.touched ? [...tracker.touched.keys()] : [];
  for (const state of touched) findings.enter(state);

  const pairs = followRelations(findings);
  const nulled = new Removals(findings).find();
  dropUnreached(findings, pairs);

  const { entries, models, missing, hasRemovals } = findings;
  const removed = hasRemovals ? entries.filter(({ removal }) => removal) : [];
  const kept = hasRemovals ? entries.filter(({ removal }) => !removal) : entries;
  const requestCount = tracker.links.length;
  if (missing && !memory.isPreview)
    return { entries, removed, kept, models, links: [], rows: [], issues: [], touched, requestCount, nulled, missing };

  const survives = (state: EntityState): boolean => !findings.find(state)?.removal;
  const links = pairs.filter(
    ({ relation, owner, member, linked }) =>
      relation.keyHolder === 'link' &&
      survives(owner) &&
      survives(member) &&
      (linked || (owner.status !== 'new' && member.status !== 'new')),
  );
  settleCells(kept, findings);
  const rows = rowChanges(findings, links);
  return {
    entries,
    removed,
    kept,
    models,
    links,
    rows,
    issues: issuesOf(entries),
    touched,
    requestCount,
    nulled,
    missing,
  };
}

/** Enters whatever the relations of the entries lead to, and returns who joins and leaves which collection. */
function followRelations(findings: Findings): Pair[] {
  const memberships = new Memberships(findings);
  for (const request of findings.tracker.links) memberships.request(request);
  for (const entry of findings.entries) {
    compareRelations(entry, findings, memberships);
    if (!entry.state.carried) continue;
    for (const parent of entry.state.carried.values())
      if (parent?.status === 'new') findings.reach(parent.entity, 'A foreign key', parent.model);
  }
  return memberships.settle();
}

function findEdited(states: Iterable<EntityState>, mappers: Mappers, edited: EntityState[]): void {
  let differs: ((entity: EntityState['entity'], row: EntityState['row']) => boolean) | undefined;
  for (const state of states) {
    if (state.status === 'reference') checkKeyOfReference(state);
    if (state.status !== 'stored') continue;
    differs ??= mappers.for(state.model).differs;
    if (differs(state.entity, state.row) || relationsDiffer(state) || state.carried) edited.push(state);
  }
}

/** Loading a reference would overwrite the edit, so it cannot wait for the other issues. */
function checkKeyOfReference({ entity, model, row }: EntityState): void {
  for (const column of model.table.key) {
    if (isField(column) && !holdsValueOf(entity, column, row))
      throw new ValidationError([
        { entity: model.name, property: column.label, message: KEY_CHANGED, instance: entity },
      ]);
  }
}

function issuesOf(entries: readonly Entry[]): ValidationIssue[] {
  const issues: ValidationIssue[] = [];
  for (const entry of entries) {
    const { state, removal, gifts } = entry;
    const { columns, version, isReadOnly } = state.model.table;
    if (isReadOnly && entry.change && !removal) {
      const { label } = entry.change.columns[0] ?? columns[0];
      addIssue(
        entry,
        label,
        `${state.model.name} is read-only, so it cannot be ${entry.change.kind === 'insert' ? 'inserted' : 'changed'}. Undo that, or detach the entity.`,
      );
    }
    if (!removal && (gifts.length > 0 || entry.parents) && !Object.isExtensible(state.entity)) {
      addIssue(
        entry,
        gifts[0]?.column.property ?? columns[0].label,
        'The entity is frozen or sealed, so Tenon cannot fill it in. Leave entities open.',
      );
    }
    // Of a removed entity, only the version is still used.
    if (entry.issues) issues.push(...entry.issues.filter(({ property }) => !removal || property === version?.property));
  }
  return issues;
}
