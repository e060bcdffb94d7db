// Loaded before each contender, so that all of them, Tenon too, get this folder's better-sqlite3 and pg.
import { registerHooks } from 'node:module';

const DRIVERS = new Set(['better-sqlite3', 'pg']);

registerHooks({
  resolve: (specifier, context, next) =>
    next(specifier, DRIVERS.has(specifier) ? { ...context, parentURL: import.meta.url } : context),
});
