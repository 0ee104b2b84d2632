import { NumberList } from '../../core/number-list';
import { requireDimension } from '../limits';
import { timesPowerOfTen } from '../table/number-styles';
import { notANumber, parseNumber } from '../text/numbers';
import { counted, type Source, type Span } from '../text/source';

/** A matrix as NumPy, MATLAB, Octave or Julia print it, or as it is typed into them. */
export interface PrintedMatrix {
  /** What stands before `=`. */
  readonly name: string;
  readonly rows: number;
  readonly cols: number;
  /** Row by row, with the scale factor applied. */
  readonly values: Float64Array;
  /** MATLAB's common factor, a power of ten. */
  readonly scale?: { readonly power: number; readonly at: Span };
  spanOf(entry: number): Span;
}

const SKIPPED = String.raw`(?:\s|[#%][^\r\n]*[\r\n]|>>[^\r\n]*[\r\n])*`;
const OPENING = String.raw`(?:[\w.]+\(\s*)?\[`;
const SCALE = String.raw`1\.0*e[-+]\d+[ \t]*\*`;
const PRINTED = new RegExp(
  `^${SKIPPED}(?:${OPENING}\\s*\\[|(?:\\w+\\s*=\\s*)?(?:${SCALE}|Columns? \\d+(?: (?:through|and) \\d+)?:?\\s*[\\r\\n])|` +
    `\\w+\\s*=\\s*${OPENING}|\\w+ =[ \\t]*[\\r\\n]\\s*[-\\d.]+(?:e[-+]\\d+)?(?:[ \\t]+[-\\d]|\\s*[\\r\\n])|` +
    `${OPENING}[-+\\d\\s.,;eE]*(?:\\]\\)?;?[ \\t]*(?:[\\r\\n]|$)|$))`,
);
/** What marks a printout even below a title. */
const PRINTED_LINE = new RegExp(String.raw`^[ \t]*(?:${SCALE}[ \t]*$|(?:[\w.]+\()?\[\[ *[-\d.])`, 'm');
const TITLE = /(?![-+−]?(?:nan|inf))(?:\p{L}|\d+ ?[×x] ?\d)[^\r\n[]*(?![^\r\n])/iuy;
const HEAD_CHARACTERS = 2000;

const TOKEN = new RegExp(
  [
    String.raw`(?<skip>[ \t,\u00a0()]+|(?:[#%]|>>)[^\r\n]*|(?:dtype|shape) ?=(?:\([^)]*\)|[^,)]*)|[\w.]+\(|\.\.\.[ \t]*\r?\n)`,
    String.raw`(?<name>[A-Za-z_]\w*)[ \t]*=`,
    `(?<scale>${SCALE})`,
    String.raw`(?<block>Columns? \d+[^\r\n]*)`,
    String.raw`(?<mark>\]'|[[\];\r\n])`,
    String.raw`(?<word>[^\s,;()[\]]+|\s)`,
  ].join('|'),
  'y',
);

export function isPrinted(text: string): boolean {
  const head = text.slice(0, HEAD_CHARACTERS);
  return PRINTED.test(head) || PRINTED_LINE.test(head);
}

/** `isB`: the file holds a vector alone. */
export function parsePrinted(source: Source, isB = false): PrintedMatrix[] {
  const { text } = source;
  const matrices: PrintedMatrix[] = [];
  let builder = new MatrixBuilder(source, '');
  let depth = 0;
  const finish = (name: string, isTransposed = false): void => {
    if (!builder.isEmpty) matrices.push(builder.build(isTransposed));
    builder = new MatrixBuilder(source, name);
  };
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    const { name, scale, block, mark, word } = match.groups!;
    const at = { start: match.index, end: TOKEN.lastIndex };
    TITLE.lastIndex = at.start;
    if (word && depth === 0 && builder.isEmpty && TITLE.test(text)) TOKEN.lastIndex = TITLE.lastIndex;
    else if (name) finish(name);
    else if (scale) builder.scale = { power: Number(/e([-+]\d+)/.exec(scale)![1]), at };
    else if (block) builder.beginBlock();
    else if (word?.trim()) builder.add(word, at);
    else if (mark === '[') {
      if (++depth > 2) throw source.error('this array has more than two dimensions', at);
    } else if (mark?.startsWith(']')) {
      if (--depth < 0) throw source.error('this bracket closes nothing', at);
      builder.endRow();
      if (depth === 0) finish('', mark === "]'");
    } else if (mark === ';' || (mark && depth === 0)) builder.endRow();
    // NumPy wraps a vector, and a row inside its own brackets. In MATLAB's brackets each line is a row.
    else if (mark && depth === 1 && !isB && builder.name !== 'b' && (matrices.length === 0 || builder.name === 'A'))
      builder.endRow();
  }
  if (depth > 0) throw source.error('the file ends before the closing bracket', source.line(source.lineCount));
  finish('');
  return matrices;
}

