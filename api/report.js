// Compares each public entry point with its report in this folder, or with --update writes the reports anew.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { ENTRY_POINTS } from '../entry-points.js';
import { undocumentedIn } from './undocumented.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const isUpdate = process.argv.includes('--update');
const scratch = mkdtempSync(join(tmpdir(), 'tenon-api-'));

const declarationsOf = (name) => join(scratch, `${ENTRY_POINTS[name]}.d.ts`);
const names = Object.keys(ENTRY_POINTS).filter((name) => !name.startsWith('internal'));

/** Here `tenon-orm` is an installed package, so that the other reports import core's types and do not repeat them. */
function copyDeclarations() {
  cpSync(join(ROOT, 'build'), join(scratch, 'build'), { recursive: true, filter: (path) => !path.endsWith('.js') });
  writeFileSync(join(scratch, 'package.json'), JSON.stringify({ name: 'tenon-orm', type: 'module' }));
  mkdirSync(join(scratch, 'node_modules'));
  symlinkSync(ROOT, join(scratch, 'node_modules/tenon-orm'), 'junction');
}

function configOf(name) {
  const compilerOptions = { module: 'nodenext', target: 'es2023', strict: true, skipLibCheck: true, types: [] };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(scratch, 'package.json'),
    configObject: {
      projectFolder: scratch,
      mainEntryPointFilePath: declarationsOf(name),
      compiler: { overrideTsconfig: { compilerOptions, files: names.map(declarationsOf) } },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'new'),
        // A type that a signature reaches is part of the promise, whether or not it is exported.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: { default: { logLevel: 'none' } },
      },
    },
  });
}

function reportOf(name, compilerState) {
  const messageCallback = (message) => {
    message.handled = message.logLevel !== 'error';
  };
  const { succeeded } = Extractor.invoke(configOf(name), { localBuild: true, compilerState, messageCallback });
  if (!succeeded) throw new Error(`The declarations of ${name} cannot be read. Run: npm run build`);
  return readFileSync(join(scratch, `${name}.api.md`), 'utf8');
}

function faultsOf(name, report) {
  const file = `api/${name}.api.md`;
  if (isUpdate) writeFileSync(join(ROOT, file), report);
  const faults = undocumentedIn(report).map((one) => `${file}: ${one} has no JSDoc.`);
  if (readFileSync(join(ROOT, file), 'utf8').replaceAll('\r\n', '\n') !== report)
    faults.push(`${file} differs from the code. If the change is meant, run "npm run api" and commit the report.`);
  return faults;
}

try {
  copyDeclarations();
  const compilerState = CompilerState.create(configOf(names[0]));
  const faults = names.flatMap((name) => faultsOf(name, reportOf(name, compilerState)));
  for (const fault of faults) console.error(fault);
  if (faults.length > 0) process.exitCode = 1;
  else console.log(`The ${names.length} API reports match the code, and every public name has JSDoc.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
