import { SessionError } from '../../errors/errors.js';
import { sortOf } from '../../errors/wording.js';
import { describeState, type EntityState, type Instance, type Related } from '../../mapper/entity-state.js';
import { readRelation } from '../../mapper/relation-properties.js';
import type { RelationModel } from '../../metadata/model.js';
import { addIssue, type Entry } from './change-set.js';
import type { Findings } from './findings.js';
import type { Memberships } from './memberships.js';

const NO_MEMBERS: readonly Instance[] = [];

/** Whether any relation of a stored entity differs from its snapshot. */
export function relationsDiffer({ entity, model, related }: EntityState): boolean {
  for (const relation of model.relations) {
    const snapshot = related?.[relation.index];
    if (!Object.hasOwn(entity, relation.property)) continue;
    if (snapshot === undefined || !isSameContent(entity[relation.property], snapshot)) return true;
  }
  return false;
}

function isSameContent(content: unknown, snapshot: Related | undefined): boolean {
  if (!Array.isArray(content) || !Array.isArray(snapshot)) return content === snapshot;
  return content.length === snapshot.length && snapshot.every((member, i) => member === content[i]);
}

/** Turns each edit of an entity's relations into a claim or a membership, and so reaches new entities. */
export function compareRelations(entry: Entry, findings: Findings, memberships: Memberships): void {
  const { state } = entry;
  for (const relation of state.model.relations) {
    const content = readRelation(state.entity, relation);
    const snapshot = state.related?.[relation.index];
    if (content === undefined) {
      if (state.status === 'stored' && Object.hasOwn(state.entity, relation.property)) {
        addIssue(
          entry,
          relation.property,
          `It is undefined. Assign ${relation.many ? 'an array' : 'an entity, or null to clear it'}.`,
        );
      }
      continue;
    }
    if (isSameContent(content, snapshot)) continue;
    if (relation.many && !Array.isArray(content)) {
      addIssue(entry, relation.property, `Expected an array, but got ${sortOf(content)}.`);
      continue;
    }
    entry.seen ??= new Array(state.model.relations.length);
    entry.seen[relation.index] = relation.many ? [...new Set(content as Instance[])] : content;

    if (relation.keyHolder !== 'self') {
      if (snapshot === undefined && state.status !== 'new') throw assignedUnloaded(state, relation);
      const before = membersOf(relation, snapshot);
      const after = membersOf(relation, entry.seen[relation.index]);
      for (const member of without(after, before)) memberships.record(relation, state, member, true);
      for (const member of without(before, after)) memberships.record(relation, state, member, false);
    } else if (content === null) {
      // On a new entity, null is only an initialiser: a collection may still give it a parent.
      if (state.status !== 'new' || snapshot !== undefined) findings.claim(state, relation.foreignKey, null);
    } else {
      findings.claim(state, relation.foreignKey, findings.reach(content, relation.label, relation.target));
    }
  }
}

export function membersOf(relation: RelationModel, content: Related | undefined): readonly Instance[] {
  if (content === null || content === undefined) return NO_MEMBERS;
  return relation.many ? (content as Instance[]) : [content as Instance];
}

function without(members: readonly Instance[], others: readonly Instance[]): readonly Instance[] {
  if (others.length === 0) return members;
  const excluded = new Set(others);
  return members.filter((member) => !excluded.has(member));
}

function assignedUnloaded(state: EntityState, relation: RelationModel): SessionError {
  return new SessionError(
    `${relation.label} was set on ${describeState(state)} without being loaded. Load it first, or use session.link and session.unlink.`,
  );
}
