import { lowerProgram } from '../algebraic/lowering';
import type { Model, ReadRequest, TextFile } from '../model';
import { Source } from '../text/source';
import { parseLp } from './parser';
import { writeMoves } from './rewrite';

export function read({ file }: ReadRequest<TextFile>): Model {
  const document = parseLp(new Source(file));
  return lowerProgram(document.program, (moves) => writeMoves(document, moves));
}
