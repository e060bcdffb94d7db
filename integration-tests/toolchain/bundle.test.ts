import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { FIXTURES } from './compilers.js';
import { PEERS, projects } from './project.js';

const project = projects()(PEERS);
const KINDS = ['legacy', 'standard'];
const COMMON = { bundle: true, minify: true, platform: 'node', target: 'node20', external: PEERS } as const;

beforeAll(async () => {
  project.copy(FIXTURES, 'src');
  for (const kind of KINDS) {
    await build({
      ...COMMON,
      entryPoints: [project.path('src/twins/main.ts')],
      outfile: project.path(`${kind}.js`),
      format: 'esm',
      tsconfigRaw: { compilerOptions: { experimentalDecorators: kind === 'legacy' } },
    });
  }
});

onEachEngine('a minified bundle in which two classes share a name', (engine) => {
  test.each(KINDS)('keeps them apart by their explicit table names, with %s decorators', async (kind) => {
    const db = await engine.storage();

    expect(JSON.parse(await project.run([`${kind}.js`, db.location, 'cart_item', 'stock_item']))).toEqual({
      shareName: true,
      items: [
        { id: 1, inCart: 2 },
        { id: 1, inStock: 50 },
      ],
    });
    expect(await db.rows('select in_cart, in_stock from cart_item, stock_item')).toEqual([
      { in_cart: 2, in_stock: 50 },
    ]);
  });

  test.each(KINDS)('is refused at connect without table names, with %s decorators', async (kind) => {
    const db = await engine.storage();

    expect(JSON.parse(await project.run([`${kind}.js`, db.location]))).toEqual({
      problems: [expect.stringMatching(/is also mapped by .*@Entity\('/)],
    });
  });
});

onEachEngine('a bundle', (engine) => {
  test.each([
    ['one CommonJS file', { format: 'cjs', outExtension: { '.js': '.cjs' } }, 'main.cjs'],
    ['split modules', { format: 'esm', splitting: true }, 'main.js'],
  ] as const)('works as %s', async (_, options, main) => {
    const db = await engine.storage();
    await build({
      ...COMMON,
      ...options,
      entryPoints: [project.path('src/twins/main.ts')],
      outdir: project.path('out'),
    });

    await project.run([`out/${main}`, db.location, 'cart_item', 'stock_item']);

    expect(await db.rows('select in_cart from cart_item')).toEqual([{ in_cart: 2 }]);
  });
});
