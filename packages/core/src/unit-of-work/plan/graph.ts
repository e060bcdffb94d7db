import { ensure } from '../ensure.js';

// Directed graphs, given as lists of edges. Nothing here recurses, so no depth overflows the stack.

export interface Edge<N> {
  readonly from: N;
  readonly to: N;
}

function edgesFrom<N, E extends Edge<N>>(edges: readonly (E & Edge<N>)[]): Map<N, E[]> {
  const outgoing = new Map<N, E[]>();
  for (const edge of edges) ensure(outgoing, edge.from, () => []).push(edge);
  return outgoing;
}

/** What the search knows of one node. Its neighbours are at hand, so that the search itself needs no Map. */
interface Visit {
  readonly onward: Visit[];
  /** How many of `onward` it has followed. */
  next: number;
  /** In the order of the search, and -1 before. */
  position: number;
  lowest: number;
  component: Visit | undefined;
}

/** The edges that lie on a cycle, in one list for each strongly connected component (Tarjan's method). */
export function knots<N, E extends Edge<N>>(edges: readonly (E & Edge<N>)[]): E[][] {
  const visits = new Map<N, Visit>();
  const unvisited = (): Visit => ({ onward: [], next: 0, position: -1, lowest: -1, component: undefined });
  const starts = edges.map(({ from }) => ensure(visits, from, unvisited));
  const ends = edges.map(({ to }) => ensure(visits, to, unvisited));
  for (const [i, { onward }] of starts.entries()) onward.push(ends[i]);

  const unassigned: Visit[] = [];
  const path: Visit[] = [];
  let count = 0;
  const enter = (visit: Visit): void => {
    visit.position = visit.lowest = count++;
    path.push(visit);
    unassigned.push(visit);
  };
  for (const start of starts) {
    if (start.position < 0) enter(start);
    while (path.length > 0) {
      const visit = path[path.length - 1];
      if (visit.next < visit.onward.length) {
        const other = visit.onward[visit.next++];
        if (other.position < 0) enter(other);
        else if (!other.component) visit.lowest = Math.min(visit.lowest, other.position);
        continue;
      }
      path.pop();
      if (visit.lowest < visit.position) {
        const caller = path[path.length - 1];
        caller.lowest = Math.min(caller.lowest, visit.lowest);
      } else {
        for (const member of unassigned.splice(unassigned.lastIndexOf(visit))) member.component = visit;
      }
    }
  }

  const inside = new Map<Visit | undefined, E[]>();
  for (const [i, { component }] of starts.entries())
    if (component === ends[i].component) ensure(inside, component, () => []).push(edges[i]);
  return [...inside.values()];
}

/** One cycle of a knot, in order. */
export function cycleIn<N, E extends Edge<N>>(knot: readonly (E & Edge<N>)[]): E[] {
  const outgoing = edgesFrom<N, E>(knot);
  const walked: E[] = [];
  const positions = new Map<N, number>();
  let node = knot[0].from;
  while (!positions.has(node)) {
    const [edge] = outgoing.get(node) as E[];
    positions.set(node, walked.push(edge) - 1);
    node = edge.to;
  }
  return walked.slice(positions.get(node));
}
