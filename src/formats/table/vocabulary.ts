// The words by which people head columns and label rows. Each pattern is matched against `wordsOf` a cell.

/** In lower case, with single spaces, and without a unit in brackets or closing punctuation. */
export function wordsOf(cell: string): string {
  return cell
    .normalize()
    .toLowerCase()
    .replace(/(?<=\S)\s?[([][^()[\]]*[)\]]$|[:?]$/, '')
    .replace(/[\s_.-]+/g, ' ')
    .trim();
}

const oneOf = (words: string): RegExp => new RegExp(`^(?:${words})$`);
const holding = (words: string): RegExp => new RegExp(`(?<![\\p{L}\\d])(?:${words})(?![\\p{L}\\d])`, 'u');

export const HEADINGS = {
  /** The column is the senses', whatever words it holds. */
  sense: oneOf('cone|senses?|relation|inequality'),
  likelySense: oneOf(
    'cone|senses?|rel|relation(ship)?|inequality|(constraint |row )?type|op|operator|sign|dir(ection)?',
  ),
  limit: oneOf('rhs( value)?|r h s|right( hand)?( side)?|limits?|bounds?'),
  likelyLimit: holding(
    'rhs|limits?|available|availability|capacity|required|requirements?|target|budget|supply|demand|stock|threshold',
  ),
  lower: oneOf('min(imum)?( \\w+)?|lower( bound| limit)?|lb|at least'),
  upper: oneOf('max(imum)?( \\w+)?|upper( bound| limit)?|ub|at most'),
  name: oneOf('(\\w+ )?(name|label)s?|(constraint|restriction|condition|equation|resource|nutrient|item)s?|date'),
  index: oneOf(
    'index|idx|level \\d|unnamed: \\d+|#|№|n[°º]|nr|(\\w+ )?(id|#)|((row|line|constraint|item|s|sr) )?(no|num|number)|row',
  ),
  period: oneOf('(fiscal )?year|yr|quarter|month|week|period'),
  remark: oneOf('(note|comment|remark|description|unit|source)s?|uom'),
  /** What a sheet works out from a trial solution. */
  computed: new RegExp(
    `${holding('totals?|lhs|l h s|left hand|sum|sumproduct|slack|surplus|shadow price|unused|remaining').source}|` +
      '\\b(used|usage|consumed|achieved|supplied|provided|produced|shipped|spent)$|^left side$',
    'u',
  ),
  /** These may name variables too. */
  likelyComputed: holding(
    'left|actual|activity|value|result|current|calculated|computed|dual|difference|check|use|used|usage|consumption|amount|load|needed',
  ),
  /** Of a row, and no variable where it stands after the limit. */
  annotation: oneOf('priority|penalty|weights?|rank|status|group|category|tolerance'),
};

export const LABELS = {
  /** An objective for certain, even with "max" or "min" for a sense. */
  objective: holding('objective|obj|maximi[sz]e|minimi[sz]e'),
  gain: holding('profits?|revenues?|margins?|contributions?|income|price|returns?|npv|benefits?|utility'),
  loss: holding('costs?|expenses?'),
  objectiveLetter: oneOf('((max|min) )?[zcf]|cj|goal'),
  lower: holding('lower|lb|lo|min|minimum|at least'),
  upper: holding('upper|ub|up|hi|max|maximum|at most'),
  /** Bounds for certain. */
  bound: oneOf('(var(iable)? )?(lower|upper|lb|ub|lo|up)( bounds?| limits?)?|(min|max) bounds?|minimum|maximum'),
  /** What a sheet works out, or the trial solution that it starts from. */
  result: holding('totals?|sums?|solution|decisions?|values?|results?|quantity|quantities'),
  kind: oneOf('(var(iable)? ?)?(type|kind)s?|vtype|domain|category'),
  integer: oneOf('(is )?(int|integers?|integrality|whole( numbers?)?)'),
  binary: oneOf('(is )?(bin|binary|binaries|bool(ean)?|0/1)'),
  continuous: oneOf('cont|continuous|real|float'),
};
