import { modelOf } from '../algebraic';
import type { Model, ReadRequest, TextFile } from '../model';
import { Source } from '../text/source';
import { addTerm, findTerms } from './columns-section';
import { parseMps } from './parser';
import { writeMoves, writeSense } from './rewrite';

export function read({ file, options }: ReadRequest<TextFile>): Model {
  const context = parseMps(new Source(file), options);
  const { document } = context;
  return modelOf(document.program, {
    writeMoves: (moves) => writeMoves(document, moves),
    findTerms: (row, variable) => findTerms(context, row, variable),
    addTerm: (row, variable, value) => addTerm(context, row, variable, value),
    writeSense: (row, _side, sense) => writeSense(document, row, sense),
  });
}
