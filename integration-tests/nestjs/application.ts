import 'reflect-metadata';
import type { INestApplication, LoggerService, ModuleMetadata } from '@nestjs/common';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';
import { Orm } from 'tenon-orm';
import { TenonModule, type TenonModuleOptions } from 'tenon-orm/nestjs';
import { createSchema } from 'tenon-orm/schema';
import { describe, expect, onTestFinished } from 'vitest';
import { Account, AccountRepository } from '../scopes/accounts.js';
import { Note, NoteRepository } from '../scopes/notes.js';
import { type Engine, postgresEngine, sqliteEngine } from '../support/engines.js';

export interface Platform {
  readonly engine: Engine;
  adapter(): ExpressAdapter | FastifyAdapter;
}

/** Declares the same tests for Express and Fastify, each on both engines. */
export function onEachPlatform(title: string, declare: (platform: Platform) => void): void {
  const adapters = {
    Express: () => new ExpressAdapter(),
    Fastify: () => new FastifyAdapter({ forceCloseConnections: 'idle' }),
  };
  for (const [name, adapter] of Object.entries(adapters))
    for (const engine of [sqliteEngine, postgresEngine])
      describe(`${title}, on ${name} and ${engine.name}`, () => declare({ engine, adapter }));
}

/** A listening application under the prefix /api, with accounts and notes, that lasts for the current test. */
export async function serve(
  { engine, adapter }: Platform,
  metadata: ModuleMetadata,
  options: Partial<TenonModuleOptions> = {},
  prepare?: (app: INestApplication) => void,
) {
  const storage = await engine.storage();
  const module = await Test.createTestingModule({
    ...metadata,
    imports: [
      TenonModule.forRoot({ driver: storage.driver(), entities: [Account, Note], ...options }),
      TenonModule.forFeature([Account, AccountRepository, NoteRepository]),
      ...(metadata.imports ?? []),
    ],
  }).compile();
  const logged: string[] = [];
  const keep = (message: unknown) => void logged.push(String(message));
  const logger: LoggerService = { log() {}, warn: keep, error: keep };
  const app = module.createNestApplication(adapter(), { logger });
  const orm = app.get(Orm);
  const leaving = new AbortController();
  onTestFinished(async () => {
    leaving.abort();
    app.getHttpServer().closeAllConnections();
    await app.close();
  });
  await createSchema(orm);
  app.setGlobalPrefix('api');
  prepare?.(app);
  await app.listen(0, '127.0.0.1');
  const url = `${await app.getUrl()}/api`;

  const send = (path: string, body?: unknown, init: RequestInit = {}) =>
    fetch(`${url}/${path}`, {
      signal: leaving.signal,
      ...init,
      ...(body !== undefined && {
        method: 'POST',
        body: JSON.stringify(body),
        headers: { 'content-type': 'application/json', ...init.headers },
      }),
    });
  return {
    ...storage,
    app,
    orm,
    logged,
    send,
    /** The status, and the parsed body. */
    async ask(...args: Parameters<typeof send>): Promise<[number, unknown]> {
      const response = await send(...args);
      const text = await response.text();
      return [response.status, text === '' ? undefined : JSON.parse(text)];
    },
    names: async () => (await storage.rows('select name from account order by name')).map(({ name }) => name),
    isHolding,
    released: () => expect.poll(async () => [orm.poolStatus().inUse, await isHolding()], PATIENT).toEqual([0, false]),
  };

  /** Whether the database itself sees an open transaction or cursor. */
  async function isHolding(): Promise<boolean> {
    if (engine.name === 'postgres') {
      const open = `select pid from pg_stat_activity
        where application_name = current_schema() and xact_start is not null`;
      return (await storage.rows(open)).length > 0;
    }
    await storage.run('pragma busy_timeout = 0');
    return (await storage.rows('pragma wal_checkpoint(truncate)'))[0].busy === 1;
  }
}

export const PATIENT = { timeout: 30_000, interval: 10 };
