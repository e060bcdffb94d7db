import { ArrayMaxSize, ArrayMinSize, IsDefined, IsInt, Matches, Max, Min } from 'class-validator';
import { IsCountingNumber } from '../http/counting-number.js';

// There is no price here: the shop sets that.

class NewOrderLine {
  @IsDefined() @IsCountingNumber() bookId!: number;
  @IsDefined() @IsInt() @Min(1) @Max(1000) quantity!: number;
}

export class NewOrder {
  static readonly lists = { lines: NewOrderLine };

  // The entity's @IsEmail throws on half a surrogate pair, so that must not reach it.
  @IsDefined() @Matches(/^\P{Surrogate}*$/u, { message: 'email must be text' }) email!: string;
  @IsDefined() @ArrayMinSize(1) @ArrayMaxSize(50) lines!: NewOrderLine[];
}
