import type { ServerResponse } from 'node:http';
import { Logger } from '@nestjs/common';
import type { openScope } from 'tenon-orm/internal';

export type Scope = ReturnType<typeof openScope>;

const logger = new Logger('Tenon');

/** Decides when the scope of one HTTP request closes: once its response has ended, and its handlers have too. */
export class RequestScope {
  readonly scope: Scope;
  readonly #response: ServerResponse;
  readonly #graceMs: number;
  /** GraphQL runs several for one request. */
  #handlers = 0;
  #hasEnded = false;
  #hasFailed = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(scope: Scope, response: ServerResponse, graceMs: number) {
    this.scope = scope;
    this.#response = response;
    this.#graceMs = graceMs;
    if (response.closed) this.#end();
    else response.once('close', () => this.#end());
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  startHandler(): void {
    this.#handlers++;
  }

  endHandler(hasFailed: boolean): void {
    this.#hasFailed ||= hasFailed;
    if (--this.#handlers === 0 && this.#hasEnded) void this.#close();
  }

  #end(): void {
    this.#hasEnded = true;
    if (this.#handlers === 0) void this.#close();
    // A client must not be able to stop a handler between two of its commits, nor a stuck one hold a connection.
    else this.#timer = setTimeout(() => this.#abandon(), this.#graceMs).unref();
  }

  #abandon(): void {
    logger.warn(
      `A handler still ran ${this.#graceMs} ms after its response had ended or its client had gone, so its session is closed and rolled back. Raise disconnectGraceMs, or give long work a scope of its own with orm.run(…).`,
    );
    void this.scope.close();
  }

  async #close(): Promise<void> {
    clearTimeout(this.#timer);
    try {
      // Middleware, outer interceptors and streams can leave work after the handler's check. Only the log can tell now.
      if (!this.#hasFailed && this.#response.writableEnded && this.#response.statusCode < 400) await this.scope.check();
    } catch (error) {
      logger.error(error);
    }
    await this.scope.close();
  }
}
