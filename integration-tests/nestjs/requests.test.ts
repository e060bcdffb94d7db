// biome-ignore-all lint/style/useImportType: Nest injects by the types of parameters
import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  Body,
  type CallHandler,
  type CanActivate,
  Controller,
  type ExecutionContext,
  Get,
  HttpCode,
  Injectable,
  type MiddlewareConsumer,
  Module,
  Param,
  ParseIntPipe,
  Post,
  UseGuards,
} from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR } from '@nestjs/core';
import { tap } from 'rxjs';
import { type Repository, Session, sql } from 'tenon-orm';
import { InjectRepository, InjectSession, TenonExceptionFilter, Transactional } from 'tenon-orm/nestjs';
import { expect, test } from 'vitest';
import { Account, AccountRepository, account } from '../scopes/accounts.js';
import { NoteRepository, note } from '../scopes/notes.js';
import { onEachPlatform, PATIENT, serve } from './application.js';

@Injectable()
class Accounts {
  constructor(@InjectRepository(Account) private readonly accounts: Repository<Account>) {}

  @Transactional()
  async open(name: string) {
    const opened = account(name);
    this.accounts.save(opened);
    return opened;
  }
}

@Controller('accounts')
class AccountsController {
  constructor(
    private readonly service: Accounts,
    private readonly accounts: AccountRepository,
    private readonly session: Session,
  ) {}

  @Post()
  open(@Body('name') name: string) {
    return this.service.open(name);
  }

  @Transactional()
  @Post('above')
  @HttpCode(202)
  async above(@Body('names') names: string[]) {
    for (const name of names) await this.service.open(name);
  }

  @Post('below')
  @HttpCode(202)
  @Transactional()
  async below(@Body('names') names: string[]) {
    for (const name of names) await this.service.open(name);
  }

  @Post('forgetful')
  async forgetful(@Body('flush') flush: boolean) {
    this.accounts.save(account('lost'));
    if (flush) await this.accounts.flush();
    return {};
  }

  @Post('unawaited')
  unawaited() {
    this.accounts.save(account('ann'));
    void this.session.commit();
  }

  @Get('broken')
  broken() {
    return this.session.execute(sql`select * from secret_table`);
  }

  @Get(':id')
  get(@Param('id', ParseIntPipe) id: number) {
    return this.accounts.getOrThrow(id);
  }
}

@Injectable()
class TenantGuard implements CanActivate {
  constructor(@InjectSession() private readonly session: Session) {}

  async canActivate(context: ExecutionContext) {
    await nextTurn();
    const { tenant } = context.switchToHttp().getRequest<IncomingMessage>().headers;
    if (tenant) this.session.context.tenant = tenant;
    return true;
  }
}

@Controller('notes')
@UseGuards(TenantGuard)
class NotesController {
  constructor(private readonly notes: NoteRepository) {}

  @Post()
  @Transactional({ retries: 2 })
  async add(@Body('text') text: string) {
    this.notes.save(note(text));
  }

  @Post('edit')
  @Transactional()
  async edit(@Body() body: { id: number; text: string; version: number }) {
    await this.notes.merge(body);
  }

  @Get()
  list() {
    return this.notes.texts();
  }
}

const shop = { controllers: [AccountsController, NotesController], providers: [Accounts] };
const as = (tenant: string) => ({ headers: { tenant } });

