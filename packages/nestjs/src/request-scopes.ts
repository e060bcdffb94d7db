import type { IncomingMessage, ServerResponse } from 'node:http';
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { concatMap, Observable } from 'rxjs';
import type { Orm, SessionContext } from 'tenon-orm';
import { currentScope, openScope } from 'tenon-orm/driver';

export interface ScopeOptions {
  /** Makes the context of a request's session, before any guard runs. A guard can add to `session.context`. */
  context?(request: IncomingMessage): SessionContext;
  /** How long a handler may go on using its session after its client has gone. 5,000 unless given. */
  readonly disconnectGraceMs?: number;
}

type Scope = ReturnType<typeof openScope>;

interface Request {
  hasEnded: boolean;
  isHandling: boolean;
  timer: NodeJS.Timeout | undefined;
}

/** Opens a scope before a request's guards, checks it before the response is sent, and closes it after. */
export class RequestScopes implements NestInterceptor {
  readonly orm: Orm;
  readonly #options: ScopeOptions;
  readonly #requests = new WeakMap<Scope, Request>();

  constructor(orm: Orm, options: ScopeOptions) {
    this.orm = orm;
    this.#options = options;
  }

  readonly middleware = (incoming: IncomingMessage, response: ServerResponse, next: () => void): void => {
    const scope = openScope(this.orm, { context: this.#options.context?.(incoming) });
    const request: Request = { hasEnded: false, isHandling: false, timer: undefined };
    this.#requests.set(scope, request);

    const end = (): void => {
      request.hasEnded = true;
      // A client must not be able to stop a handler between two of its commits, nor a stuck one hold a connection.
      if (request.isHandling)
        request.timer = setTimeout(() => scope.close(), this.#options.disconnectGraceMs ?? 5000).unref();
      else void scope.close();
    };
    if (response.closed) end();
    else response.once('close', end);
    scope.enter(() => next());
  };

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const current = currentScope(this.orm);
    const request = current && this.#requests.get(current);
    // A message or an event has passed no middleware, and gets its scope here.
    const scope = current && request && (context.getType() === 'http' || !request.hasEnded) ? current : undefined;

    return new Observable((subscriber) => {
      const own = scope ?? openScope(this.orm);
      if (scope && request) request.isHandling = true;
      const checked = async (result: unknown): Promise<unknown> => {
        await own.check();
        return result;
      };
      const handling = own.enter(() => next.handle().pipe(concatMap(checked)).subscribe(subscriber));

      return () => {
        handling.unsubscribe();
        if (scope && request) {
          request.isHandling = false;
          clearTimeout(request.timer);
        }
        if (!scope || request?.hasEnded) void own.close();
      };
    });
  }
}
