import { type ConnectOptions, connect, type Driver, type Orm } from 'tenon-orm';
import { type Model, modelOf } from 'tenon-orm/internal';
import { CommandError } from '../command-error.js';
import { warn } from '../terminal/output.js';
import { Loader } from '../typescript/loader.js';
import { type Config, checkSameCopy, findConfig, readConfig } from './config.js';
import { type DatabaseUrl, driverFor, parseUrl } from './database-url.js';
import { loadEnvFile } from './env-file.js';

/** The flags that say where things are. */
interface Places {
  readonly config?: string;
  readonly url?: string;
  readonly tsconfig?: string;
  readonly dir?: string;
}

interface Needs {
  readonly entities?: boolean;
  /** Whether a SQLite file that is missing is to be created. Otherwise its path is taken for a mistake. */
  readonly mayCreate?: boolean;
  /** Whether DATABASE_URL stands in for a config that fails, as one does whose entities are yet to be written. */
  readonly mayLackConfig?: boolean;
}

/** The user's project in the working directory. Its config is loaded only once something is needed from it. */
export class Project {
  readonly loader: Loader;
  readonly #places: Places;
  readonly #configPath: string | undefined;
  #config: Promise<Config> | undefined;

  private constructor(places: Places) {
    this.#places = places;
    this.#configPath = findConfig(places.config);
    this.loader = new Loader(places.tsconfig);
  }

  static async open(places: Places): Promise<Project> {
    await loadEnvFile('.env');
    const project = new Project(places);
    // A config that builds its driver from the variable has to load, though --url replaces that driver.
    if (project.givenUrl) process.env.DATABASE_URL ||= places.url;
    return project;
  }

  get configPath(): string | undefined {
    return this.#configPath;
  }

  get givenUrl(): DatabaseUrl | undefined {
    return this.#places.url === undefined ? undefined : parseUrl(this.#places.url, '--url');
  }

  get environmentUrl(): DatabaseUrl | undefined {
    return process.env.DATABASE_URL ? parseUrl(process.env.DATABASE_URL, 'DATABASE_URL') : undefined;
  }

  /** The folder of the migrations, unless it is the default. */
  async directory(): Promise<string | undefined> {
    return this.#places.dir ?? (await this.#readConfig())?.migrations;
  }

  async model(): Promise<Model> {
    const mapping = await this.#mapping();
    return modelOf({ ...mapping, driver: mapping.driver ?? ANY_ENGINE });
  }

  async withOrm<R>(needs: Needs, work: (orm: Orm) => Promise<R>): Promise<R> {
    // Without the entities, a fault in the mapping cannot hold up a migration.
    const mapping = needs.entities ? await this.#mapping() : { entities: [] };
    const found = await this.#driver(needs);
    const driver = needs.mayCreate ? found : (found.existing?.() ?? found);
    // The application's log would go to stdout, amid the result.
    const orm = await connect({ ...mapping, driver, log: false, onStatement: undefined });
    try {
      return await work(orm);
    } finally {
      await orm.close();
    }
  }

  async #driver({ mayLackConfig }: Needs): Promise<Driver> {
    if (this.givenUrl) return driverFor(this.givenUrl);
    const config = await this.#readConfig()?.catch((cause: Error) => {
      if (!mayLackConfig) throw cause;
      if (!this.environmentUrl)
        throw new CommandError(`${cause.message}\nTo do without the config, pass --url.`, { cause });
      warn(`${cause.message}\nThe database is taken from DATABASE_URL instead.`);
    });
    if (config?.options.driver) return config.options.driver;
    if (this.environmentUrl) return driverFor(this.environmentUrl);
    throw new CommandError(
      `No database is named. Pass --url, set DATABASE_URL, or give ${this.#configPath ?? 'tenon.config.ts'} a driver.`,
    );
  }

  async #mapping(): Promise<Omit<ConnectOptions, 'driver'> & Config['options']> {
    if (this.#configPath) checkSameCopy(this.#configPath);
    const config = await this.#readConfig();
    if (config) return config.options as ConnectOptions;
    throw new CommandError(
      `There is no tenon.config.ts in ${process.cwd()} to name the entities. Run "tenon init", or pass --config.`,
    );
  }

  #readConfig(): Promise<Config> | undefined {
    if (this.#configPath) this.#config ??= readConfig(this.#configPath, this.loader);
    return this.#config;
  }
}

/** As much of a driver as building a model takes. */
const ANY_ENGINE = {
  hasSchemas: true,
  ignoresCase: false,
  review: () => [],
  open: () => Promise.reject(new CommandError('No database is named.')),
} satisfies Omit<Driver, 'dialect'> as unknown as Driver;
