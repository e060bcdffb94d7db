import { BadValue, type ColumnType, columnType, expected, type TypeOptions } from './column-type.js';

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

/**
 * The one spelling of a decimal: no exponent, no needless sign or zeros, and at least `scale` digits
 * after the point. It never rounds.
 */
export function canonicalDecimal(text: string, scale: number): string {
  const [, sign, before = '', after = '', exponent = '0'] = DECIMAL.exec(text) ?? [];
  if (before === '' && after === '') throw new BadValue("Expected a decimal number, such as '12.50'.");
  const point = before.length + Number(exponent);
  const digits = point < 0 ? '0'.repeat(-point) + before + after : (before + after).padEnd(point, '0');
  const whole = digits.slice(0, Math.max(point, 0)).replace(/^0+/, '');
  let end = digits.length;
  while (end > 0 && digits[end - 1] === '0') end--;
  const fraction = digits.slice(Math.max(point, 0), end).padEnd(scale, '0');
  return `${sign === '-' && end > 0 ? '-' : ''}${whole || '0'}${fraction && '.'}${fraction}`;
}

/** Matches most texts that are canonical at this scale already, and no others. */
export function decimalPattern(scale: number): RegExp {
  return new RegExp(`^(?!-0)-?(?:0|[1-9]\\d*)${scale > 0 ? `\\.\\d{${scale}}` : ''}$`);
}

export function decimalType(options: TypeOptions): ColumnType<string> {
  const { precision, scale = 0 } = options;
  const canonical = decimalPattern(scale);
  return columnType('decimal', options, {
    encode(value: unknown): string {
      if (typeof value !== 'string') throw expected("a decimal as a string, such as '12.50'", value);
      return canonical.test(value) ? value : canonicalDecimal(value, scale);
    },
    fit(text: string): void {
      if (precision === undefined) return;
      const point = text.includes('.') ? text.indexOf('.') : text.length;
      const start = text[0] === '-' ? 1 : 0;
      const whole = text[start] === '0' ? 0 : point - start;
      const fraction = Math.max(text.length - point - 1, 0);
      if (fraction > scale) {
        throw new BadValue(
          `The column keeps ${scale} digits after the point, and the value has ${fraction}. Round it first.`,
        );
      }
      if (whole > precision - scale) {
        throw new BadValue(
          `The column keeps ${precision - scale} digits before the point, and the value has ${whole}.`,
        );
      }
    },
  });
}
