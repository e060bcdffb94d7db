import { QueryError } from '../../errors/errors.js';
import { allEqual, columnsOf, exists, logic, ONE } from '../../sql/nodes.js';
import type { Join, SqlNode } from '../../sql/tree.js';
import { filterNode } from '../rows/filter.js';
import { newScope, type Place, placeOf, type Step } from '../rows/place.js';
import { ownerKeySource, placeOfTargets, relates, settling } from '../rows/related.js';
import { isBare, type JoinSpec, SpecifiedQuery } from '../spec.js';
import { checkRowwise } from './grouping.js';
import { narrowed, type OpenSource, openPlace, openSource } from './sources.js';

/** Adds a join to `joins`, and its source to `sources`. */
export function addJoin({ kind, target, on }: JoinSpec, sources: OpenSource[], joins: Join[]): void {
  const rows = (): unknown[] => sources.map((source) => source.row());
  // What the condition reaches from the new source has to be joined to that source first.
  const nested: Join[] = [];
  const conditions: SqlNode[] = [];
  let joined: OpenSource;
  let via: SqlNode[] | undefined;
  if (typeof target === 'function') {
    const step = stepOf(target(...rows()));
    if (!step) {
      throw new QueryError(
        'The callback of a join has to return a relation as it is, such as (b) => b.author. Put conditions in a second callback.',
      );
    }
    const place = placeOfTargets(step.relation, newScope(nested));
    if (kind === 'full' && step.relation.onwardKey && on.length > 0) {
      throw new QueryError(
        'A full join along a many-to-many relation takes no further condition. Unite a left join and a right join.',
      );
    }
    conditions.push(
      kind === 'left'
        ? relates(step.relation, step.from, ownerKeySource(step.relation, place))
        : throughLink(step, place, joins, kind === 'full' ? 'left' : 'inner'),
    );
    if (!step.relation.many && (kind === 'inner' || (kind === 'left' && on.length === 0))) via = settling(step);
    joined = openPlace(place);
  } else {
    if (kind !== 'cross' && on.length === 0)
      throw new QueryError(
        'A join needs a condition, as in .join(Author, (b, a) => same(b.author, a)), or a relation, as in .join((b) => b.author).',
      );
    joined = openSource(target, nested);
  }

  const earlier = [...sources];
  sources.push(joined);
  if (on.length > 0) {
    if (typeof on[0] !== 'function') throw new QueryError('The condition of a join is a callback.');
    conditions.push(checkRowwise(filterNode(rows(), on[0]), 'a join'));
  }
  joins.push({ kind, source: joined.source, nested, on: kind === 'cross' ? undefined : logic('and', conditions), via });
  joined.scope.joins = joins;
  if (kind === 'left' || kind === 'full') joined.scope.isOuter = true;
  if (kind === 'right' || kind === 'full') for (const { scope } of earlier) scope.isOuter = true;
}

/** Joins a link table to the owner first, so that a member with no link is still one that has no match. */
function throughLink({ from, relation }: Step, place: Place, joins: Join[], kind: 'inner' | 'left'): SqlNode {
  const { onwardKey } = relation;
  if (!onwardKey) return relates(relation, from, place.source);
  const link = { table: onwardKey.table };
  const conditions = [relates(relation, from, link)];
  if (kind === 'left' && place.source.where) {
    // A link to a hidden row would pair its owner with nothing, beside the members that it has.
    const member = placeOfTargets(relation, newScope());
    const where = allEqual(member.key(), columnsOf(link, onwardKey.columns));
    conditions.push(exists({ columns: [ONE], from: member.source, where }));
  }
  joins.push({ kind, source: link, on: logic('and', conditions) });
  return allEqual(place.key(), columnsOf(link, onwardKey.columns));
}

/** The relation that a callback returned as it is, if it did. */
export function stepOf(picked: unknown): Step | undefined {
  const step = placeOf(picked)?.step;
  if (step) return step;
  if (!(picked instanceof SpecifiedQuery && picked.spec.source.kind === 'members' && isBare(picked.spec)))
    return undefined;
  const { owner, relation, subclasses } = picked.spec.source;
  return {
    from: owner,
    relation: subclasses ? { ...relation, target: narrowed(relation.target, subclasses) } : relation,
  };
}
