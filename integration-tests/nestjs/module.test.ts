import 'reflect-metadata';
import { Body, Controller, Injectable, Module, type ModuleMetadata, Post } from '@nestjs/common';
import { ExternalContextCreator } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { Test, type TestingModuleBuilder } from '@nestjs/testing';
import { Orm, type Repository, Session } from 'tenon-orm';
import {
  getOrmToken,
  getRepositoryToken,
  InjectOrm,
  InjectRepository,
  InjectSession,
  TenonModule,
  Transactional,
} from 'tenon-orm/nestjs';
import { createSchema } from 'tenon-orm/schema';
import { sqlite } from 'tenon-orm/sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Account, AccountRepository, account, openAccounts } from '../scopes/accounts.js';
import { Note, NoteRepository } from '../scopes/notes.js';
import { onEachEngine, sqliteEngine } from '../support/engines.js';
import { onEachPlatform, PATIENT, serve } from './application.js';

@Injectable()
class Accounts {
  constructor(
    readonly custom: AccountRepository,
    @InjectRepository(AccountRepository) readonly decorated: AccountRepository,
    @InjectRepository(Account) readonly plain: Repository<Account>,
  ) {}

  @Transactional()
  async open(...names: string[]) {
    for (const name of names) {
      this.plain.save(account(name));
      await this.custom.flush();
    }
  }
}

const inMemory = (name?: string) => TenonModule.forRoot({ name, driver: sqlite(':memory:'), entities: [Account] });
const feature = () => TenonModule.forFeature([Account, AccountRepository]);

async function compile(metadata: ModuleMetadata, adjust = (builder: TestingModuleBuilder) => builder) {
  const silent = { log() {}, warn() {}, error() {} };
  const module = await adjust(Test.createTestingModule(metadata)).setLogger(silent).compile();
  onTestFinished(() => module.close());
  return module.init();
}

onEachEngine('outside a request', (engine) => {
  test('@Transactional gives a method its scope, in each application of the process', async () => {
    const start = async () => {
      const db = await openAccounts(engine);
      @Module({ providers: [{ provide: 'driver', useValue: db.driver() }], exports: ['driver'] })
      class Settings {}
      const root = TenonModule.forRootAsync({
        imports: [Settings],
        inject: ['driver'],
        useFactory: async (driver) => ({ driver, entities: [Account] }),
      });
      return { ...db, service: (await compile({ imports: [root, feature()], providers: [Accounts] })).get(Accounts) };
    };
    const [a, b] = [await start(), await start()];
    await a.service.open('ann');
    await b.service.open('bob');
    await expect(a.service.open('lost', 'ann')).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
    expect([await a.names(), await b.names()]).toEqual([['ann'], ['bob']]);
    await expect(a.service.custom.count()).rejects.toThrow('add @Transactional()');
  });
});

onEachPlatform('a named database', (platform) => {
  test('has its own scope in each request, and its own transactions', async () => {
    @Controller('both')
    class BothController {
      constructor(
        private readonly live: AccountRepository,
        @InjectRepository(AccountRepository, 'archive') private readonly archived: AccountRepository,
        @InjectSession('archive') private readonly archive: Session,
        @InjectOrm('archive') readonly orm: Orm,
      ) {}

      @Post()
      @Transactional()
      @Transactional({ name: 'archive' })
      async add(@Body('name') name: string) {
        this.live.save(account(name));
        this.archived.save(account(`old ${name}`));
      }

      @Post('forgetful')
      @Transactional()
      async forgetful() {
        this.archive.save(account('lost'));
      }
    }
    const archive = await openAccounts(platform.engine);
    const { app, ask, names } = await serve(platform, {
      imports: [
        TenonModule.forRoot({ name: 'archive', driver: archive.driver(), entities: [Account] }),
        TenonModule.forFeature([AccountRepository], 'archive'),
      ],
      controllers: [BothController],
    });
    expect((await ask('both', { name: 'ann' }))[0]).toBe(201);
    expect((await ask('both/forgetful', {}))[0]).toBe(500);
    expect([await names(), await archive.names()]).toEqual([['ann'], ['old ann']]);
    expect(app.get(BothController).orm).toBe(app.get(getOrmToken('archive')));
  });
});

test('a repository from the injected session follows the scope, so a singleton can keep it', async () => {
  const module = await compile({ imports: [inMemory()] });
  const orm = module.get(Orm);
  await createSchema(orm);
  const kept = await orm.run(() => module.get(Session).repository(Account));
  await orm.transaction(() => kept.save(account('ann')));
  expect(await orm.run(() => kept.count())).toBe(1);
});

