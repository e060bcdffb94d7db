import { QueryError, SessionError } from '../errors/errors.js';
import { suggest } from '../errors/wording.js';
import type { Instance } from '../instances/entity-state.js';
import { stateOf } from '../instances/entity-state.js';
import { entitiesIn, readRelation, replaceMembers } from '../instances/relation-properties.js';
import { type RelationModel, relationNamed } from '../metadata/model.js';
import { pendingPairs } from '../unit-of-work/requested-pairs.js';
import { statesOf } from './marks.js';
import type { SessionCore } from './session-core.js';

export function setLinked(
  core: SessionCore,
  owner: object,
  collection: string,
  members: unknown,
  linked: boolean,
): void {
  const { tracker } = core;
  const call = linked ? 'link' : 'unlink';
  const [{ entity, model }] = statesOf(core, [owner], call);
  core.runtime.commits.noteMark(core);
  const property = String(collection);
  const relation = relationNamed(model, property);
  if (!relation?.many) {
    const names = model.relations.filter(({ many }) => many).map((known) => known.property);
    throw new QueryError(
      `${call} takes a collection of ${model.name}, and ${JSON.stringify(property)} is none. ${suggest(property, names)}`,
    );
  }
  if (relation.isReadOnly)
    throw new SessionError(`${relation.label} is read-only. Change the relation from its other side.`);
  const given = new Set(
    [members].flat().map((member) => tracker.admit(member, `The member given to ${call}`, relation.target).entity),
  );

  if (relation.onwardKey && relation.inverse)
    for (const member of given) undoOppositeEdit(member, relation.inverse, entity, linked);

  const array = readRelation(entity, relation);
  if (!Array.isArray(array)) {
    for (const member of given) tracker.links.push({ relation, owner: entity, member, linked });
    return;
  }
  // A loop of calls goes through the array each time, so one member is found without a set.
  const [first] = given;
  const isGiven = (member: Instance): boolean => (given.size === 1 ? member === first : given.has(member));
  const held = new Set(array.filter(isGiven));
  const requested = pendingPairs(tracker);
  // The collection cannot say that a member which is hidden from it is to leave.
  const mayBeHidden = !linked && (!!relation.where || !relation.target.table.isPlain);
  for (const member of given) {
    // An earlier request for the same pair, from either side, must not outlive this one.
    if (requested.has(relation, entity, member) || (mayBeHidden && !held.has(member)))
      tracker.links.push({ relation, owner: entity, member, linked });
  }
  const content = linked
    ? array.concat([...given].filter((member) => !held.has(member)))
    : array.filter((member) => !isGiven(member));
  replaceMembers(entity, relation, content);
}

/** The other side of a many-to-many may have a pending edit of the same link, which would outlive this call. */
function undoOppositeEdit(owner: Instance, relation: RelationModel, member: Instance, linked: boolean): void {
  const array = readRelation(owner, relation);
  if (!Array.isArray(array) || array.includes(member) === linked) return;
  if (entitiesIn(relation, stateOf(owner)?.related?.[relation.index]).includes(member) !== linked) return;
  replaceMembers(owner, relation, linked ? [...array, member] : array.filter((other) => other !== member));
}
