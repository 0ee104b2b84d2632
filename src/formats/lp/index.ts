import { modelOf } from '../algebraic';
import type { Model, ReadRequest, TextFile } from '../model';
import { Source } from '../text/source';
import { writeMoves, writeSense } from './rewrite';
import { readDocument } from './splitting';
import { TermFinder } from './terms';

export function read({ file, options }: ReadRequest<TextFile>): Model {
  const document = readDocument(new Source(file), options);
  return modelOf(document.program, {
    writeMoves: (moves) => writeMoves(document, moves),
    findTerms: (row, variable) => new TermFinder(document, row, variable).terms,
    addTerm: (row, variable, value) => new TermFinder(document, row, variable).added(value),
    writeSense: (row, side, sense) => writeSense(document, row, side, sense),
  });
}
