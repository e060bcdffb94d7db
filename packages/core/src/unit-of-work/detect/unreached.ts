import { entitiesIn } from '../../instances/relation-properties.js';
import type { Entry } from './change-set.js';
import type { Findings } from './findings.js';
import type { Pair } from './memberships.js';

/**
 * Leaves out of the flush the new entities that were not saved, and that only removed entities or undone links
 * lead to.
 */
export function dropUnreached(findings: Findings, pairs: readonly Pair[]): void {
  const { tracker, entries } = findings;
  if (!findings.hasNew || (tracker.links.length === 0 && !findings.hasRemovals)) return;
  const doubtful = new Set(
    entries.filter(({ state, removal }) => !removal && state.status === 'new' && !tracker.saved.has(state)),
  );
  if (doubtful.size === 0) return;
  const reached = entries.filter((entry) => !entry.removal && !doubtful.has(entry));
  const reach = (entry: Entry | undefined): void => {
    if (entry && doubtful.delete(entry)) reached.push(entry);
  };

  for (const { owner, member, linked, requested } of pairs) {
    const ends = requested && linked ? [findings.find(owner), findings.find(member)] : [];
    if (!ends.some((end) => end?.removal)) ends.forEach(reach);
  }
  for (const { state, seen, parents } of reached) {
    for (const relation of state.model.relations)
      for (const other of entitiesIn(relation, seen?.[relation.index] ?? state.related?.[relation.index]))
        reach(findings.entryOfNew(other));
    for (const parent of [...(parents ?? []), ...(state.carried?.values() ?? [])])
      if (parent) reach(findings.find(parent));
  }
  for (const entry of doubtful) entry.removal = 'cascade';
  findings.hasRemovals ||= doubtful.size > 0;
}
