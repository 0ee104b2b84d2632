/** A conflict's members as a ledger: the two limits that clash, and what each member adds to its own. */
import { countOf, formatNumber } from '../../numbers';
import type { GroupView, MemberView, SideView } from '../../panel/views';
import { type Content, tag, type Tag } from '../markup';
import { bar, icon, lineWords, nameAt, note, type Reveal } from './parts';

const PART_DIGITS = 5;

export interface MemberControls {
  readonly reveal?: Reveal;
  /** The buttons of a member, and what they have opened below it. */
  readonly steering?: (member: MemberView) => { buttons: Content; editor: Content };
}

export function memberLists(sides: readonly SideView[], controls: MemberControls): Tag {
  const groups = sides.flatMap((side) => side.groups);
  const parts = groups.flatMap(({ part }) => part ?? []);
  const largest = Math.max(...parts.map(Math.abs));
  const widest = Math.max(0, ...parts.map((part) => formatNumber(part, PART_DIGITS).length));
  const figure = (part: number | undefined): Content =>
    part !== undefined &&
    tag('span.part', {}, bar(Math.abs(part) / largest), tag('span.number', {}, formatNumber(part, PART_DIGITS)));

  const memberItem = (member: MemberView): Tag => {
    const { buttons, editor } = controls.steering?.(member) ?? {};
    return tag(
      'li',
      {},
      tag(
        'div.member',
        {},
        who(member, controls.reveal),
        statement(member),
        figure(member.part),
        controls.steering && tag('span.steering', {}, buttons),
      ),
      editor,
    );
  };
  const groupItem = ({ family, label, part, members, moreMembers }: GroupView): Tag => {
    if (label === undefined) return memberItem(members[0]);
    const heading = [
      family !== undefined && tag('bdi.name', {}, family),
      tag('span', { class: family && 'traits' }, label),
    ];
    return tag(
      'li',
      {},
      tag(
        'details.group',
        {},
        tag(
          'summary.member',
          {},
          tag('span.who', {}, icon('chevron'), heading),
          tag('span.statement.traits', {}, tag('span.left', {}, glimpse(members))),
          figure(part),
          controls.steering && tag('span.steering'),
        ),
        tag('ul', {}, members.map(memberItem)),
        moreMembers > 0 &&
          note(`${countOf(moreMembers, 'more is', 'more are')} not listed. The saved conflict has all.`),
      ),
    );
  };
  const sideList = ({ limit, groups: own }: SideView, index: number): Tag => {
    // An equality is the floor where the others are the ceiling.
    const isCeiling = index === 0 ? sides[1]?.limit?.relation === 'at least' : limit?.relation === 'at most';
    return tag(
      'div.side',
      { class: limit && (isCeiling ? 'ceiling' : 'floor') },
      limit && tag('h3', {}, `${limit.relation} `, tag('strong', {}, limit.value)),
      tag('ul.members', {}, own.map(groupItem)),
    );
  };
  return tag('div.sides', { style: `--part:${widest}ch` }, sides.map(sideList));
}

function who({ name, place, kind, hard, weight }: MemberView, reveal: Reveal | undefined): Tag {
  // Bounds are fixed unless the user says otherwise, and conditions always.
  const isFrozen = hard && (kind === 'row' || kind === 'cone');
  const traits = [isFrozen && 'frozen', weight !== 1 && `weight ${formatNumber(weight)}`, !reveal && lineWords(place)];
  return tag('span.who', {}, nameAt(name, place, reveal), tag('span.traits', {}, traits.filter(Boolean).join(' · ')));
}

/** Where room is short the left side is cut, so that the limit stays in sight. */
function statement({ text, factor = 1 }: MemberView): Tag {
  const [, left = text, right] = /^(.*)( [≤≥=] .{1,24})$/.exec(text) ?? [];
  const times = formatNumber(factor, PART_DIGITS);
  return tag(
    'span.statement',
    { title: text },
    tag('code', {}, tag('span.left', {}, left), tag('span.right', {}, right)),
    times !== '1' && tag('span.factor', { title: 'Its factor in the sum' }, `× ${times}`),
  );
}

/** What a folded group holds: its largest member, which is where a slip shows, or else its first names. */
function glimpse(members: readonly MemberView[]): string {
  const [{ name, part = 0 }, { part: next = 0 }] = members;
  if (Math.abs(part) > 1.001 * Math.abs(next)) return `largest: ${name}, ${formatNumber(part, PART_DIGITS)}`;
  const names = members.slice(0, 3).map((member) => member.name);
  return names.join(', ') + (members.length > names.length ? ', …' : '');
}
