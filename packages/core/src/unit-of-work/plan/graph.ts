import { ensure } from '../ensure.js';

// Directed graphs, given as lists of edges. Nothing here recurses, so no depth overflows the stack.

export interface Edge<N> {
  readonly from: N;
  readonly to: N;
}

export function edgesFrom<N, E extends Edge<N>>(edges: readonly (E & Edge<N>)[]): Map<N, E[]> {
  const outgoing = new Map<N, E[]>();
  for (const edge of edges) ensure(outgoing, edge.from, () => []).push(edge);
  return outgoing;
}

/** The edges that lie on a cycle, in one list for each strongly connected component (Tarjan's method). */
export function knots<N, E extends Edge<N>>(edges: readonly (E & Edge<N>)[]): E[][] {
  const outgoing = edgesFrom<N, E>(edges);
  const order = new Map<N, number>();
  const component = new Map<N, N>();
  const unassigned: N[] = [];
  const path: { readonly node: N; readonly position: number; lowest: number; next: number }[] = [];
  const enter = (node: N): void => {
    path.push({ node, position: order.size, lowest: order.size, next: 0 });
    order.set(node, order.size);
    unassigned.push(node);
  };

  for (const start of outgoing.keys()) {
    if (!order.has(start)) enter(start);
    while (path.length > 0) {
      const visit = path[path.length - 1];
      const edge = outgoing.get(visit.node)?.[visit.next++];
      if (edge) {
        const position = order.get(edge.to);
        if (position === undefined) enter(edge.to);
        else if (!component.has(edge.to)) visit.lowest = Math.min(visit.lowest, position);
        continue;
      }
      path.pop();
      if (visit.lowest < visit.position) {
        const caller = path[path.length - 1];
        caller.lowest = Math.min(caller.lowest, visit.lowest);
      } else {
        for (const member of unassigned.splice(unassigned.lastIndexOf(visit.node))) component.set(member, visit.node);
      }
    }
  }

  const inside = new Map<N | undefined, E[]>();
  for (const edge of edges) {
    const root = component.get(edge.from);
    if (root === component.get(edge.to)) ensure(inside, root, () => []).push(edge);
  }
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
