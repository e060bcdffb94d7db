import type { IncomingMessage, ServerResponse } from 'node:http';
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { concatMap, concatWith, defer, ignoreElements, Observable, tap } from 'rxjs';
import { type Orm, type SessionContext, SessionError } from 'tenon-orm';
import { currentScope, openScope } from 'tenon-orm/internal';
import { RequestScope, type Scope } from './request-scope.js';

/** What `TenonModule` takes beyond the options of `connect`. */
export interface ScopeOptions {
  /** Makes the context of a request's session, before any guard runs. A guard can add to `session.context`. */
  context?(request: IncomingMessage): SessionContext;
  /** How long a handler may go on using its session after its client has gone. 5,000 unless given. */
  readonly disconnectGraceMs?: number;
}

/** What `@Sse()` records on a handler. */
const SSE_METADATA = '__sse__';

/** Opens a scope before a request's guards, and checks it before the response is sent. */
export class RequestScopes implements NestInterceptor {
  readonly orm: Orm;
  readonly #options: ScopeOptions;
  readonly #requests = new WeakMap<IncomingMessage | Scope, RequestScope>();

  constructor(orm: Orm, options: ScopeOptions) {
    this.orm = orm;
    this.#options = options;
  }

  readonly middleware = (incoming: IncomingMessage, response: ServerResponse, next: () => void): void => {
    const scope = openScope(this.orm, { context: this.#contextOf(incoming) });
    const request = new RequestScope(scope, response, this.#options.disconnectGraceMs ?? 5000);
    this.#requests.set(incoming, request).set(scope, request);
    scope.enter(() => next());
  };

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = this.#requestOf(context);
    const isEventStream = Reflect.getMetadata(SSE_METADATA, context.getHandler()) === true;

    return new Observable((subscriber) => {
      // A message or an event has passed no middleware, and gets its scope here.
      const scope = request?.scope ?? openScope(this.orm);
      let hasFailed = false;
      const noteFailure = (): void => {
        hasFailed = true;
      };
      request?.startHandler();
      const handling = scope.enter(() =>
        checked(next.handle(), scope, isEventStream)
          .pipe(tap({ error: noteFailure }))
          .subscribe(subscriber),
      );
      return () => {
        handling.unsubscribe();
        if (request) request.endHandler(hasFailed);
        else void scope.close();
      };
    });
  }

  #contextOf(incoming: IncomingMessage): SessionContext {
    const context = this.#options.context?.(incoming);
    if (context instanceof Promise)
      throw new SessionError('The context of TenonModule cannot be async. Add to session.context in a guard instead.');
    if (context !== undefined && typeof context !== 'object')
      throw new SessionError(
        `The context of TenonModule must return an object, such as { tenant }, not a ${typeof context}.`,
      );
    // A copy, or what a guard adds to a shared object would reach other requests.
    return { ...context };
  }

  #requestOf(context: ExecutionContext): RequestScope | undefined {
    const type = context.getType<string>();
    if (type === 'http') {
      // Not by the async context: middleware that calls back from a shared pool arrives in that of another request.
      const request = context.switchToHttp().getRequest();
      return this.#requests.get(request.raw ?? request);
    }
    const current = type === 'graphql' ? currentScope(this.orm) : undefined;
    const request = current && this.#requests.get(current);
    return request?.hasEnded ? undefined : request;
  }
}

/** Holds each result back until the scope has passed its check. Events may report on work that is still under way. */
function checked(results: Observable<unknown>, scope: Scope, isEventStream: boolean): Observable<unknown> {
  const check = async (result?: unknown): Promise<unknown> => {
    await scope.check();
    return result;
  };
  return results.pipe(
    isEventStream ? concatWith(defer(check).pipe(ignoreElements())) : concatMap((result) => check(result)),
  );
}
