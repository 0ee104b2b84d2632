import { setImmediate as nextTurn } from 'node:timers/promises';
import { NORMS } from '../../core/options';
import { generateSystem } from '../../correction';
import { correctModel } from '../../diagnosis';
import { Mirror } from './mirror';
import { Session } from './session';
import { check } from './solving';
import { explain } from './studies';

const PERIODS = 120;
const CONE = { rows: 240, cols: 160, seed: 1 };

/** Takes small made-up models through the usual paths, so that they are compiled. It gives way once a job has come. */
export async function warmUp(hasWork: () => boolean): Promise<void> {
  const path = 'warm-up.lp';
  const mirror = new Mirror(async () => ({ kind: 'content', stamp: '', content: stockModel() }));
  const session = new Session({ key: path, path, settings: {}, own: {} }, mirror, () => undefined);
  const steps = [
    ...NORMS.map((norm) => () => {
      session.subject = { ...session.subject, own: { norm } };
      return check(session, { mostListed: 1 });
    }),
    () => explain(session),
    () => correctModel(generateSystem(CONE.rows, CONE.cols, CONE.seed)),
  ];
  for (const step of steps) {
    await nextTurn();
    if (hasWork()) return;
    await step();
  }
}

/** Two plants meet a demand through a small store, until the last period asks for too much. */
function stockModel(): string {
  const rows = Array.from({ length: PERIODS }, (_, t) => {
    const demand = t === PERIODS - 1 ? 90 : 20 + (t % 7);
    return ` meet${t}: a${t} + b${t} + s${t} - s${t + 1} = ${demand}\n shift${t}: 1.5 a${t} + 2 b${t} <= 50\n store${t}: s${t} <= 10\n`;
  });
  return `Minimize\n cost: a0\nSubject To\n${rows.join('')}End\n`;
}
