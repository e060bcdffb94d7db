import type { Engine } from '../engine.js';
import { alter } from './alter.js';
import { introspect } from './introspect.js';
import { probes } from './probes.js';
import { holds } from './read-type.js';
import { running } from './running.js';
import { fitToStrict } from './strict.js';

export const sqliteEngine: Engine = {
  name: 'sqlite',
  readingMode: { readOnly: true },
  introspect,
  holds,
  fit: fitToStrict,
  probes,
  alter,
  running,
};
