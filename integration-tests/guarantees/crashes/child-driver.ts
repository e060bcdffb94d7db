/** The bundle of a child program holds only the driver of its engine. */
export const driverAt =
  process.env.ENGINE === 'sqlite'
    ? (await import('tenon-orm/sqlite')).sqlite
    : (await import('tenon-orm/postgres')).postgres;
