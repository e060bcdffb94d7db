// What `connect`, `Orm` and `Session` call. They reach it through deferred.ts alone.
export { describeEntity } from '../metadata/describe-entity.js';
export { describeChanges } from '../unit-of-work/describe-changes.js';
export { detectChanges } from '../unit-of-work/detect/detect-changes.js';
export { prepareDirect } from './direct-statement.js';
export { get, giveNull, throwNotFound } from './get.js';
export { clear, detach, reference, remove, restore, save, setLinked, statesOf } from './marks.js';
export { merge } from './merge/merge.js';
export { modelOf, openRuntime } from './open-runtime.js';
export { planUpsert } from './plan-upsert.js';
export { findReferrers } from './referrers.js';
export { refresh } from './refresh.js';
export { runTransaction } from './run-transaction.js';
export { runSavepoint } from './savepoint.js';
export { runInScope, Scope } from './scope.js';
export { checkSessionOptions, openSession, SESSION_OPTIONS } from './session-options.js';
export { runUpsert } from './upsert.js';
