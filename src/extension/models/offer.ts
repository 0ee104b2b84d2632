import { InputError } from '../../core/errors';
import { inform } from '../notifications';
import type { OpenModel } from './open-model';
import type { Revision } from './revision';
import type { Checked, Proposal } from '../worker/protocol';

/** A model as it stood when the user was offered something. */
export interface Offer {
  readonly model: OpenModel;
  readonly revision: Revision;
  /** Where it is not the least correction. */
  readonly proposal?: Proposal;
}

/** Throws where the files have changed since the offer. */
export async function requireCurrent({ model, revision }: Offer): Promise<void> {
  await model.files.verify();
  revision.signal.throwIfAborted();
}

/** The correction on offer. Undefined, with a word to the user, where nothing needs to change. */
export async function correctionOf(offer: Offer): Promise<Proposal | undefined> {
  await requireCurrent(offer);
  const { status, sentence, result } = requireChecked(offer.revision);
  if (status === 'infeasible') return offer.proposal ?? { result };
  if (status !== 'feasible') throw new InputError(`there is no correction to write. ${sentence}`);
  void inform(`${offer.model.name} is feasible: nothing needs to change.`);
  return undefined;
}

/** Throws the reason where the revision has no result. */
export function requireChecked({ outcome }: Revision): Checked {
  if (outcome?.kind === 'checked') return outcome;
  const [fault] = outcome?.diagnostics ?? [];
  const line = fault?.place.line === undefined ? '' : `Line ${fault.place.line}: `;
  throw new InputError(fault ? line + fault.message : 'the model has not been checked yet');
}
