import type { OptionKinds } from '../errors/bad-options.js';
import { badOptions } from '../errors/bad-options.js';
import { SessionError } from '../errors/errors.js';
import { sortOf } from '../errors/wording.js';
import type { SessionContext } from '../query/visibility.js';
import { Visibility } from '../query/visibility.js';
import type { Runtime } from './runtime.js';
import { Session } from './session.js';
import { SessionCore } from './session-core.js';

/** What `orm.session` and `orm.run` take. They override the defaults that `connect` was given. */
export interface SessionOptions {
  /** Flushes before every query, so that queries see pending changes. That opens a transaction. */
  readonly autoFlush?: boolean;
  /** What filters and hooks know of whom the session works for, such as a tenant. */
  readonly context?: SessionContext;
  /** Filters that do not apply in this session, to reads or to writes. For work that spans tenants. */
  readonly withoutFilters?: readonly string[];
  /**
   * With 'replica', reads outside a transaction go to a replica, and may miss recent commits. That ends when the
   * session first writes. 'primary' unless given.
   */
  readonly readFrom?: 'primary' | 'replica';
}

export const READ_FROM: readonly string[] = ['primary', 'replica'];

export const SESSION_OPTIONS: OptionKinds<SessionOptions> = {
  autoFlush: 'boolean',
  context: 'any',
  withoutFilters: 'array',
  readFrom: READ_FROM,
};

const SEES_THE_USUAL = new Visibility(undefined);

export function checkSessionOptions<Options extends SessionOptions>(
  options: Options | undefined,
  kinds: OptionKinds<Options>,
): void {
  if (options === undefined) return;
  const [problem] = badOptions(options, kinds);
  if (problem) throw new SessionError(problem);
  const { context } = options;
  if (context !== undefined && (typeof context !== 'object' || context === null))
    throw new SessionError(`The context is an object, such as { tenantId }, but got ${sortOf(context)}.`);
}

/** `options` are checked already, and override the connection's `defaults`. */
export function openSession(
  runtime: Runtime,
  defaults: SessionOptions,
  options: SessionOptions = defaults,
): SessionCore {
  if (runtime.isClosed) throw new SessionError('The ORM is closed. Connect again to open a session.');
  const { autoFlush = defaults.autoFlush, readFrom = defaults.readFrom, context, withoutFilters: filters } = options;
  const usual = context ? new Visibility(context) : SEES_THE_USUAL;
  const core = new SessionCore(
    runtime,
    autoFlush === true,
    filters ? usual.lifted(runtime.model, { filters }, false) : usual,
  );
  core.transaction.mayReadReplica = readFrom === 'replica';
  core.session = new Session(core);
  return core;
}
