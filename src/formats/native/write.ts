import type { Matrix } from '../../core/matrix';
import type { System } from '../../core/system';
import type { Note } from '../model';
import { TextOutput } from '../text/text-output';

const NUMBERS_A_LINE = 20;

/** The system exactly, with a line for each row's b, so that a diagnostic on it stands alone. */
export function writeNative(system: System, path: string): { text: string; notes: Note[] } {
  const out = new TextOutput(path);
  const { A, b, cones, rowNames, variableNames, weights, hard, bounds, objective, discrete } = system;
  const field = (key: string, items: ArrayLike<unknown> | undefined, perLine: number): void => {
    if (!items?.length) return;
    out.write(`,\n  "${key}": `);
    writeList(out, items, perLine, '  ');
  };
  // A release that knows no discrete conditions must refuse the file, and not relax it unasked.
  out.write(`{\n  "version": ${discrete ? 2 : 1},\n  "A": `);
  writeMatrix(out, A);
  field('b', b, 1);
  field('cones', cones, 1);
  field('rowNames', rowNames && [...rowNames], 1);
  field('variableNames', variableNames && [...variableNames], NUMBERS_A_LINE);
  field('weights', weights, NUMBERS_A_LINE);
  field('hard', flaggedRows(hard), NUMBERS_A_LINE);
  field('bounds', flaggedRows(bounds), NUMBERS_A_LINE);
  field('integer', discrete?.integer, NUMBERS_A_LINE);
  field('sos', discrete?.sos, 1);
  field('indicators', discrete?.indicators, 1);
  field('semicontinuous', discrete?.semicontinuous, 1);
  if (objective) {
    out.write(`,\n  "objective": {\n    "sense": "${objective.sense}",\n    "c": `);
    writeList(out, objective.c, NUMBERS_A_LINE, '    ');
    out.write(`,\n    "constant": ${objective.constant}${objective.quadratic ? ',\n    "quadratic": true' : ''}\n  }`);
  }
  out.line('\n}');
  const notes = objective?.quadratic ? [{ message: 'only the linear terms of the objective are written' }] : [];
  return { text: out.text(), notes };
}

function flaggedRows(flags: Uint8Array | undefined): number[] {
  return [...(flags?.keys() ?? [])].filter((row) => flags![row] === 1);
}

function writeMatrix(out: TextOutput, A: Matrix): void {
  const { rows, cols, values } = A;
  if (A.kind === 'dense') {
    for (let i = 0; i < rows; i++)
      out.write(`${i ? ',' : '['}\n    [${values.subarray(i * cols, (i + 1) * cols).join(', ')}]`);
    return out.write('\n  ]');
  }
  const row = new Int32Array(values.length);
  for (let i = 0; i < rows; i++) row.fill(i, A.rowStart[i], A.rowStart[i + 1]);
  out.write(`{\n    "shape": [${rows}, ${cols}]`);
  for (const [key, list] of Object.entries({ row, col: A.column, value: values })) {
    out.write(`,\n    "${key}": `);
    writeList(out, list, NUMBERS_A_LINE, '    ');
  }
  out.write('\n  }');
}

function writeList(out: TextOutput, items: ArrayLike<unknown>, perLine: number, indent: string): void {
  const piece = (from: number): string =>
    Array.from({ length: Math.min(perLine, items.length - from) }, (_, k) => JSON.stringify(items[from + k])).join(
      ', ',
    );
  if (items.length <= perLine) return out.write(`[${piece(0)}]`);
  for (let from = 0; from < items.length; from += perLine) out.write(`${from ? ',' : '['}\n${indent}  ${piece(from)}`);
  out.write(`\n${indent}]`);
}
