import { ArrayMaxSize, ArrayUnique, IsArray, IsDefined, IsIn, IsInt, IsString, Matches } from 'class-validator';
import { IsCountingNumber } from '../http/counting-number.js';
import { FORMATS, type Format } from './entities.js';

// What a client may send. A field may be left out unless it has @IsDefined.

export class NewAuthor {
  @IsDefined() @IsString() name!: string;
}

export class BookFields {
  @IsString() title?: string;
  @IsIn(FORMATS) format?: Format;
  @IsString() price?: string;
  @IsInt() stock?: number;
  @IsCountingNumber() authorId?: number;

  @IsArray()
  @ArrayMaxSize(10)
  @ArrayUnique()
  @Matches(/^[a-z][a-z ]{0,39}$/, { each: true, message: 'each tag must be up to 40 lower-case letters and spaces' })
  tags?: string[];
}

export class NewBook extends BookFields {
  @IsDefined() declare title: string;
  @IsDefined() declare format: Format;
  @IsDefined() declare price: string;
  @IsDefined() declare authorId: number;
}

export class BookEdit extends BookFields {
  /** The version that the client was shown. */
  @IsDefined() @IsCountingNumber() version!: number;
}
