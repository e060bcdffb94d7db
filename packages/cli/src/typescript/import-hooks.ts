// Node runs this module in a thread of its own, which asks the main one for compiled code.
import { once } from 'node:events';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { findSource, isTypeScript, sourceOfOutput } from './sources.js';
import { Tsconfigs } from './tsconfigs.js';

export interface HookData {
  readonly port: MessagePort;
  readonly tsconfig: string | undefined;
}

export interface SourceRequest {
  readonly file: string;
  /** Takes the text of an ES module, or an Error. */
  readonly reply: MessagePort;
}

let main: MessagePort;
let tsconfigs: Tsconfigs;

export const initialize: InitializeHook<HookData> = ({ port, tsconfig }) => {
  main = port;
  tsconfigs = new Tsconfigs(tsconfig);
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  if (!context.parentURL?.startsWith('file:')) return next(specifier, context);
  const importer = fileURLToPath(context.parentURL);
  let source = findSource(specifier, importer, tsconfigs);
  if (!source && specifier.startsWith('#') && isTypeScript(importer)) {
    // The error for a missing file has its URL too.
    const { url } = await Promise.resolve(next(specifier, context)).catch((error: { url?: string }) => error);
    if (url?.startsWith('file:')) source = sourceOfOutput(fileURLToPath(url), importer, tsconfigs);
  }
  if (!source) return next(specifier, context);
  // Bundlers and tsx import JSON without the attribute that Node asks for.
  const importAttributes = source.endsWith('.json') ? { type: 'json' } : context.importAttributes;
  return { url: pathToFileURL(source).href, importAttributes, shortCircuit: true };
};

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith('file:') || !isTypeScript(fileURLToPath(url))) return next(url, context);
  const { port1: answers, port2: reply } = new MessageChannel();
  main.postMessage({ file: fileURLToPath(url), reply } satisfies SourceRequest, [reply]);
  const [source] = await once(answers, 'message');
  answers.close();
  if (source instanceof Error) throw source;
  return { format: 'module', source, shortCircuit: true };
};
