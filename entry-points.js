/** Each entry point of the package, and where tsc writes its module. package.json exports them from dist/. */
export const ENTRY_POINTS = {
  index: 'build/core/index',
  driver: 'build/core/driver',
  sqlite: 'build/sqlite/index',
  postgres: 'build/postgres/index',
  schema: 'build/schema/index',
  search: 'build/search/index',
  nestjs: 'build/nestjs/index',
  'class-validator': 'build/class-validator/index',
  internal: 'build/core/internal',
  'internal-schema': 'build/schema/internal',
};
