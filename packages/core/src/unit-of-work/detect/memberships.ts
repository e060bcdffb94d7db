import { SessionError } from '../../errors/errors.js';
import type { Instance } from '../../instances/entity-state.js';
import { describeState, type EntityState, stateOf } from '../../instances/entity-state.js';
import type { ForeignKeyModel, RelationModel } from '../../metadata/model.js';
import { ensure } from '../ensure.js';
import type { LinkRequest } from '../tracker.js';
import type { Entry, LinkChange } from './change-set.js';
import { contradiction, type Findings, isAssigned } from './findings.js';

export interface Pair extends LinkChange {
  /** True for `link` and `unlink`, which a later request or an edited array overrides. */
  readonly requested: boolean;
  /** The member left a filtered view, perhaps for another view of the same links. */
  readonly leftView?: boolean;
}

/** Gathers who joins and leaves which collection, and turns that into parents and link rows. */
export class Memberships {
  readonly #findings: Findings;
  readonly #pairs = new Map<RelationModel, Map<EntityState, Map<EntityState, Pair>>>();

  constructor(findings: Findings) {
    this.#findings = findings;
  }

  request({ relation, owner, member, linked }: LinkRequest): void {
    if (stateOf(owner)?.status === 'detached' || stateOf(member)?.status === 'detached') return;
    const ownerState = this.#findings.reach(owner, 'session.link', relation.entity);
    const memberState = this.#findings.reach(member, 'session.link', relation.target);
    this.#put({ relation, owner: ownerState, member: memberState, linked, requested: true });
  }

  /** Records one difference between a collection and its snapshot. */
  record(relation: RelationModel, owner: EntityState, value: Instance, linked: boolean): void {
    const member = this.#findings.reach(value, relation.label, relation.target);
    if (linked && relation.keyHolder === 'target') this.#force(member, relation.foreignKey, owner).joined = relation;
    else this.#put({ relation, owner, member, linked, requested: false, leftView: !linked && !!relation.where });
  }

  /** Call once every entity is compared: leaving a collection means nothing for a member that has joined another. */
  settle(): Pair[] {
    if (this.#pairs.size === 0) return [];
    const pairs = [...this.#pairs.values()].flatMap((members) =>
      [...members.values()].flatMap((owners) => [...owners.values()]),
    );
    const children = pairs.filter(({ relation }) => relation.keyHolder === 'target');
    for (const { relation, owner, member, linked } of children)
      if (linked) this.#findings.claim(member, relation.foreignKey, owner);
    for (const pair of children) if (!pair.linked) this.#release(pair);
    return pairs;
  }

  #put(given: Pair): void {
    const { relation, owner, member } = given;
    // Both sides of a many-to-many speak of the same link row.
    const defining = relation.onwardKey && relation.foreignKey.table.foreignKeys[0].followers[0];
    const isMirror = relation.foreignKey.index > 0;
    const pair =
      !defining || defining === relation
        ? given
        : { ...given, relation: defining, owner: isMirror ? member : owner, member: isMirror ? owner : member };
    const owners = ensure(
      ensure(this.#pairs, pair.relation, () => new Map()),
      pair.member,
      () => new Map(),
    );
    const earlier = owners.get(pair.owner);
    if (pair.leftView && earlier?.linked && !earlier.requested) return;
    if (earlier && !earlier.requested && !earlier.leftView && earlier.linked !== pair.linked) {
      throw new SessionError(
        `The changes to ${relation.label} and ${relation.inverse?.label} contradict each other: one links ${describeState(owner)} with ${describeState(member)}, and the other parts them. Change one side alone, or make them agree.`,
      );
    }
    // A child has one parent, so the last `link` replaces those before it.
    if (pair.linked && relation.keyHolder === 'target')
      for (const [other, { linked }] of owners) if (linked) owners.set(other, { ...pair, owner: other, linked: false });
    owners.set(pair.owner, pair);
  }

  #release({ relation: { foreignKey, where }, owner, member, requested }: Pair): void {
    const findings = this.#findings;
    const entry = findings.enter(member);
    const claimed = entry.parents?.[foreignKey.index];
    // A member can move from one filtered view of the same children to another.
    if (claimed === owner && !where) throw contradiction(member, foreignKey, owner, null);
    if (claimed !== undefined) return;
    // A loaded member belonged to the collection, even if its own snapshot is older and says otherwise.
    const isUnmoved = !requested && !isAssigned(entry, foreignKey) && !member.carried?.has(foreignKey);
    if (isUnmoved) this.#force(member, foreignKey, null);
    else if (findings.parentOf(member, foreignKey) === owner) findings.claim(member, foreignKey, null);
  }

  #force(member: EntityState, foreignKey: ForeignKeyModel, owner: EntityState | null): Entry {
    const entry = this.#findings.claim(member, foreignKey, owner);
    if (member.status === 'stored') entry.forced = [...(entry.forced ?? []), foreignKey];
    return entry;
  }
}
