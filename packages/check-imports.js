// Holds the imports of the source to one direction. `npm run lint` runs it.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { parseSync, Visitor } from 'rolldown/utils';

/** The folders of core. Each may import only from itself and from those before it. */
const LAYERS = [
  'errors',
  'types',
  'metadata',
  'instances',
  'sql',
  'driver',
  'query',
  'decorators',
  'mapper',
  'unit-of-work',
  'repository',
  'session',
];

/** Each optional peer, and the one package that may load it. */
const PEERS = {
  'better-sqlite3': 'sqlite',
  pg: 'postgres',
  'class-validator': 'class-validator',
  '@nestjs': 'nestjs',
  rxjs: 'nestjs',
};

const CORE_ENTRY_POINTS = ['tenon-orm', 'tenon-orm/driver', 'tenon-orm/internal'];

/** Core's entry points lie beside its folders, and come after them all. */
function layerOf(path) {
  const [, , folder, ...rest] = path.split('/');
  return rest.length === 0 ? LAYERS.length : LAYERS.indexOf(folder);
}

function faultOf(file, specifier) {
  const [own] = file.split('/');
  if (specifier.startsWith('.')) {
    const target = posix.join(posix.dirname(file), specifier);
    if (!target.startsWith(`${own}/src/`)) return 'A package reaches another only through its entry points.';
    if (own !== 'core') return undefined;
    if (layerOf(target) < 0) return 'Give this folder its place among the layers in packages/check-imports.js.';
    return layerOf(target) > layerOf(file) ? 'Inside core, a folder imports only from those before it.' : undefined;
  }
  const [name] = specifier.split('/');
  if (Object.hasOwn(PEERS, name) && PEERS[name] !== own) return `Only packages/${PEERS[name]} may load this peer.`;
  if (name !== 'tenon-orm' || own === 'cli') return undefined;
  if (own === 'core') return 'Core imports none of the entry points.';
  return CORE_ENTRY_POINTS.includes(specifier) ? undefined : 'Only the command may import a package other than core.';
}

function importsOf(file) {
  const found = [];
  const note = ({ source }) => typeof source?.value === 'string' && found.push(source.value);
  const kinds = [
    'ImportDeclaration',
    'ImportExpression',
    'TSImportType',
    'ExportNamedDeclaration',
    'ExportAllDeclaration',
  ];
  const { program } = parseSync(file, readFileSync(new URL(file, import.meta.url), 'utf8'));
  new Visitor(Object.fromEntries(kinds.map((kind) => [kind, note]))).visit(program);
  return found;
}

const files = readdirSync(new URL('.', import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .flatMap(({ name }) =>
    readdirSync(new URL(`${name}/src`, import.meta.url), { recursive: true }).map(
      (path) => `${name}/src/${path.replaceAll('\\', '/')}`,
    ),
  )
  // A test of one layer may need later ones to set its scene.
  .filter((file) => file.endsWith('.ts') && !/^core\/.*\.test\.ts$/.test(file));

for (const file of files) {
  for (const specifier of importsOf(file)) {
    const fault = faultOf(file, specifier);
    if (fault === undefined) continue;
    console.error(`packages/${file} imports '${specifier}'. ${fault} See docs/architecture.md.`);
    process.exitCode = 1;
  }
}
