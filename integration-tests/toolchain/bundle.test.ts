import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { FIXTURES } from './compilers.js';
import { PEERS, projects } from './project.js';

const project = projects()(PEERS);
const KINDS = ['legacy', 'standard'];

beforeAll(async () => {
  project.copy(FIXTURES, 'src');
  for (const kind of KINDS) {
    await build({
      entryPoints: [project.path('src/twins/main.ts')],
      outfile: project.path(`${kind}.js`),
      bundle: true,
      minify: true,
      platform: 'node',
      format: 'esm',
      target: 'node20',
      external: PEERS,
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