test('a handler of another transport gets a scope, which is checked and closed', async () => {
  @Injectable()
  class Listener {
    constructor(private readonly session: Session) {}
    async receive() {
      this.session.save(account('ann'));
      await this.session.flush();
    }
  }
  const module = await compile({ imports: [inMemory()], providers: [Listener] });
  await createSchema(module.get(Orm));
  const listener = module.get(Listener);
  const handler = module
    .get(ExternalContextCreator)
    .create(listener, listener.receive, 'receive', undefined, undefined, undefined, undefined, undefined, 'rpc');
  await expect(handler()).rejects.toThrow('never committed');
  await expect.poll(() => module.get(Orm).poolStatus().inUse, PATIENT).toBe(0);
});

test("a request made by Fastify's inject is closed too", async () => {
  @Controller('failing')
  class FailingController {
    constructor(private readonly accounts: AccountRepository) {}
    @Post()
    async fail() {
      this.accounts.save(account('lost'));
      await this.accounts.flush();
    }
  }
  const platform = { engine: sqliteEngine, adapter: () => new FastifyAdapter() };
  const { app, released, names } = await serve(platform, { controllers: [FailingController] });
  expect((await (app as NestFastifyApplication).inject({ method: 'POST', url: '/api/failing' })).statusCode).toBe(500);
  await released();
  expect(await names()).toEqual([]);
});

describe('a testing module', () => {
  test('overrides repositories, with no database', async () => {
    const [custom, plain] = [{ named: 'custom' }, { named: 'plain' }];
    const module = await compile({ imports: [feature()], providers: [Accounts] }, (builder) =>
      builder
        .overrideProvider(AccountRepository)
        .useValue(custom)
        .overrideProvider(getRepositoryToken(Account))
        .useValue(plain),
    );
    expect(module.get(Accounts)).toMatchObject({ custom, decorated: custom, plain });
  });

  test('runs a @Transactional method over fakes, given a stand-in for the ORM', async () => {
    const saved: Account[] = [];
    const fake = { save: (entity: Account) => saved.push(entity), flush() {} };
    const module = await compile({
      providers: [
        Accounts,
        ...[AccountRepository, getRepositoryToken(AccountRepository), getRepositoryToken(Account)].map((provide) => ({
          provide,
          useValue: fake,
        })),
        { provide: getOrmToken(), useValue: { transaction: (work: () => unknown) => work() } },
      ],
    });
    await module.get(Accounts).open('ann');
    expect(saved).toMatchObject([{ name: 'ann' }]);
  });
});

describe('a mistake in the wiring says what to add', () => {
  @Injectable()
  class Reader {
    constructor(@InjectRepository(Account, 'archive') readonly accounts: Repository<Account>) {}
  }
  @Injectable()
  class SessionUser {
    constructor(@InjectSession() readonly session: Session) {}
  }
  const named = { name: 'archive', driver: sqlite(':memory:'), entities: [Account] };

  test.each<[string, ModuleMetadata, string | RegExp]>([
    ['no forFeature', { providers: [Reader] }, "add TenonModule.forFeature([Account], 'archive') to"],
    ['no forRoot, for a repository', { imports: [feature()] }, 'add TenonModule.forRoot({ driver, entities }) to'],
    ['no forRoot, for a session', { providers: [SessionUser] }, 'add TenonModule.forRoot({ driver, entities }) to'],
    ['an unknown name', { imports: [TenonModule.forFeature([Account], 'old')] }, "forRoot({ name: 'old', driver"],
    ['a repository under providers', { providers: [AccountRepository] }, 'forFeature([…]), not in providers'],
    ['an entity that is not connected', { imports: [inMemory(), TenonModule.forFeature([Note])] }, /Note.*entities/],
    [
      'a repository class for one',
      { imports: [inMemory(), TenonModule.forFeature([NoteRepository])] },
      /Note.*entities/,
    ],
    [
      'a grace that no timer can wait for',
      { imports: [TenonModule.forRoot({ ...named, disconnectGraceMs: Number.POSITIVE_INFINITY })] },
      '"disconnectGraceMs" must be a whole number',
    ],
    [
      'a context that is no function',
      { imports: [TenonModule.forRoot({ ...named, context: { tenant: 7 } as never })] },
      '"context" must be a function',
    ],
    ['forRoot twice', { imports: [inMemory(), inMemory()] }, 'give each database a name'],
    [
      'a name from the factory',
      { imports: [TenonModule.forRootAsync({ useFactory: () => named })] },
      'beside useFactory',
    ],
  ])('%s', async (_, metadata, message) => {
    await expect(compile(metadata)).rejects.toThrow(message);
  });

  test('@Transactional with no database, or on a class', async () => {
    @Injectable()
    class Job {
      @Transactional()
      async run() {}
    }
    const module = await compile({ providers: [Job] });
    await expect(module.get(Job).run()).rejects.toThrow(/Job\.run.*Add TenonModule\.forRoot/);
    await expect(new Job().run()).rejects.toThrow('let Nest make the class');
    expect(() => Reflect.decorate([Transactional() as ClassDecorator], Job)).toThrow('on an async method');
  });

  test('a repository of an import that is still undefined', () => {
    expect(() => InjectRepository(undefined as never)).toThrow('files that import each other');
  });
});
