import type {
  DynamicModule,
  FactoryProvider,
  ModuleMetadata,
  NestModule,
  OnApplicationShutdown,
  Provider,
} from '@nestjs/common';
import { Inject } from '@nestjs/common';
import { APP_INTERCEPTOR, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { type ConnectOptions, connect, type EntityClass, MappingError, Orm, Repository, Session } from 'tenon-orm';
import { badOptions } from 'tenon-orm/internal';
import { currentSession } from './current-session.js';
import { RequestScopes, type ScopeOptions } from './request-scopes.js';
import { DEFAULT_NAME, getOrmToken, getRepositoryToken, getSessionToken, type RepositoryTarget } from './tokens.js';

/** The options of `connect`, and those of each request's scope. */
export interface TenonModuleOptions extends ConnectOptions, ScopeOptions {}

/** For `forRootAsync`. `imports` and `inject` are those of any factory provider in Nest. */
export interface TenonModuleAsyncOptions extends Pick<ModuleMetadata, 'imports'>, Pick<FactoryProvider, 'inject'> {
  /** Tells this database from the others. It is needed before the factory can run, so it stands here. */
  readonly name?: string;
  /** Gets the providers that `inject` lists, and gives what `forRoot` takes. It runs once, at start-up. */
  // biome-ignore lint/suspicious/noExplicitAny: Nest passes whatever `inject` lists
  readonly useFactory: (...injected: any[]) => TenonModuleOptions | Promise<TenonModuleOptions>;
}

const OPTIONS = Symbol('the options of TenonModule');

const databaseNames = new WeakMap<object, string>();

/** Connects a Nest application to a database, and gives each request a scope. */
// biome-ignore lint/complexity/noStaticOnlyClass: Nest knows a module by its class
export class TenonModule {
  /** Import it once for each database. It is global. */
  static forRoot(options: TenonModuleOptions): DynamicModule {
    return TenonModule.forRootAsync({ name: options?.name, useFactory: () => options });
  }

  /** As `forRoot`, with options that come from other providers. */
  static forRootAsync({ name = DEFAULT_NAME, imports, inject, useFactory }: TenonModuleAsyncOptions): DynamicModule {
    const ormToken = getOrmToken(name);
    const shared: Exclude<Provider, NewableFunction>[] = [
      {
        provide: ormToken,
        inject: [OPTIONS, ModulesContainer],
        useFactory: (options, modules) => {
          checkImportedOnce(name, modules);
          return connectAs(name, options);
        },
      },
      { provide: getSessionToken(name), inject: [ormToken], useFactory: currentSession },
    ];
    if (name === DEFAULT_NAME)
      shared.push({ provide: Orm, useExisting: ormToken }, { provide: Session, useExisting: getSessionToken() });

    return {
      module: databaseModule(name),
      global: true,
      imports,
      providers: [
        ...shared,
        { provide: OPTIONS, inject, useFactory },
        {
          provide: RequestScopes,
          inject: [ormToken, OPTIONS],
          useFactory: (orm, options) => new RequestScopes(orm, options),
        },
        { provide: APP_INTERCEPTOR, useExisting: RequestScopes },
      ],
      exports: shared.map(({ provide }) => provide),
    };
  }

  /** Provides the repositories of these entities, and these classes that extend `repositoryFor`. */
  static forFeature(targets: readonly RepositoryTarget[], name: string = DEFAULT_NAME): DynamicModule {
    const providers = targets.flatMap((target): Exclude<Provider, NewableFunction>[] => {
      const token = getRepositoryToken(target, name);
      const made = {
        inject: [getOrmToken(name)],
        useFactory: (orm: Orm): object => orm.repository(target as EntityClass),
      };
      // A class is a token itself. Overriding it overrides both ways to inject it.
      return target.prototype instanceof Repository && name === DEFAULT_NAME
        ? [
            { provide: target, ...made },
            { provide: token, useExisting: target },
          ]
        : [{ provide: token, ...made }];
    });
    return { module: TenonModule, providers, exports: providers.map(({ provide }) => provide) };
  }
}

/** Nest would give each provider one of the two, by the order of the imports. */
function checkImportedOnce(name: string, modules: ModulesContainer): void {
  if ([...modules.values()].filter(({ metatype }) => databaseNames.get(metatype) === name).length < 2) return;
  throw new MappingError([
    `TenonModule.forRoot: It is imported twice for the database "${name}". Import it once, in the root module, or give each database a name of its own.`,
  ]);
}

function connectAs(name: string, given: TenonModuleOptions): Promise<Orm> {
  const { context, disconnectGraceMs, ...options } = given ?? {};
  const problems = badOptions({ context, disconnectGraceMs }, { context: 'function', disconnectGraceMs: 'count' });
  if (problems.length > 0) throw new MappingError(problems.map((problem) => `TenonModule.forRoot: ${problem}`));
  if (options.name === undefined || options.name === name) return connect({ ...options, name });
  throw new MappingError([
    `forRootAsync: Its factory gives the name "${options.name}". Give the name beside useFactory.`,
  ]);
}

/** A class for each database, so that Nest never takes two for one module. */
function databaseModule(name: string): DynamicModule['module'] {
  class TenonDatabaseModule implements NestModule, OnApplicationShutdown {
    readonly #scopes: RequestScopes;
    readonly #host: HttpAdapterHost;

    constructor(scopes: RequestScopes, host: HttpAdapterHost) {
      this.#scopes = scopes;
      this.#host = host;
    }

    /** Straight on the adapter, which no route pattern, global prefix or version can get past. */
    configure(): void {
      this.#host.httpAdapter.use(this.#scopes.middleware);
    }

    /** Nest calls this last, when the server has answered its requests. */
    onApplicationShutdown(): Promise<void> {
      return this.#scopes.orm.close();
    }
  }
  Inject(RequestScopes)(TenonDatabaseModule, undefined, 0);
  Inject(HttpAdapterHost)(TenonDatabaseModule, undefined, 1);
  databaseNames.set(TenonDatabaseModule, name);
  return TenonDatabaseModule;
}
