import type { DatabaseUrl } from '../project/database-url.js';

/** A PostgreSQL URL stays out of the config, since it may hold a password. */
export function configText({ engine, location }: DatabaseUrl): string {
  const source = engine === 'sqlite' ? `'${location.replace(/['\\]/g, '\\$&')}'` : "process.env['DATABASE_URL'] ?? ''";
  return `import type { ConnectOptions } from 'tenon-orm';
import { ${engine} } from 'tenon-orm/${engine}';
import { entities } from './src/entities/index.js';

export const migrations = 'migrations';

export default { driver: ${engine}(${source}), entities } satisfies ConnectOptions;
`;
}

/** Readers of .env disagree on quotes, backslashes and dollars, which a URL can spell another way. */
export function envText({ location }: DatabaseUrl): string {
  return `DATABASE_URL="${location.replace(/["\\$]/g, encodeURIComponent)}"\n`;
}

export const ENTITY = `import { Column, Entity, PrimaryKey } from 'tenon-orm';

@Entity('note')
export class Note {
  @PrimaryKey('integer') id!: number;
  @Column('text') text!: string;
}
`;

export const ENTITY_INDEX = `import { Note } from './note.js';

export { Note };

export const entities = [Note];
`;

export const MAIN = `import { connect } from 'tenon-orm';
import config from '../tenon.config.js';
import { Note } from './entities/index.js';

async function main(): Promise<void> {
  const orm = await connect(config);
  try {
    const session = orm.session();
    session.save(Object.assign(new Note(), { text: 'Hello' }));
    await session.commit();
    for (const note of await session.query(Note).all()) console.log(\`\${note.id}: \${note.text}\`);
  } finally {
    await orm.close();
  }
}

void main();
`;

export const TSCONFIG = `{
  "compilerOptions": {
    "target": "es2022",
    "module": "nodenext",
    "types": ["node"],
    "strict": true,
    "skipLibCheck": true,
    "experimentalDecorators": true,
    "emitDecoratorMetadata": true,
    "rootDir": ".",
    "outDir": "dist"
  },
  "include": ["src", "migrations", "tenon.config.ts"]
}
`;
