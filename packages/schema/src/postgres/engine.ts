import type { Engine } from '../engine.js';
import { declarationOf } from '../model/types.js';
import { alter } from './alter.js';
import { introspect } from './introspect.js';
import { probes } from './probes.js';
import { running } from './running.js';

export const postgresEngine: Engine = {
  name: 'postgres',
  // Not read-only, since a view is probed by making a temporary one.
  readingMode: { isolation: 'repeatable read' },
  introspect,
  holds: ({ reading }, type, dialect) => declarationOf(reading, dialect) === dialect.schema.columnType(type),
  fit: (_, wanted) => wanted,
  probes,
  alter,
  running,
};
