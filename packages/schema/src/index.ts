export { createSchema } from './create-schema.js';
export { diffSchema } from './diff/plan.js';
export type { Rename } from './diff/renames.js';
export { holdsType, type IntrospectOptions, introspect } from './introspect.js';
export { type BaselineOptions, baseline, markMigration } from './migrations/baseline.js';
// For the command, and no part of the public interface.
export { decodeText } from './migrations/decode-text.js';
export {
  type CreateOptions,
  createMigration,
  type GenerateOptions,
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
export type { FolderOptions } from './migrations/options.js';
export { type MigrationStatus, migrationStatus } from './migrations/status.js';
export type {
  Check,
  Column,
  DatabaseSchema,
  EnumType,
  ForeignKey,
  Index,
  IndexTerm,
  Name,
  NamedType,
  Table,
  View,
} from './model/schema.js';