/** MATLAB prints a wide matrix in blocks of columns, one below the other. */
interface Block {
  readonly first: number;
  rows: number;
  cols: number;
}

class MatrixBuilder {
  scale: PrintedMatrix['scale'];
  private readonly values = new NumberList<Float64Array>(Float64Array);
  private readonly offsets = new NumberList<Int32Array>(Int32Array);
  private readonly blocks: Block[] = [{ first: 0, rows: 0, cols: 0 }];

  constructor(
    private readonly source: Source,
    readonly name: string,
  ) {}

  get isEmpty(): boolean {
    return this.values.length === 0;
  }

  add(word: string, at: Span): void {
    if (word === '...' || word === '…')
      throw this.source.error('the printout leaves entries out here; save the matrix with numpy.savetxt', at);
    const value = parseNumber(word);
    if (Number.isNaN(value)) throw this.source.error(notANumber(word), at);
    this.values.push(this.scale ? timesPowerOfTen(value, this.scale.power) : value);
    this.offsets.push(at.start);
    this.offsets.push(at.end);
  }

  endRow(): void {
    const block = this.blocks.at(-1)!;
    const count = this.values.length - block.first - block.rows * block.cols;
    if (count === 0) return;
    if (block.rows > 0 && count !== block.cols)
      throw this.errorAtLast(`this row has ${counted(count, 'number')}, but the rows above have ${block.cols}`);
    block.cols = count;
    block.rows++;
  }

  beginBlock(): void {
    this.endRow();
    this.blocks.push({ first: this.values.length, rows: 0, cols: 0 });
  }

  build(isTransposed: boolean): PrintedMatrix {
    this.endRow();
    const blocks = this.blocks.filter((block) => block.rows > 0);
    const height = blocks[0].rows;
    if (blocks.some((block) => block.rows !== height))
      throw this.errorAtLast('the blocks of columns have different numbers of rows');
    const width = this.values.length / height;
    const [rows, cols] = isTransposed ? [width, height] : [height, width];
    requireDimension('rows', rows, { file: this.source.path });
    requireDimension('columns', cols, { file: this.source.path });
    const tokenOf = new Int32Array(rows * cols);
    let left = 0;
    for (const block of blocks) {
      for (let i = 0, token = block.first; i < height; i++)
        for (let j = left; j < left + block.cols; j++) tokenOf[isTransposed ? j * cols + i : i * cols + j] = token++;
      left += block.cols;
    }
    const values = new Float64Array(tokenOf).map((token) => this.values.items[token]);
    return { name: this.name, rows, cols, values, scale: this.scale, spanOf: (entry) => this.spanOf(tokenOf[entry]) };
  }

  private spanOf(token: number): Span {
    return { start: this.offsets.items[2 * token], end: this.offsets.items[2 * token + 1] };
  }

  private errorAtLast(message: string): Error {
    return this.source.error(message, this.spanOf(this.values.length - 1));
  }
}
