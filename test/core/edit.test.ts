import { expect, test } from 'vitest';
import { withEdit } from '../../src/core/edit';
import { lp } from '../diagnosis/models';
import { spelled } from '../formats/model-text';

const BODY = 'a: x + 2 y <= 4\nb: x - y = 1\nc: 1 <= x + 3 y <= 5\nd: y >= 0.5\nBounds\nx <= 9';

test.each([
  [{ kind: 'rhs', row: 0, value: -7 }, '<= 4', '<= -7'],
  [{ kind: 'coefficient', row: 0, col: 1, value: 0.2 }, '2 y', '0.2 y'],
  [{ kind: 'coefficient', row: 2, col: 1, value: -3 }, '+ 3 y', '- 3 y'],
  [{ kind: 'coefficient', row: 4, col: 0, value: 6 }, 'd: y', 'd: 6 x + y'],
  [{ kind: 'sense', row: 0, sense: '>=' }, '<= 4', '>= 4'],
  [{ kind: 'sense', row: 1, sense: '<=' }, 'y = 1', 'y <= 1'],
  [{ kind: 'sense', row: 1, sense: '>=' }, 'y = 1', 'y >= 1'],
  [{ kind: 'bound', row: 6, value: 90 }, 'x <= 9', 'x <= 90'],
])('%j gives the system of the edited file', (edit, before, after) => {
  const system = lp(BODY);
  const unchanged = spelled(system);
  const [edited, expected] = [withEdit(system, edit), lp(BODY.replace(before, after))];
  expect(spelled(edited)).toEqual(spelled(expected));
  expect([...edited.origins.stated]).toEqual([...expected.origins.stated]);
  expect([...edited.origins.sign]).toEqual([...expected.origins.sign]);
  expect(spelled(system)).toEqual(unchanged);
});
