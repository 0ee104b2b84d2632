import { posix } from 'node:path';
import { InputError } from '../../core/errors';
import { asBuffer } from '../files/encoding';
import { isZip, unzip, zip, type ZipMember } from '../files/zip';
import { visitXml } from './xml';

export interface SheetEntry {
  readonly name: string;
  /** Its member of the archive. */
  readonly part: string;
  readonly isHidden: boolean;
}

interface Relation {
  readonly id: string;
  /** The last word of its type, such as `worksheet`. */
  readonly type: string;
  readonly part: string;
}

/** What may follow `calcPr` in a workbook, whose elements have a fixed order. */
const AFTER_CALCULATION =
  /<(?:\w+:)?(?:oleSize|customWorkbookViews|pivotCaches|smartTag\w+|webPublish\w+|fileRecoveryPr|extLst)\b|<\/(?:\w+:)?workbook>/;

/** The archive of an Office Open XML workbook. */
export class Workbook {
  readonly sheets: SheetEntry[] = [];
  /** Whether Excel's Solver has stored a model of its own. */
  usesSolver = false;
  private readonly members: ZipMember[];
  private readonly main: string;
  private readonly relations: Relation[];
  private sharedStrings: string[] | undefined;

  constructor(bytes: Uint8Array) {
    if (!isZip(bytes)) throw new InputError(whyNoWorkbook(bytes));
    this.members = unzip(bytes);
    const main = this.relationsOf('').find(({ type }) => type === 'officeDocument')?.part;
    if (!main?.endsWith('.xml')) throw new InputError('this zip archive is no Excel workbook; save the sheet as .xlsx');
    this.main = main;
    this.relations = this.relationsOf(main);
    visitXml(main, this.text(main), {
      open: (element, attribute) => {
        this.usesSolver ||= element === 'definedName' && attribute('name') === 'solver_adj';
        const relation = element === 'sheet' && this.relations.find(({ id }) => id === attribute('id'));
        if (!relation || relation.type !== 'worksheet') return;
        const isHidden = (attribute('state') ?? 'visible') !== 'visible';
        this.sheets.push({ name: attribute('name') ?? '', part: relation.part, isHidden });
      },
    });
    if (this.sheets.length === 0) throw new InputError('the workbook has no worksheet');
  }

  text(part: string): string {
    const member = this.member(part);
    if (!member) throw new InputError(`the workbook is damaged: it lacks ${part}`);
    return asBuffer(member.bytes).toString('utf8');
  }

  /** The texts that cells refer to by number. */
  get strings(): readonly string[] {
    if (this.sharedStrings) return this.sharedStrings;
    const strings: string[] = [];
    const part = this.relations.find(({ type }) => type === 'sharedStrings')?.part;
    let isPhonetic = false;
    if (part)
      visitXml(part, this.text(part), {
        open: (element) => (element === 'si' ? strings.push('') : (isPhonetic ||= element === 'rPh')),
        close: (element, text) => {
          if (element === 't' && !isPhonetic) strings[strings.length - 1] += text;
          isPhonetic &&= element !== 'rPh';
        },
      });
    return (this.sharedStrings = strings);
  }

  /** The workbook with a new text for one sheet. Other parts change only as far as formulas need it. */
  with(sheet: SheetEntry, xml: string, hasLostFormula: boolean): Uint8Array {
    const changed = new Map<ZipMember | undefined, string | undefined>([[this.member(sheet.part), xml]]);
    const change = (part: string, edit: (text: string) => string): unknown =>
      changed.set(this.member(part), edit(this.text(part)));
    if (this.sheets.some(({ part }) => /<(\w+:)?f[\s>]/.test(this.text(part)))) change(this.main, recalculatingOnLoad);
    // Excel calls a workbook damaged if this list names a cell without a formula, and rebuilds it if it is absent.
    const chain = hasLostFormula ? this.relations.find(({ type }) => type === 'calcChain')?.part : undefined;
    if (chain) {
      changed.set(this.member(chain), undefined);
      for (const part of [relationsPart(this.main), '[Content_Types].xml'])
        change(part, (text) => text.replace(/<([\w:]+) [^<>]*calcChain[^<>]*>(<\/\1>)?/, ''));
    }
    return zip(
      this.members.flatMap((member) => {
        if (!changed.has(member)) return member;
        const text = changed.get(member);
        return text === undefined ? [] : { ...member, bytes: Buffer.from(text) };
      }),
    );
  }

  private member(part: string): ZipMember | undefined {
    return this.members.find(({ name }) => name.replaceAll('\\', '/').toLowerCase() === part.toLowerCase());
  }

  private relationsOf(owner: string): Relation[] {
    const part = relationsPart(owner);
    const relations: Relation[] = [];
    if (!this.member(part)) return relations;
    visitXml(part, this.text(part), {
      open: (element, attribute) => {
        if (element !== 'Relationship') return;
        const [id, type, target] = ['Id', 'Type', 'Target'].map((name) => attribute(name) ?? '');
        relations.push({
          id,
          type: posix.basename(type),
          part: posix.resolve('/', posix.dirname(owner), target).slice(1),
        });
      },
    });
    return relations;
  }
}

function relationsPart(owner: string): string {
  return posix.join(posix.dirname(owner), '_rels', `${posix.basename(owner)}.rels`);
}

/** The saved values of formulas that use a changed cell are out of date. */
function recalculatingOnLoad(xml: string): string {
  const flag = ' fullCalcOnLoad="1"';
  const settings = /<(?:\w+:)?calcPr\b/;
  if (settings.test(xml)) return xml.replace(/\sfullCalcOnLoad=["']\w*["']/, '').replace(settings, `$&${flag}`);
  const prefix = /<(\w+:)?workbook\b/.exec(xml)?.[1] ?? '';
  return xml.replace(AFTER_CALCULATION, `<${prefix}calcPr${flag}/>$&`);
}

function whyNoWorkbook(bytes: Uint8Array): string {
  if (bytes.length === 0) return 'the file is empty';
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf)
    return 'this workbook has a password, or is of the old kind (.xls); save it as .xlsx without a password';
  return 'this is not an Excel workbook; if it is a table of text, give it the ending .csv';
}
