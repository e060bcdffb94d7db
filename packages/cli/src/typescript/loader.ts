import { realpathSync } from 'node:fs';
import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { CommandError } from '../command-error.js';
import { commonJsFacade } from './commonjs-facade.js';
import { Compiler } from './compiler.js';
import type { HookData, SourceRequest } from './import-hooks.js';
import { hookRequire } from './require-hooks.js';
import { isFile, Tsconfigs } from './tsconfigs.js';

/**
 * Loads the user's modules. TypeScript is compiled when the first such file is reached, and runs under its own path, so
 * that `import.meta.url`, `__dirname` and the search for packages work as they read.
 */
export class Loader {
  readonly #tsconfig: string | undefined;
  #isHooked = false;

  constructor(tsconfig: string | undefined) {
    if (tsconfig !== undefined && !isFile(tsconfig))
      throw new CommandError(`There is no file "${tsconfig}". Correct --tsconfig.`);
    this.#tsconfig = tsconfig && realpathSync(tsconfig);
  }

  /** Gives the exports of a module, the same whether or not it was compiled to CommonJS. */
  async load(path: string): Promise<unknown> {
    if (!this.#isHooked) this.#hook();
    const loaded = await import(pathToFileURL(path).href);
    return loaded.default?.__esModule ? loaded.default : loaded;
  }

  #hook(): void {
    this.#isHooked = true;
    process.setSourceMapsEnabled(true);
    const tsconfigs = new Tsconfigs(this.#tsconfig);
    const compiler = new Compiler(tsconfigs);
    hookRequire(compiler, tsconfigs);

    const { port1: requests, port2: port } = new MessageChannel();
    requests.on('message', ({ file, reply }: SourceRequest) => {
      try {
        const { code, format } = compiler.compile(file);
        reply.postMessage(format === 'module' ? code : commonJsFacade(file, compiler));
      } catch (error) {
        reply.postMessage(error);
      }
    });
    requests.unref();
    register<HookData>('./import-hooks.js', import.meta.url, {
      data: { port, tsconfig: this.#tsconfig },
      transferList: [port],
    });
  }
}
