import type { ResolveHook } from 'node:module';

/** Hands an example's query string on to its fixtures, so that each example evaluates them anew. */
export const resolve: ResolveHook = (specifier, context, next) => {
  const isFixture = specifier.startsWith('.') && !specifier.includes('/runtime/');
  return next(isFixture && context.parentURL ? specifier + new URL(context.parentURL).search : specifier, context);
};
