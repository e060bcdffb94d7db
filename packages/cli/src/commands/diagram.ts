import { erDiagram } from '../diagram/er-diagram.js';
import type { Project } from '../project/project.js';
import { print } from '../terminal/output.js';

export async function diagram(project: Project): Promise<void> {
  print(erDiagram(await project.model()));
}
