import { BadRequestException, type PipeTransform } from '@nestjs/common';
import { validateSync } from 'class-validator';
import { ValidationError, type ValidationIssue } from 'tenon-orm';

/** A class whose fields are all that a client may send. `lists` gives the class of each field that lists objects. */
interface BodyClass {
  new (): object;
  readonly lists?: Readonly<Record<string, BodyClass>>;
}

/**
 * A pipe that refuses a body with a property that the class lacks, or a value that breaks the class's rules. It
 * throws Tenon's ValidationError, so a client gets the same answer as when an entity's rule fails at the commit.
 */
export function checkedBody(bodyClass: BodyClass): PipeTransform {
  return {
    transform(body: unknown): object {
      if (!isObject(body)) throw new BadRequestException('Send a JSON object, as application/json.');
      const issues = issuesOf(bodyClass, body);
      if (issues.length > 0) throw new ValidationError(issues);
      return body;
    },
  };
}

function issuesOf(bodyClass: BodyClass, body: Record<string, unknown>, path = ''): ValidationIssue[] {
  const issue = (property: string, message: string): ValidationIssue => ({
    entity: bodyClass.name,
    property: path + property,
    message,
  });
  const instance = new bodyClass();
  const strangers = Object.keys(body).filter((name) => !Object.hasOwn(instance, name));
  if (strangers.length > 0) return strangers.map((name) => issue(name, `${name} cannot be set`));

  const failures = validateSync(Object.assign(instance, body), { skipUndefinedProperties: true });
  if (failures.length > 0) {
    return failures.flatMap(({ property, constraints = {} }) =>
      Object.values(constraints).map((message) => issue(property, message)),
    );
  }
  return Object.entries(bodyClass.lists ?? {}).flatMap(([name, memberClass]) =>
    ((body[name] ?? []) as unknown[]).flatMap((member, i) =>
      isObject(member)
        ? issuesOf(memberClass, member, `${path}${name}.${i}.`)
        : [issue(`${name}.${i}`, `each of ${name} must be an object`)],
    ),
  );
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
