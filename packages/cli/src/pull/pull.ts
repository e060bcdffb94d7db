import { MigrationError, type Orm } from 'tenon-orm';
import { badOptions, internalsOf, suggest } from 'tenon-orm/internal';
import { holdsType } from 'tenon-orm/internal/schema';
import { type DatabaseSchema, introspect } from 'tenon-orm/schema';
import { ConstraintNames } from './plan/constraint-names.js';
import { nameAll } from './plan/names.js';
import { findReferences } from './plan/references.js';
import { relationsOf } from './plan/relations.js';
import { postgresFindings } from './read/postgres-findings.js';
import { idOf, type Source, sourcesOf, type Warn } from './read/sources.js';
import { sqliteFindings } from './read/sqlite-findings.js';
import { columnTypeOf, type Findings } from './read/typing.js';
import { writeModules } from './write/modules.js';
import { saveFiles } from './write/save-files.js';

export interface PullOptions {
  /** The folder to write to. It is made if it is missing. */
  readonly out: string;
  /** PostgreSQL schemas to read beside those on the search path. */
  readonly schemas?: readonly string[];
  /** Overwrites files that exist. */
  readonly force?: boolean;
}

interface PullResult {
  /** The paths that were written, each starting with `out`. */
  readonly files: readonly string[];
  /** What was guessed, or could not be mapped in full. */
  readonly warnings: readonly string[];
}

/** Writes the entities of a database that exists. It changes nothing in that database. */
export async function pull(orm: Orm, options: PullOptions): Promise<PullResult> {
  const { out, schemas = [], force = false } = checked(options);
  const schema = await introspect(orm, { schemas });
  checkSchemas(orm, schemas, schema);
  const warnings: string[] = [];
  const warn: Warn = (message) => void warnings.push(message);
  const sources = sourcesOf(schema, warn);
  if (sources.length === 0)
    throw new MigrationError(
      'The database has no tables or views, so there is nothing to pull. Check the URL, and on PostgreSQL name the schema with --schema.',
    );

  const findings = await findingsOf(orm, sources, schema, warn);
  const references = findReferences(sources, findings.typings, warn);
  pinTypes(orm, findings);
  const relations = relationsOf(references, findings.typings);
  const entities = sources.filter((source) => !relations.links.some((link) => link.source === source));
  const used = [...findings.typings.values()].flatMap(({ nativeEnum }) => nativeEnum ?? []);
  const enums = [...new Map(used.map((type) => [idOf(type), type])).values()];
  const names = nameAll(entities, enums, relations);

  const plan = { ...findings, ...relations, names, constraintNames: new ConstraintNames(sources), warn };
  return { files: await saveFiles(out, writeModules(plan, enums), force), warnings };
}

function checked(options: PullOptions): PullOptions {
  const problems = badOptions(options, { out: 'any', schemas: 'array', force: 'boolean' });
  if (typeof options.out !== 'string' || options.out === '') problems.push('Name the folder to write to, with --out.');
  if (problems.length > 0) throw new MigrationError(`pull: ${problems.join(' ')}`);
  return options;
}

function checkSchemas(orm: Orm, wanted: readonly string[], { schemas }: DatabaseSchema): void {
  const missing = wanted.find((name) => !schemas.includes(name));
  if (missing === undefined) return;
  throw new MigrationError(
    isSqlite(orm)
      ? 'SQLite has no schemas. Leave out --schema.'
      : `The database has no schema "${missing}". ${suggest(missing, schemas)}`,
  );
}

async function findingsOf(orm: Orm, sources: Source[], { types }: DatabaseSchema, warn: Warn): Promise<Findings> {
  const session = orm.session();
  try {
    return await (isSqlite(orm)
      ? sqliteFindings(session, sources, warn)
      : postgresFindings(session, sources, types, warn));
  } finally {
    await session.close();
  }
}

/** Gives `sqlType` to each column whose declared type a migration would otherwise change. */
function pinTypes(orm: Orm, { typings }: Findings): void {
  for (const [column, typing] of typings)
    if (!column.namedType && column.type !== '' && !holdsType(orm, column, columnTypeOf(typing)))
      typings.set(column, { ...typing, sqlType: column.type });
}

function isSqlite(orm: Orm): boolean {
  return internalsOf(orm).database.dialect.name === 'sqlite';
}
