import type { Engine } from '../engine.js';
import { alter } from './alter.js';
import { introspect } from './introspect.js';
import { probes } from './probes.js';
import { holds } from './read-type.js';
import { running } from './running.js';

export const sqliteEngine: Engine = {
  name: 'sqlite',
  readingMode: { readOnly: true },
  introspect,
  holds,
  probes,
  alter,
  running,
};
