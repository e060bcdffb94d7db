export { createSchema } from './create-schema.js';
export { diffSchema } from './diff/plan.js';
export type { Rename } from './diff/renames.js';
export { type IntrospectOptions, introspect } from './introspect.js';
export { type BaselineOptions, baseline, markMigration } from './migrations/baseline.js';
export {
  type CreateMigrationOptions,
  createMigration,
  type GenerateMigrationOptions,
  generateMigration,
  type WrittenMigration,
} from './migrations/generate.js';
export {
  type MigrateOptions,
  type MigrationProgress,
  type MigrationRun,
  migrate,
  type RevertOptions,
  revertMigrations,
} from './migrations/migrate.js';
export type { MigrationContext } from './migrations/migration.js';
export type { DirectoryOptions } from './migrations/options.js';
export { type MigrationStatus, migrationStatus } from './migrations/status.js';
export type {
  DatabaseCheck,
  DatabaseColumn,
  DatabaseConstraint,
  DatabaseDomain,
  DatabaseEnum,
  DatabaseForeignKey,
  DatabaseIndex,
  DatabaseSchema,
  DatabaseTable,
  DatabaseType,
  DatabaseView,
  IndexTerm,
  QualifiedName,
  TypeReading,
} from './model/schema.js';
