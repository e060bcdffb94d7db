import { runChild } from './child.js';
import type { EngineName } from './storage.js';

export interface Growth {
  readonly milliseconds: number;
  readonly megabytes: number;
}

const TITLES = {
  wide: 'One parent and its children',
  tree: 'A binary tree',
  cycles: 'Rings of ten',
  orphans: 'Orphans removed',
  shift: 'Unique positions shifted by one',
};

export type GrowthShape = keyof typeof TITLES;

/** Prints how the time and the memory of a commit grow from 10,000 entities to 100,000. */
export function compareSizes(engine: EngineName, location: string): void {
  console.log(`\n| Commit, on ${engine} | 10,000, ms | 100,000, ms | Growth | 10,000, MB | 100,000, MB | Growth |`);
  console.log('|---|---|---|---|---|---|---|');
  for (const [shape, title] of Object.entries(TITLES)) {
    const [small, large] = runChild<Growth[]>('measure-growth.js', [shape, engine, location], ['--expose-gc']);
    const cells = (['milliseconds', 'megabytes'] as const).flatMap((figure) =>
      [small[figure], large[figure], large[figure] / small[figure]].map((number) => number.toFixed(1)),
    );
    console.log(`| ${title} | ${cells.join(' | ')} |`);
  }
}
