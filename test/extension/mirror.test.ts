import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EditJournal } from '../../src/extension/models/edit-journal';
import { Mirror } from '../../src/extension/worker/mirror';

/** As much of a document as the journal uses. */
function openText(text) {
  const journal = new EditJournal();
  const document = {
    version: 1,
    eol: 1,
    lineCount: 1,
    getText: () => text,
    lineAt: () => ({ range: {} }),
    offsetAt: () => text.length,
  };
  const sent = [];
  const mirror = () =>
    new Mirror(async ({ stamp }) => {
      sent.push(journal.reply(document, stamp));
      return sent.at(-1);
    });
  const edit = (changes, { unseen = false } = {}) => {
    const contentChanges = changes.map(([at, removed, added]) => {
      const rangeOffset = at % (text.length + 1);
      const rangeLength = Math.min(removed, text.length - rangeOffset);
      text = text.slice(0, rangeOffset) + added + text.slice(rangeOffset + rangeLength);
      return { rangeOffset, rangeLength, text: added };
    });
    document.version++;
    if (!unseen) journal.record({ document, contentChanges });
  };
  return { document, sent, mirror, edit };
}

describe("a worker's copy of a document", () => {
  it('is sent once, and then only its edits are', async () => {
    const { sent, mirror, edit } = openText('x >= 140');
    const copy = mirror();
    await copy.read('a');
    await copy.read('a');
    edit([[5, 3, '9']]);
    edit([[6, 0, '0']]);
    expect(await copy.read('a')).toBe('x >= 90');
    expect(sent.map(({ kind }) => kind)).toEqual(['content', 'same', 'edits']);
  });

  it('is right however far behind each worker is, even past an edit that went unrecorded', async () => {
    const change = fc.tuple(fc.nat(), fc.nat(3), fc.string({ maxLength: 3 }));
    const step = fc.record({
      changes: fc.array(change, { minLength: 1, maxLength: 40 }),
      reader: fc.nat(5),
      unseen: fc.nat(9).map((n) => n === 0),
    });
    const property = fc.asyncProperty(fc.array(step, { maxLength: 40, size: 'max' }), async (steps) => {
      const { document, mirror, edit } = openText('0123456789');
      const copies = [mirror(), mirror()];
      for (const { changes, reader, unseen } of steps) {
        edit(changes, { unseen });
        if (copies[reader]) expect(await copies[reader].read('a')).toBe(document.getText());
      }
    });
    await fc.assert(property, { seed: 1 });
  });
});