onEachPlatform('a request', (platform) => {
  test('is answered after its commit, with the keys filled in', async () => {
    const { ask, names, logged } = await serve(platform, shop);
    expect(await ask('accounts', { name: 'ann' })).toEqual([201, { id: 1, name: 'ann', balance: 0 }]);
    expect(await names()).toEqual(['ann']);
    expect(await ask('accounts/1')).toEqual([200, { id: 1, name: 'ann', balance: 0 }]);
    expect(logged).toEqual([]);
  });

  test('is one transaction across services, with @Transactional above or below the route', async () => {
    const { ask, names } = await serve(platform, shop);
    for (const route of ['above', 'below']) {
      expect(await ask(`accounts/${route}`, { names: [`${route} 1`, `${route} 2`] })).toEqual([202, undefined]);
      expect((await ask(`accounts/${route}`, { names: ['lost', `${route} 1`] }))[0]).toBe(500);
    }
    expect(await names()).toEqual(['above 1', 'above 2', 'below 1', 'below 2']);
  });

  test('gets a 500 if it forgets to commit, and waits for a commit that it did not await', async () => {
    const { ask, names, logged, released } = await serve(platform, shop);
    for (const flush of [false, true]) expect((await ask('accounts/forgetful', { flush }))[0]).toBe(500);
    await released();
    expect(logged).toEqual(Array(2).fill(expect.stringContaining('never committed')));
    expect((await ask('accounts/unawaited', {}))[0]).toBe(201);
    expect(await names()).toEqual(['ann']);
  });

  test('has the tenant that its guard set, among others that overlap it', async () => {
    const shared = {};
    const { ask } = await serve(platform, shop, { context: () => shared });
    const tenants = [...'abcdefgh'];
    await Promise.all(tenants.map((tenant) => ask('notes', { text: tenant.repeat(20_000) }, as(tenant))));
    expect(await Promise.all(tenants.map((tenant) => ask('notes', undefined, as(tenant))))).toEqual(
      tenants.map((tenant) => [200, [tenant.repeat(20_000)]]),
    );
    expect((await ask('notes'))[0]).toBe(500);
  });

  test('gets its context from the module, which refuses an async one and a bare value', async () => {
    const context = ({ headers }: IncomingMessage) =>
      headers.org ? { tenant: headers.org } : ((headers.bare as never) ?? Promise.resolve({}));
    const { ask, rows, logged } = await serve(platform, shop, { context });
    await ask('notes', { text: 'one' }, { headers: { org: 'acme' } });
    expect(await rows('select tenant from note')).toEqual([{ tenant: 'acme' }]);
    expect((await ask('accounts/1'))[0]).toBe(500);
    expect((await ask('accounts/1', undefined, { headers: { bare: 'acme' } }))[0]).toBe(500);
    expect(logged).toEqual([expect.stringContaining('cannot be async'), expect.stringContaining('return an object')]);
  });

  test('has one session in its middleware, guard and handler', async () => {
    const seen = new Set<Account>();
    @Injectable()
    class Look {
      constructor(private readonly session: Session) {}
      async canActivate() {
        return !!seen.add(await this.session.getOrThrow(Account, 1));
      }
      async use(_: unknown, __: unknown, next: () => void) {
        await this.canActivate();
        next();
      }
    }
    @Controller('look')
    class LookController {
      constructor(private readonly session: Session) {}
      @Post()
      @UseGuards(Look)
      async look() {
        return seen.has(await this.session.getOrThrow(Account, 1));
      }
    }
    @Module({ controllers: [LookController] })
    class LookModule {
      configure(consumer: MiddlewareConsumer) {
        consumer.apply(Look).forRoutes(LookController);
      }
    }
    const { ask, run } = await serve(platform, { imports: [LookModule] });
    await run(`insert into account (name, balance) values ('ann', 0)`);
    expect([await ask('look', {}), seen.size]).toEqual([[201, true], 1]);
    expect([await ask('look', {}), seen.size]).toEqual([[201, true], 2]);
  });

  test('keeps its session in the handler after middleware that loses the async context', async () => {
    const elsewhere = new AsyncResource('a shared pool');
    @Controller('whose')
    class WhoseController {
      constructor(private readonly session: Session) {}
      @Get()
      whose() {
        return this.session.context;
      }
    }
    @Module({ controllers: [WhoseController] })
    class LosingModule {
      configure(consumer: MiddlewareConsumer) {
        consumer
          .apply((_: unknown, __: unknown, next: () => void) => elsewhere.runInAsyncScope(next))
          .forRoutes(WhoseController);
      }
    }
    const { ask } = await serve(platform, { imports: [LosingModule] }, { context: () => ({ tenant: 'a' }) });
    expect(await ask('whose')).toEqual([200, { tenant: 'a' }]);
  });

  test('logs work that was left after its handler', async () => {
    const useFactory = (session: Session) => ({
      intercept: (_: unknown, next: CallHandler) => next.handle().pipe(tap(() => session.save(account('audit')))),
    });
    const providers = [Accounts, { provide: APP_INTERCEPTOR, inject: [Session], useFactory }];
    const { ask, logged } = await serve(platform, { ...shop, providers });
    expect((await ask('accounts', { name: 'ann' }))[0]).toBe(201);
    await expect.poll(() => logged, PATIENT).toEqual([expect.stringContaining('never committed')]);
  });

  test('gets 400, 404 and 409 from the filter, and a plain 500 for the rest', async () => {
    const providers = [Accounts, { provide: APP_FILTER, useClass: TenonExceptionFilter }];
    const { ask, logged } = await serve(platform, { ...shop, providers });
    await ask('accounts', { name: 'ann' });
    await ask('notes', { text: 'one' }, as('a'));
    const edit = () => ask('notes/edit', { id: 1, text: String(Math.random()), version: 1 }, as('a'));
    expect(await ask('accounts', { name: 7 })).toMatchObject([
      400,
      { code: 'VALIDATION', issues: [{ property: 'name' }] },
    ]);
    expect(await ask('accounts/9')).toEqual([
      404,
      { statusCode: 404, code: 'NOT_FOUND', message: 'It does not exist.' },
    ]);
    expect(await ask('accounts', { name: 'ann' })).toMatchObject([
      409,
      { code: 'UNIQUE_VIOLATION', properties: ['name'] },
    ]);
    expect([await edit(), await edit()]).toMatchObject([
      [201, undefined],
      [409, { code: 'OPTIMISTIC_LOCK' }],
    ]);
    expect(logged).toEqual([]);
    expect(await ask('accounts/broken')).toEqual([500, { statusCode: 500, message: 'Internal server error' }]);
    expect(logged).toEqual([expect.stringContaining('secret_table')]);
  });
});
