import { SessionError } from '../../errors/errors.js';
import { sortOf } from '../../errors/wording.js';
import type { Instance, Related } from '../../instances/entity-state.js';
import { describeState, type EntityState, stateOf } from '../../instances/entity-state.js';
import { peek } from '../../instances/guards.js';
import { entitiesIn, isContainer, readRelation } from '../../instances/relation-properties.js';
import type { RelationModel } from '../../metadata/model.js';
import { addIssue, type Entry } from './change-set.js';
import type { Findings } from './findings.js';
import type { Memberships } from './memberships.js';

/** Whether any relation of a stored entity differs from its snapshot. */
export function relationsDiffer({ entity, model, related }: EntityState): boolean {
  for (const relation of model.relations) {
    const snapshot = related?.[relation.index];
    if (!Object.hasOwn(entity, relation.property)) continue;
    const content = relation.container ? readRelation(entity, relation) : entity[relation.property];
    if (snapshot === undefined || !isSameContent(content, snapshot)) return true;
  }
  return false;
}

export function isSameContent(content: unknown, snapshot: Related | undefined): boolean {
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
    if (relation.many && !isContainer(relation, state.entity[relation.property])) {
      const wanted =
        relation.keyBy !== undefined ? 'a Map' : relation.container ? 'an iterable collection' : 'an array';
      addIssue(entry, relation.property, `Expected ${wanted}, but got ${sortOf(content)}.`);
      continue;
    }
    entry.seen ??= new Array(state.model.relations.length);
    entry.seen[relation.index] = relation.many ? [...new Set(content as Instance[])] : content;

    if (relation.keyHolder !== 'self') {
      if (snapshot === undefined && state.status !== 'new') throw assignedUnloaded(state, relation);
      const before = entitiesIn(relation, snapshot);
      const after = entitiesIn(relation, entry.seen[relation.index]);
      const [joined, left] = [without(after, before), without(before, after)];
      if (relation.isReadOnly && joined.length + left.length > 0) {
        addIssue(
          entry,
          relation.property,
          'The collection is read-only. Put its members back, and change the relation from its other side.',
        );
        continue;
      }
      for (const member of joined) memberships.record(relation, state, member, true);
      for (const member of left) memberships.record(relation, state, member, false);
      if (relation.keyBy !== undefined) checkMapKeys(entry, relation, relation.keyBy, new Set(joined), findings);
    } else if (content === null) {
      // On a new entity, null is only an initialiser: a collection may still give it a parent.
      if (state.status !== 'new' || snapshot !== undefined) findings.claim(state, relation.foreignKey, null);
    } else {
      findings.claim(state, relation.foreignKey, findings.reach(content, relation.label, relation.target));
    }
  }
}

/** A member would come back under another key than the one that the program gave it. */
function checkMapKeys(
  entry: Entry,
  { property, target }: RelationModel,
  keyBy: string,
  joined: ReadonlySet<Instance>,
  findings: Findings,
): void {
  const map = entry.state.entity[property] as Map<unknown, Instance>;
  for (const [key, member] of map) {
    if (!joined.has(member)) continue;
    const state = stateOf(member);
    const own = peek(() => member[keyBy]);
    if (own === undefined && state?.status === 'reference') findings.enter(state);
    if (own === undefined || own === key) continue;
    // Tenon keeps a member under itself while its key is unknown or taken.
    if (key !== member)
      addIssue(entry, property, `A member is under a key that is not its ${target.name}.${keyBy}. Make the two equal.`);
    else if (peek(() => map.get(own)?.[keyBy]) === own)
      addIssue(entry, property, `Two members have the same ${target.name}.${keyBy}. Change one, or take it out.`);
  }
}

function without(members: readonly Instance[], others: readonly Instance[]): readonly Instance[] {
  if (members.length === 0 || others.length === 0) return members;
  const excluded = new Set(others);
  return members.filter((member) => !excluded.has(member));
}

function assignedUnloaded(state: EntityState, relation: RelationModel): SessionError {
  return new SessionError(
    `${relation.label} was set on ${describeState(state)} without being loaded. Load it first, or use session.link and session.unlink.`,
  );
}
