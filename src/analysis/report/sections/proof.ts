import type { Evidence, ProofCheck } from '../../../core/result';
import { countOf, formatNumber, formatSeconds } from '../../numbers';
import type { ResultView } from '../../panel/views';
import { theoremSentence } from '../../panel/words';
import { tag, type Tag } from '../markup';
import { icon, note, numberCell, type Section, table } from './parts';

/** What shows that no less will do, and that the frozen rows conflict. */
const EVIDENCE: Record<Evidence, { least: string; conflict: string; aside?: string }> = {
  certificate: {
    least: 'The certificate y shows that no less will do.',
    conflict: 'The certificate y rests on frozen rows alone, and shows that they cannot hold together.',
  },
  'closed form': {
    least: 'The closed form for one cone shows that no less will do.',
    conflict: 'The closed form for one cone shows that the frozen rows cannot hold together.',
  },
  search: {
    least: 'The bound from below is that of a search by HiGHS. It is not a certificate, and cannot be checked here.',
    conflict: 'A search by HiGHS found no point that meets the frozen rows. That is not a certificate.',
    aside: 'by search, no certificate',
  },
  path: {
    least: 'Only the solver’s path suggests that no less will do. There is no certificate.',
    conflict: 'Only the solver’s path suggests that the frozen rows conflict. There is no certificate.',
    aside: 'no certificate',
  },
};

const ENOUGH = 'The point x shows that the correction r is enough.';

function whatIsShown({ verdict, evidence, repair }: ResultView): string {
  const words = evidence && EVIDENCE[evidence];
  switch (verdict.status) {
    case 'feasible':
      return `The point x shows that ${verdict.hasProviso ? 'what was checked' : 'the model'} can be met.`;
    case 'infeasible':
      return [repair && ENOUGH, words?.least].filter(Boolean).join(' ');
    case 'uncorrectable':
      return words?.conflict ?? '';
    case 'undecided':
      return repair ? `${ENOUGH} Nothing shows that any is needed.` : 'No candidate met every condition.';
  }
}

function holds({ residual, allowed }: ProofCheck): boolean {
  // A residual that is not finite reaches the panel as null.
  return Number.isFinite(residual) && residual <= allowed;
}

export function proofSection(view: ResultView): Section {
  const { verdict, evidence, exact, proof, theorem, method, iterations, seconds } = view;
  const row = (check: ProofCheck): Tag => {
    const mark = holds(check) ? tag('span.proven', {}, icon('check')) : tag('span.failed', {}, icon('cross'));
    return tag(
      'tr',
      {},
      tag(
        'th.condition',
        { scope: 'row' },
        mark,
        tag('span.unseen', {}, holds(check) ? 'Holds: ' : 'Fails: '),
        check.label,
      ),
      numberCell(formatNumber(check.residual ?? NaN, 2)),
      numberCell(formatNumber(check.allowed ?? NaN, 2), 'quiet'),
    );
  };
  const passed = proof.length > 0 && `${proof.filter(holds).length} of ${countOf(proof.length, 'check')} passed`;
  const summary = [passed, evidence && EVIDENCE[evidence].aside, exact && 'exact'].filter(Boolean).join(' · ');
  return {
    id: 'proof',
    title: 'Proof',
    aside: verdict.status === 'undecided' ? 'not reached' : summary,
    body: [
      note(whatIsShown(view), proof.length > 0 && ' Each condition below is checked on the original data.'),
      proof.length > 0 && table('Proof', ['Condition', ['Residual', 'number'], ['Allowed', 'number']], proof.map(row)),
      exact && note('The conflict was also confirmed in exact rational arithmetic on the file’s own decimals.'),
      theorem && tag('p.theorem', {}, theoremSentence(theorem)),
      note(
        seconds.read > 0 && `Read in ${formatSeconds(seconds.read)}. `,
        evidence === 'search'
          ? `The search took ${formatSeconds(seconds.solve)}.`
          : `The ${method} method took ${countOf(iterations, 'iteration')} and ${formatSeconds(seconds.solve)}.`,
      ),
    ],
  };
}
