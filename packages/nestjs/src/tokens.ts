import { type EntityClass, MappingError, type RepositoryClass } from 'tenon-orm';

// Nest prints a token that it cannot resolve, so each one says what to add.

export const DEFAULT_NAME = 'default';

/** An entity, for its plain repository, or a class of your own that extends `repositoryFor`. */
export type RepositoryTarget = EntityClass | RepositoryClass<object>;

const repositoryTokens = new WeakMap<RepositoryTarget, Map<string, symbol>>();

/** The provider of a database's `Orm`. The class `Orm` stands for that of the unnamed database too. */
export function getOrmToken(name: string = DEFAULT_NAME): symbol {
  return rootToken('Orm', name);
}

/** The provider that `@InjectSession` asks for. */
export function getSessionToken(name: string = DEFAULT_NAME): symbol {
  return rootToken('Session', name);
}

/** The provider that `@InjectRepository` asks for, to override in a testing module. */
export function getRepositoryToken(target: RepositoryTarget, name: string = DEFAULT_NAME): symbol {
  if (typeof target !== 'function') {
    throw new MappingError([
      `A repository is named by its entity or its class, but got ${String(target)}. Check the import; files that import each other can cause this.`,
    ]);
  }
  const tokens = repositoryTokens.get(target) ?? new Map<string, symbol>();
  const call = `TenonModule.forFeature([${target.name}]${name === DEFAULT_NAME ? '' : `, '${name}'`})`;
  const token = tokens.get(name) ?? Symbol(`the repository for ${target.name}: add ${call} to the module's imports`);
  repositoryTokens.set(target, tokens.set(name, token));
  return token;
}

export function rootCall(name: string): string {
  return `TenonModule.forRoot({ ${name === DEFAULT_NAME ? '' : `name: '${name}', `}driver, entities })`;
}

function rootToken(subject: string, name: string): symbol {
  return Symbol.for(`Tenon's ${subject}: add ${rootCall(name)} to the root module's imports`);
}
