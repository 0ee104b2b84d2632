import { modelOf } from '../algebraic';
import type { Model, ReadRequest, TextFile } from '../model';
import { Source } from '../text/source';
import { parseMof } from './parser';
import { addTerm, findTerms, writeMoves, writeSense } from './rewrite';

export function read({ file, options }: ReadRequest<TextFile>): Model {
  const document = parseMof(new Source(file), options);
  return modelOf(document.program, {
    writeMoves: (moves) => writeMoves(document, moves),
    findTerms: (row, variable) => findTerms(document, row, variable),
    addTerm: (row, variable, value) => addTerm(document, row, variable, value),
    writeSense: (row, side, sense) => writeSense(document, row, side, sense),
  });
}
