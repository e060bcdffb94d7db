import { applyDecorators, BadRequestException, type PipeTransform } from '@nestjs/common';
import { IsInt, Max, Min } from 'class-validator';

// Keys, versions and pages count from 1, and have to fit an integer column.

const LARGEST = 2 ** 31 - 1;

/** The rule, for a field of a body. */
export function IsCountingNumber(): PropertyDecorator {
  return applyDecorators(IsInt(), Min(1), Max(LARGEST));
}

/** The same rule, for a parameter in a URL. */
export const countingNumber: PipeTransform<unknown, number> = {
  transform(text, { data: name }) {
    if (/^[1-9]\d*$/.test(String(text)) && Number(text) <= LARGEST) return Number(text);
    throw new BadRequestException(`${name} must be a whole number from 1 to ${LARGEST}`);
  },
};
