import { createScanner, type JSONScanner } from 'jsonc-parser';
import { MAX_NESTING, requireNesting } from '../limits';
import { NumberList } from '../../core/number-list';
import { notANumber, NumberScanner } from '../text/numbers';
import { quote, type Source, type Span } from '../text/source';

export const QUOTE = 34;
export const OPEN_ARRAY = 91;
export const OPEN_OBJECT = 123;
const COMMA = 44;
const SLASH = 47;
const COLON = 58;
/** In ASCII each closing bracket comes two after its opening one. */
const closerOf = (opener: number): number => opener + 2;

/**
 * A checked JSON text as a flat list of its keys, values and closing brackets, at 8 bytes each. Values are decoded
 * when asked for. A tree of objects, as jsonc-parser's `parseTree` makes, takes over ten times the memory.
 */
export class JsonTokens {
  /** The offset of each token. */
  readonly starts = new NumberList<Int32Array>(Int32Array);
  /** For each token, the index of the token after its whole value. */
  readonly nexts = new NumberList<Int32Array>(Int32Array);
  readonly numbers = new NumberScanner();
  private readonly scanner: JSONScanner;
  private readonly text: string;
  private at = 0;

  constructor(readonly source: Source) {
    this.text = source.text;
    this.scanner = createScanner(this.text);
    if (this.peek() < 0) throw source.error('the file is empty', source.line(1));
    this.value(1);
    if (this.peek() >= 0) this.fail('the end of the file');
  }

  /** The string that begins at this offset. */
  stringAt(start: number): string {
    this.scan(start);
    return this.scanner.getTokenValue();
  }

  /** The end of the string, number or keyword that begins at this offset. */
  endOf(start: number): number {
    if (!Number.isNaN(this.numbers.scan(this.text, start, this.text.length))) return this.numbers.end;
    return this.scan(start);
  }

  private scan(start: number): number {
    this.scanner.setPosition(start);
    this.scanner.scan();
    return Math.min(this.scanner.getPosition(), this.text.length);
  }

  /** Skips blanks and comments. Returns the next character, or -1 at the end. */
  private peek(): number {
    const { text } = this;
    while (this.at < text.length) {
      const code = text.charCodeAt(this.at);
      if (code === 32 || code === 10 || code === 13 || code === 9) this.at++;
      else if (code === SLASH && /[/*]/.test(text.charAt(this.at + 1))) this.skipToken('this comment is never closed');
      else return code;
    }
    return -1;
  }

  private skipToken(fault: string): void {
    const end = this.scan(this.at);
    if (this.scanner.getTokenError()) throw this.source.error(fault, { start: this.at, end });
    this.at = end;
  }

  private add(): number {
    this.starts.push(this.at);
    this.nexts.push(this.starts.length);
    return this.starts.length - 1;
  }

  private value(depth: number): void {
    const code = this.peek();
    const index = this.add();
    if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
      if (depth > MAX_NESTING) requireNesting(depth, this.source.place(this.word()));
      this.at++;
      this.members(code, depth);
      this.nexts.items[index] = this.starts.length;
    } else if (code === QUOTE) this.string();
    else if (Number.isFinite(this.numbers.scan(this.text, this.at, this.text.length))) this.at = this.numbers.end;
    else this.keyword();
  }

  /** A comma before the closing bracket is let through, as editors' JSON with comments does. */
  private members(opener: number, depth: number): void {
    const closer = closerOf(opener);
    while (this.peek() !== closer) {
      if (opener === OPEN_OBJECT) this.key();
      this.value(depth + 1);
      const next = this.peek();
      if (next === COMMA) this.at++;
      else if (next !== closer) this.fail(`"," or "${String.fromCharCode(closer)}"`);
    }
    this.add();
    this.at++;
  }

  private key(): void {
    if (this.peek() !== QUOTE) this.fail('a name in double quotes');
    this.add();
    this.string();
    if (this.peek() !== COLON) this.fail('":"');
    this.at++;
  }

  private string(): void {
    this.skipToken('this string is never closed, or holds a bad escape or control character');
  }

  private keyword(): void {
    const span = this.word();
    const word = this.source.slice(span);
    if (/^-?(NaN|Inf|\d)/i.test(word)) throw this.source.error(notANumber(word), span);
    if (word !== 'true' && word !== 'false' && word !== 'null') this.fail('a value');
    this.at = span.end;
  }

  private word(): Span {
    const length = /^([^\s,:[\]{}/]+|.)/s.exec(this.text.slice(this.at, this.at + 80))?.[0].length ?? 0;
    return { start: this.at, end: this.at + length };
  }

  private fail(expected: string): never {
    const span = this.word();
    const found = span.end > span.start ? quote(this.source.slice(span)) : 'the end of the file';
    throw this.source.error(`this is not valid JSON: expected ${expected}, found ${found}`, span);
  }
}
