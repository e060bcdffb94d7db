import type { DatabaseEnum } from 'tenon-orm/schema';
import { fileStemOf } from '../plan/names.js';
import { idOf } from '../read/sources.js';
import { writeEntity } from './entity.js';
import { ENUMS_FILE, type Plan } from './entity-file.js';
import { listing, literal } from './source-text.js';

/** The text of each file, by its name. */
export function writeModules(plan: Plan, enums: readonly DatabaseEnum[]): Map<string, string> {
  const classes = [...plan.names.classes].sort(([, a], [, b]) => (fileStemOf(a) < fileStemOf(b) ? -1 : 1));
  const files = new Map(classes.map(([entity, name]) => [`${fileStemOf(name)}.ts`, writeEntity(plan, entity)]));
  if (enums.length > 0) files.set(`${ENUMS_FILE}.ts`, enums.map((type) => writeEnum(plan, type)).join('\n'));
  const classNames = classes.map(([, name]) => name);
  return files.set('index.ts', writeIndex(classNames, enums.length > 0));
}

function writeEnum({ names }: Plan, type: DatabaseEnum): string {
  const name = names.enums.get(idOf(type));
  const members = listing(`export const ${name} = [`, type.members.map(literal), '] as const;');
  return `${members}\nexport type ${name} = (typeof ${name})[number];\n`;
}

function writeIndex(classNames: readonly string[], hasEnums: boolean): string {
  return [
    ...classNames.map((name) => `import { ${name} } from ${literal(`./${fileStemOf(name)}.js`)};`),
    '',
    ...(hasEnums ? [`export * from './${ENUMS_FILE}.js';`] : []),
    listing('export {', classNames, '};'),
    '',
    listing('export const entities = [', classNames, '];'),
    '',
  ].join('\n');
}
