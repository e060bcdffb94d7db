import { type ValidationError as Failure, type ValidatorOptions, validate } from 'class-validator';
import { MappingError, type PendingEntity, type Plugin, ValidationError, type ValidationIssue } from 'tenon-orm';
import { awaitsValue, peek, unknownOptions } from 'tenon-orm/internal';
import { CycleCutter } from './cycle-cutter.js';
import { originalOf, viewOf } from './view.js';

/** The options of class-validator that make sense for entities. `whitelist` would delete their properties. */
export type ClassValidatorOptions = Pick<ValidatorOptions, 'groups' | 'always' | 'strictGroups' | 'stopAtFirstError'>;

/** The plugin that `classValidator()` makes. Keep it, to check an object before it reaches a session. */
export interface ClassValidator extends Plugin {
  /** Checks one object, with no database. Rejects with a ValidationError that lists every problem. */
  validate(object: object): Promise<void>;
}

/**
 * Checks the class-validator decorators of new and changed entities before any write. It skips
 * properties that are not loaded, and those that Tenon is about to fill in.
 *
 * @example
 * await connect({ driver, entities, plugins: [classValidator()] });
 */
export function classValidator(given: ClassValidatorOptions = {}): ClassValidator {
  const problems = unknownOptions(given, ['groups', 'always', 'strictGroups', 'stopAtFirstError']);
  if (problems.length > 0) throw new MappingError(problems.map((problem) => `classValidator: ${problem}`));
  // class-validator would otherwise fail an entity for having no rules.
  const options: ValidatorOptions = { ...given, forbidUnknownValues: false };

  async function findIssues(
    pending: readonly Pick<PendingEntity, 'entity' | 'filled' | 'cleared'>[],
  ): Promise<ValidationIssue[]> {
    const filled = new Map(pending.map((one) => [one.entity, one.filled]));
    const cutter = new CycleCutter();
    const subjectOf = (entity: object, cleared: readonly string[]): object =>
      cleared.length === 0
        ? cutter.cut(entity)
        : viewOf(cutter.cut(entity), new Map(cleared.map((property) => [property, null])));
    const failures = await Promise.all(
      pending.map(({ entity, cleared }) => peek(() => validate(subjectOf(entity, cleared), options))),
    );
    return pending.flatMap(({ entity }, i) => issuesOf(failures[i], entity, '', filled));
  }

  return {
    name: 'class-validator',
    findIssues,
    async validate(object: object): Promise<void> {
      if (
        typeof object !== 'object' ||
        object === null ||
        Array.isArray(object) ||
        (object.constructor ?? Object) === Object
      ) {
        throw new ValidationError([
          {
            entity: 'Object',
            property: 'constructor',
            message: 'Only an instance of a class has rules to check. Make one, and assign the data to it.',
          },
        ]);
      }
      const issues = await findIssues([{ entity: object, filled: [], cleared: [] }]);
      if (issues.length > 0) throw new ValidationError(issues);
    },
  };
}

function issuesOf(
  failures: readonly Failure[],
  root: object,
  path: string,
  filled: ReadonlyMap<object, readonly string[]>,
): ValidationIssue[] {
  return failures.flatMap(({ target: seen = root, property, constraints = {}, children = [] }) => {
    const target = originalOf(seen);
    // An entity that @ValidateNested reaches, and that is pending itself, is reported under its own name.
    if (target !== root && filled.has(target)) return [];
    if (filled.get(target)?.includes(property) || awaitsValue(target, property)) return [];
    const own = Object.values(constraints).map((message) => ({
      entity: root.constructor.name,
      property: path + property,
      message,
      instance: root,
    }));
    return [...own, ...issuesOf(children, root, `${path}${property}.`, filled)];
  });
}
