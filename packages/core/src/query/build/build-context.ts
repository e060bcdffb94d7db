import { QueryError } from '../../errors/errors.js';
import type { Model } from '../../metadata/model.js';
import type { Cte } from '../../sql/tree.js';
import { Visibility } from '../visibility.js';

/** What all the callbacks of one statement share. */
export interface Build {
  /** Absent for a check, which can hold no subquery. */
  readonly model: Model | undefined;
  /** How many conditions callbacks made that nothing has taken up. */
  unused: number;
  /** The statement's WITH clause, in the order of dependence. */
  readonly ctes: Cte[];
  /** What each `cte()` has become in this statement, for each set of rows that its readers see. */
  opened: Map<Visibility, Map<object, unknown>> | undefined;
  /** Set where an entity is read from a table other than its own, whose keys would clash with tracked ones. */
  hasOtherTable: boolean;
  /** That of the select at hand. */
  visibility: Visibility;
  /** Set where any select sees more than the session does. */
  hasLifts: boolean;
}

/** Building is synchronous, so one variable is enough. */
let current: Build | undefined;

/** Runs the callbacks of a statement, and refuses the result if they dropped a condition. */
export function building<R>(model: Model | undefined, visibility: Visibility, work: (build: Build) => R): R {
  const outer = current;
  const build: Build = {
    model,
    unused: 0,
    ctes: [],
    opened: undefined,
    hasOtherTable: false,
    visibility,
    hasLifts: false,
  };
  current = build;
  try {
    const result = work(build);
    if (build.unused === 0) return result;
    throw new QueryError(
      'A condition was built and then dropped. JavaScript cannot apply &&, ||, ! or ?: to a query: use and(a, b), or(a, b) and not(a).',
    );
  } finally {
    current = outer;
  }
}

/** Builds a part of the statement that sees other rows than the rest. */
export function seeing<R>(visibility: Visibility, work: () => R): R {
  const build = current;
  if (!build) return work();
  const outer = build.visibility;
  build.visibility = visibility;
  try {
    return work();
  } finally {
    build.visibility = outer;
  }
}

export function currentVisibility(): Visibility {
  return current?.visibility ?? Visibility.ALL;
}

export function isBuilding(): boolean {
  return current !== undefined;
}

export function currentBuild(): Build & { readonly model: Model } {
  if (current?.model) return current as Build & { readonly model: Model };
  throw new QueryError(
    'A subquery can be used only inside the callback of a query, and not in a check. Move it there.',
  );
}

/** Counts a new condition as unused. Returns the build to give to `markUsed`. */
export function mustBeUsed(): Build | undefined {
  if (current) current.unused++;
  return current;
}

/** Only a use in the statement that made the condition counts. Returns whether this is one. */
export function markUsed(maker: Build): boolean {
  if (maker === current) maker.unused--;
  return maker === current;
}
