import type { Target } from './include.js';
import type { PropertyName, Scalar } from './rows/row-types.js';

type Bare = string | number | bigint;

type MergeValue<V> = unknown extends V
  ? unknown
  : V extends bigint
    ? Bare
    : V extends Date | Uint8Array
      ? V | string
      : V extends Scalar | null | undefined
        ? V
        : V extends Iterable<unknown>
          ? V | readonly MergeValue<Target<V>>[]
          : V | MergeData<V> | Bare;

/** Some properties of an entity, as values or in the form that `serialize` gives. A relation also takes a key. */
export type MergeData<T> = { readonly [K in PropertyName<T>]?: MergeValue<T[K]> };
