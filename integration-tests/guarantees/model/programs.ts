import fc from 'fast-check';
import { oneIn } from './blueprint.js';
import { EDITS } from './edits.js';

/** The numbers choose among whatever exists when the step runs, so that any shortened program is still one. */
export type Step =
  | { readonly do: keyof typeof EDITS; readonly with: readonly number[] }
  | { readonly do: 'flush' | 'commit'; readonly ifFails: 'mend' | 'go on' | 'roll back' }
  | { readonly do: 'rollback' }
  | { readonly do: 'savepoint'; readonly steps: readonly Step[]; readonly throws: boolean };

/** The steps of one session. It ends with a commit, and the next program finds what it stored. */
export type Program = readonly Step[];

const WEIGHTS: Record<string, number> = { create: 5, move: 4, pair: 2, remove: 3, load: 2 };

const edit: fc.Arbitrary<Step> = fc.record({
  do: fc.oneof(
    ...Object.keys(EDITS).map((name) => ({ arbitrary: fc.constant(name as never), weight: WEIGHTS[name] ?? 1 })),
  ),
  with: fc.noBias(fc.array(fc.nat(59), { minLength: 4, maxLength: 4 })),
});

const write = (kind: 'flush' | 'commit'): fc.Arbitrary<Step> =>
  fc.record({ do: fc.constant(kind), ifFails: fc.constantFrom('mend', 'mend', 'mend', 'go on', 'roll back') });

function savepoint(depth: number): fc.Arbitrary<Step> {
  const step = fc.oneof(
    { arbitrary: edit, weight: 10 },
    { arbitrary: write('flush'), weight: 2 },
    ...(depth > 1 ? [{ arbitrary: savepoint(depth - 1), weight: 1 }] : []),
  );
  return fc.record({ do: fc.constant('savepoint'), steps: fc.array(step, { maxLength: 6 }), throws: oneIn(2) });
}

export const programs: fc.Arbitrary<Program> = fc.array(
  fc.oneof(
    { arbitrary: edit, weight: 50 },
    { arbitrary: write('flush'), weight: 7 },
    { arbitrary: write('commit'), weight: 3 },
    { arbitrary: savepoint(2), weight: 2 },
    { arbitrary: fc.constant<Step>({ do: 'rollback' }), weight: 1 },
  ),
  { minLength: 1, maxLength: 40, size: 'max' },
);
